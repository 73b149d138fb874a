"""A damaged file either reads, and then can be used, or gets an error that names its line."""

import random
import re

import pytest

from rhframe.errors import InputError
from rhframe.evaluation.evaluate import evaluate_parses
from rhframe.evaluation.gold import Gold
from rhframe.formats import jsonl, ptb, svg, texttree
from rhframe.formats.stored import parse_run
from rhframe.trees.texttrees import parse_texttrees
from rhframe.trees.treebank import parse_trees

TREE = """(S (`` ``) (NP (NP (NNS Owls)) (CC and) (NP (NNS bats) (PRN (-LRB- -LRB-) (NP (CD 3))
    (-RRB- -RRB-)))) (VP (VBP say)
    (SBAR (IN that) (S (NP (PRP they)) (VP (VBP hunt) (PP (IN at) (NP (NN dusk))))))) (. .))"""
PIECES = [
    *'()[]{}":,#=+~\\ \t\n\x00\u2028',
    "    ",
    "-NONE-",
    "VP",
    "PP",
    "CC",
    "-1",
    "0",
    "99",
    "null",
    "[]",
    "",
]


def damaged(text, chance):
    items = re.findall(r"\w+|.", text, re.DOTALL)
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(items))
        items[at : at + chance.choice([0, 1, 1, 6])] = [chance.choice(chance.choice([PIECES, items]))]
    return "".join(items)


def use_trees(text, sentence):
    for tree in parse_trees(text, "file"):
        evaluate_parses([Gold.of(tree)], [sentence]).figures()


def use_texttrees(text, sentence):
    for tree in parse_texttrees(text, "file"):
        assert all(0 <= start < end <= len(tree.tokens) for _, start, end in tree.brackets)
        evaluate_parses([Gold(tree.tokens, tree.brackets)], [sentence]).figures()


def use_run(text, _):
    for sentence in parse_run(text, "file"):
        assert all(form.write(sentence) for form in (ptb, texttree, svg))


@pytest.mark.parametrize(
    ("header", "form", "use"),
    [("", ptb, use_trees), ("# rh texttree 1\n", texttree, use_texttrees), ("", jsonl, use_run)],
    ids=["treebank", "texttree", "json"],
)
def test_damaged_files(sentence_from, header, form, use):
    sentence, chance = sentence_from(TREE), random.Random(7)
    text, rounds, refused = header + form.write(sentence), 1000, 0
    for _ in range(rounds):
        try:
            use(damaged(text, chance), sentence)
        except InputError as error:
            assert re.match(r"file:\d+: ", str(error))
            refused += 1
    assert 0 < refused < rounds
