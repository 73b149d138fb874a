"""Follows docs/fixing-a-parse.md, and runs the examples of the pages that it leads to."""

import re
import shlex

import pytest

from rhframe import Parser

BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.M | re.S)


def blocks(checkout, page):
    return BLOCK.findall((checkout / "docs" / page).read_text(encoding="utf-8"))


def in_order(lines):
    """Matches output that has these lines, and perhaps others between them."""
    patterns = [".*".join(map(re.escape, line.strip().split("..."))) for line in lines]
    return re.compile("(?s:.*?)".join(f"^ *{p} *$" for p in patterns if p not in ("", ".*")), re.M)


def test_the_walk_through(checkout, run_rh, tmp_path):
    printed, pasted = "", []
    for language, block in blocks(checkout, "fixing-a-parse.md"):
        if language != "console":
            name, _, content = block.partition("\n")
            path = tmp_path / name.removeprefix("# ")
            path.parent.mkdir(exist_ok=True)
            path.write_text(block, encoding="utf-8")
            pasted.append(content in printed)
            continue
        for step in re.split(r"^\$ ", block, flags=re.M)[1:]:
            command, *shown = step.splitlines()
            program, *arguments = shlex.split(command)
            if program == "cat":
                (tmp_path / arguments[0]).write_text("\n".join(shown), encoding="utf-8")
                continue
            output = run_rh(*arguments).stdout
            assert in_order(shown).search(output), f"{command}\n{output}"
            printed += output
    assert pasted == [False, True, False, False]


def test_the_sample_corrections_are_obeyed(checkout, tmp_path):
    sample = dict(blocks(checkout, "corrections.md"))["text"]
    (tmp_path / "sample").write_text(sample, encoding="utf-8")
    parser = Parser(corrections=tmp_path / "sample")
    sentences = parser.parse(" ".join(re.findall("^= (.*)", sample, re.M)))
    assert parser.unmatched_corrections() == [] and not any(sentence.warnings for sentence in sentences)
    assert sentences[1].tokens[3].tag == "VB"


@pytest.mark.parametrize(
    ("page", "output"),
    [("corrections.md", "six ewes with orf\n[]\n"), ("explain.md", "[<GNP OBJ 'six ewes with orf'>]")],
)
def test_the_python_examples(checkout, capsys, page, output):
    exec(dict(blocks(checkout, page))["python"], {})
    assert output in capsys.readouterr().out
