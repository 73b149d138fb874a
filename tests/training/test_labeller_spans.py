"""The part of the wsj pack's labeller that needs no pretrained model."""

import numpy as np
import pytest

from rhframe.trees.treebank import parse_trees

spans = pytest.importorskip("rhframe_wsj.labeller.spans")

TREE = "(ROOT (S (NP (DT The) (NN tide)) (VP (VBD began) (S (VP (TO to) (VP (VB turn))))) (. .)))"
LABELS = ["", "NP", "S", "S VP", "VP"]


def scores_for(item, wanted):
    scores = np.full((len(item.words), len(item.words), len(LABELS)), -5, np.float32)
    scores[:, :, 0] = 0
    for (first, last), label in wanted.items():
        scores[first, last, LABELS.index(label)] = 5
    return scores


def test_a_tree_comes_back_from_the_scores_of_its_spans():
    item = spans.tree_item(next(parse_trees(TREE)))
    assert item.spans[3, 4] == "S VP"
    assert spans.best_tree(item, scores_for(item, item.spans), LABELS) == TREE


def test_no_phrase_crosses_a_given_chunk():
    item = spans.tree_item(next(parse_trees(TREE)))
    crossing = {(0, 5): "S", (1, 2): "VP"}
    assert "(VP (NN tide)" in spans.best_tree(item, scores_for(item, crossing), LABELS)
    item.chunks = [("NP", 0, 1)]
    assert "(VP (NN tide)" not in spans.best_tree(item, scores_for(item, crossing), LABELS)
