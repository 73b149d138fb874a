"""The figures of docs/accuracy.md, by the shared scorer. A drop of half a point fails."""

import json
import re
import subprocess
import sys

import pytest

SETS = {"wsj.dev": "wsj/wsj.dev.mrg", "craft.dev": "open/craft.dev.mrg", "masc.dev": "open/masc.dev.mrg"}


def documented(checkout, name, pack, scoring):
    text = (checkout / "docs" / "accuracy.md").read_text(encoding="utf-8")
    return float(re.search(rf"^\| {name} \| {pack} \| {scoring} \| ([\d.]+) ", text, re.MULTILINE)[1])


@pytest.fixture
def labelled_f1(shared, run_rh, tmp_path):
    def score(*arguments):
        call = [sys.executable, shared / "tools" / "score.py", *arguments]
        return subprocess.run(call, capture_output=True, encoding="utf-8", check=True).stdout

    def f1(name, pack, scoring):
        gold = shared / "data" / SETS[name]
        options = ["--scoring", scoring, *([] if pack == "none" else ["--pack", pack])]
        tokens = score("--tokens", gold)
        run_rh("parse", "--input", "tokens", "--format", "ptb", "--output", "out.mrg", *options, input=tokens)
        return json.loads(score(gold, tmp_path / "out.mrg"))["labelled_f1"]

    return f1


@pytest.mark.parametrize(
    ("name", "pack", "scoring", "floor"),
    [
        ("wsj.dev", "wsj", "hybrid", 84.5),
        ("wsj.dev", "wsj", "symbolic", 80),
        ("craft.dev", "biomedical", "hybrid", 83),
        ("masc.dev", "none", "hybrid", 82),
        ("wsj.dev", "none", "symbolic", 72),
        ("masc.dev", "none", "symbolic", 72),
    ],
)
def test_f1_holds(checkout, labelled_f1, name, pack, scoring, floor):
    found = labelled_f1(name, pack, scoring)
    assert found >= floor
    assert found > documented(checkout, name, pack, scoring) - 0.5


@pytest.mark.parametrize(("name", "pack"), [("wsj.dev", "wsj"), ("craft.dev", "biomedical")])
def test_a_domains_pack_adds_two_points(checkout, labelled_f1, name, pack):
    assert documented(checkout, name, pack, "hybrid") - labelled_f1(name, "none", "hybrid") >= 2
