"""Corrections bring all of wsj.dev to any level of correctness. Run with `-s` to see the figures."""

import pytest
from rhframe_english.penn.texttree import texttree_brackets

from rhframe import Correction, Parser
from rhframe.corrections.spelling import mark
from rhframe.evaluation.evaluate import evaluate
from rhframe.evaluation.gold import read_gold
from rhframe.formats import texttree


@pytest.fixture(scope="module")
def golds(shared):
    return read_gold(shared / "data/wsj/wsj.dev.mrg")


def score(golds, corrections, figure):
    parser = Parser(corrections=corrections)
    value = evaluate(parser, golds).figures()[figure]
    assert parser.unmatched_corrections() == []
    print(f"{figure} {value}")
    return value


def test_gold_trees(shared, golds):
    assert score(golds, shared / "data/wsj/wsj.dev.mrg", "labelled_exact") == 100


def test_gold_brackets(golds):
    corrections = [
        Correction.phrase(" ".join(gold.tokens), mark(gold.tokens, start, end), label)
        for gold in golds
        for label, start, end in gold.brackets
    ]
    assert score(golds, corrections, "labelled_f1") >= 97


def test_gold_texttrees(golds, tmp_path):
    lines = [texttree.header()]
    for gold in golds[::5]:
        lines += ["= " + " ".join(gold.tokens), *texttree.lines(gold.tokens, texttree_brackets(gold.tree))]
    (tmp_path / "dev.texttree").write_text("\n".join(lines), encoding="utf-8")
    assert score(golds[::5], tmp_path, "texttree_f1") >= 99
