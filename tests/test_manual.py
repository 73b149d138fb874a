"""Runs the examples in the pages on the API, search, relations and applications."""

import doctest
import inspect
import os
import pkgutil
import re
import shlex
import subprocess
import sys
import tomllib

import pytest

import rhframe


@pytest.fixture
def page(checkout):
    return lambda name: (checkout / "docs" / f"{name}.md").read_text(encoding="utf-8")


def blocks(text, languages):
    return re.findall(rf"^```(?:{languages})\n(.*?)^```", text, re.M | re.S)


@pytest.mark.parametrize("name", ["api", "search", "relations", "../README"])
def test_python_examples(page, name):
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page(name), "pycon")), {}, name, name, 0)
    failed, tried = doctest.DocTestRunner().run(examples)
    assert tried and not failed


@pytest.mark.parametrize("name", ["search", "relations"])
def test_commands(page, run_rh, name):
    sessions = blocks(page(name), "console")
    assert sessions
    for session in sessions:
        command, _, output = session.removeprefix("$ rh ").partition("\n")
        assert run_rh(*shlex.split(command)).stdout.strip() == output.strip()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["api", "search", "relations"])
def test_python_examples_run_on_real_sentences(page, name, parser, shared):
    """An example that reads any `sentence` must not depend on what its own sentence happens to have."""
    treebank = (shared / "data/open/ewt.dev.conllu").read_text(encoding="utf-8")
    texts = ["She tried to sell it.", *re.findall(r"^# text = (.*)", treebank, re.M)[::20]]
    examples = doctest.DocTestParser().get_examples("\n".join(blocks(page(name), "pycon")))
    names = {}
    for example in examples:
        exec(example.source, names)
    given = [(example.source, {*re.findall(r"\w+", example.source)}) for example in examples]
    general = [
        source
        for source, words in given
        if words & {"sentence", "sentences", "phrase"} and ".parse(" not in source
    ]
    assert general
    for sentence in parser.parse("\n".join(texts), "lines"):
        for source in general:
            exec(source, names | {"sentence": sentence, "sentences": [sentence]})


def test_the_reference_has_every_public_name_and_no_other(page, parser):
    text = page("api")
    named = {word for code in re.findall(r"`([^`\n]+)`", text) for word in re.findall(r"\w+", code)}
    (sentence,) = parser.parse("The boat was sold.")
    results = [sentence, sentence.root, sentence.tree, sentence.tokens[0], sentence.links[0]]
    results += sentence.predicates()
    public = {name for result in results for name in dir(result) if name[0] != "_"}
    assert public | set(rhframe.__all__) | set(inspect.signature(rhframe.Parser).parameters) <= named
    for dotted in re.findall(r"`(rhframe\w*(?:\.\w+)+)", text):
        assert pkgutil.resolve_name(dotted)


def test_the_application_page_quotes_its_files(page, checkout):
    files = [
        file
        for file in (checkout / "examples/duties").rglob("*.*")
        if file.suffix in (".py", ".toml", ".rules")
    ]
    sources = [file.read_text(encoding="utf-8") for file in files]
    quoted = blocks(page("applications"), "python|toml|text")
    assert len(quoted) == 5 and all(any(block in source for source in sources) for block in quoted)


def test_the_application(page, checkout, run_rh, tmp_path, monkeypatch):
    """It is found as an installed plugin would be, by the entry point in its own pyproject.toml."""
    project = tomllib.loads((checkout / "examples/duties/pyproject.toml").read_text())["project"]
    info = tmp_path / "rhframe_duties-0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {project['name']}\nVersion: 0\n")
    (info / "entry_points.txt").write_text(
        f"[rhframe]\nduties = {project['entry-points']['rhframe']['duties']}"
    )
    for folder in (tmp_path, checkout / "examples/duties"):
        monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)

    (tmp_path / "examples.txt").write_text("\n".join(blocks(page("applications"), "pycon")))
    done = subprocess.run(
        [sys.executable, "-m", "doctest", "-v", "examples.txt"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0 and "5 passed" in done.stdout, done.stdout
    assert "1 of 1 examples pass" in run_rh("pack", "check", "duties").stdout
    arguments = "parse", "--format", "html", "--text", "The tenant shall pay the rent."
    assert "<td>duty</td>" in run_rh(*arguments, "--pack", "duties").stdout
    assert "duty" not in run_rh(*arguments).stdout
