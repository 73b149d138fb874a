"""Follows the guides for newcomers, and checks that the manual's index has every page."""

import doctest
import re
import shlex

import pytest

BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.M | re.S)
FILE_NAME = re.compile(r"`(\w+\.\w+)`")


@pytest.mark.parametrize("name", ["first-steps.md", "reviews.md", "architecture.md"])
def test_a_guide_does_what_it_says(name, checkout, run_rh, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page, names, checked = (checkout / "docs" / name).read_text(encoding="utf-8"), {}, 0
    for block in BLOCK.finditer(page):
        language, text = block.groups()
        if language == "text":
            (tmp_path / FILE_NAME.findall(page, 0, block.start())[-1]).write_text(text, encoding="utf-8")
        elif language == "pycon":
            examples = doctest.DocTestParser().get_doctest(text, names, name, name, 0)
            runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
            assert not runner.run(examples, clear_globs=False).failed
            names = examples.globs
        elif language == "console":
            for step in text.split("$ rh ")[1:]:
                command, _, shown = step.partition("\n")
                output = run_rh(*shlex.split(command)).stdout.strip()
                assert doctest.OutputChecker().check_output(shown.strip(), output, doctest.ELLIPSIS), output
                checked += 1
    assert checked


def test_the_index_leads_to_every_page(checkout):
    index = (checkout / "docs/index.md").read_text(encoding="utf-8")
    pages = {page.name for page in (checkout / "docs").glob("*.md")} - {"index.md"}
    assert pages == set(re.findall(r"\]\(([\w-]+\.md)", index))
