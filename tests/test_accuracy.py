"""The figures of docs/accuracy.md, by the shared scorer. A drop of half a point fails."""

import json
import re
import subprocess
import sys

import pytest

SETS = {"wsj.dev": "wsj/wsj.dev.mrg", "craft.dev": "open/craft.dev.mrg", "masc.dev": "open/masc.dev.mrg"}
GENRES = ("dialogue", "forum", "law", "literature", "review")


def documented(checkout, name, pack, scoring):
    text = (checkout / "docs" / "accuracy.md").read_text(encoding="utf-8")
    return float(re.search(rf"^\| {name} \| {pack} \| {scoring} \| ([\d.]+) ", text, re.MULTILINE)[1])


@pytest.fixture
def labelled_f1(shared, run_rh, tmp_path):
    def score(*arguments):
        call = [sys.executable, shared / "tools" / "score.py", *arguments]
        return subprocess.run(call, capture_output=True, encoding="utf-8", check=True).stdout

    def f1(name, pack="none", scoring="hybrid"):
        gold = shared / "data" / SETS.get(name, f"genres/{name}.mrg")
        options = ["--scoring", scoring, *([] if pack == "none" else ["--pack", pack])]
        tokens = score("--tokens", gold)
        run_rh("parse", "--input", "tokens", "--format", "ptb", "--output", "out.mrg", *options, input=tokens)
        return json.loads(score(gold, tmp_path / "out.mrg"))["labelled_f1"]

    return f1


@pytest.mark.parametrize(
    ("name", "pack", "scoring", "floor"),
    [
        ("wsj.dev", "wsj", "hybrid", 91.5),
        ("wsj.dev", "wsj", "symbolic", 80),
        ("wsj.dev", "none", "hybrid", 89.5),
        ("craft.dev", "biomedical", "hybrid", 88),
        ("masc.dev", "none", "hybrid", 82),
        ("wsj.dev", "none", "symbolic", 72),
        ("masc.dev", "none", "symbolic", 72),
    ],
)
def test_f1_holds(checkout, labelled_f1, name, pack, scoring, floor):
    found = labelled_f1(name, pack, scoring)
    assert found >= floor
    assert found > documented(checkout, name, pack, scoring) - 0.5


def test_the_genre_mean_holds(labelled_f1):
    assert sum(labelled_f1(f"{genre}.dev") for genre in GENRES) / len(GENRES) >= 82


@pytest.mark.parametrize(("name", "floor"), [("everyday", 190), ("constructions", 18)])
def test_plain_sentences_hold(cases_held, name, floor):
    held, _, report = cases_held(name)
    assert held >= floor, report


@pytest.mark.parametrize(
    ("name", "pack", "gain"),
    [("wsj.dev", "wsj", 1), ("craft.dev", "biomedical", 2), ("law.dev", "legal", 0)],
)
def test_a_domains_pack_keeps_its_gain(labelled_f1, name, pack, gain):
    assert labelled_f1(name, pack) - labelled_f1(name) >= gain
