"""EVALB deletes punctuation by its tags, and skips a sentence if the two sides then differ in length."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from rhframe.trees.treebank import read_treebank

MARKS = [".", ",", ";", ":", "?", "!", "...", "--"]


def test_a_mark_never_gets_a_words_tag(parser):
    shapes = ["1 {} Ann", "J {} R {} Hale left", "{}", "Acme Inc {} {}", "{} {} x {} 2 {}", "No {} 5"]
    for sentence in parser.pipe_tokens(
        shape.replace("{}", mark).split() for shape in shapes for mark in MARKS
    ):
        assert {token.tag for token in sentence.tokens if token.text in MARKS} <= {".", ",", ":"}


@pytest.mark.slow
def test_evalb_agrees_with_rh_eval(parser, shared, checkout, tmp_path):
    """RH_EVALB names the folder with the program and its parameter files."""
    from rhframe.evaluation.evaluate import evaluate_parses
    from rhframe.evaluation.gold import Gold

    folder = Path(os.environ.get("RH_EVALB", "absent"))
    if not (folder / "evalb").exists():
        pytest.skip("EVALB is not there; set RH_EVALB")
    # Whether an apostrophe or a hyphen is punctuation is the tagger's decision.
    trees = [
        tree for tree in read_treebank(shared / "data/wsj/wsj.dev.mrg") if not {"'", "-"} & {*tree.words()}
    ]
    # Only `rh eval` leaves out NX.
    trees = [tree for tree in trees if "(NX" not in written(tree)][:80]
    parses = list(parser.pipe_tokens(tree.words() for tree in trees))
    (tmp_path / "gold").write_text("".join(f"(TOP {written(tree.children[0])})\n" for tree in trees))
    (tmp_path / "ours").write_text("".join(f"{sentence.to_penn()}\n" for sentence in parses))
    (line,) = re.findall(r"DELETE_LABEL \w+", (checkout / "docs/evaluation.md").read_text(encoding="utf-8"))
    (tmp_path / "rh.prm").write_text(f"{(folder / 'COLLINS.prm').read_text()}\n{line}\n")
    command = [folder.resolve() / "evalb", "-p", "rh.prm", "gold", "ours"]
    report = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    valid, f1 = (
        float(re.search(rf"{name} += +([\d.]+)", report)[1]) for name in ("Valid sentence", "FMeasure")
    )
    assert valid == len(trees)
    assert f1 == pytest.approx(
        evaluate_parses(list(map(Gold.of, trees)), parses).figures()["labelled_f1"], abs=0.1
    )


def written(tree):
    inside = " ".join(map(written, tree.children)) if tree.word is None else tree.word.replace("\\", "")
    return f"({tree.label} {inside})"
