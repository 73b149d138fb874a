"""`--best` and `--all` in every format, and TextTrees of real parses."""

import json

import pytest
from rhframe_english.penn.texttree import texttree_brackets

from rhframe import Parser
from rhframe.evaluation.gold import read_gold
from rhframe.formats import texttree
from rhframe.formats.captions import nodes
from rhframe.plugins.registry import registry
from rhframe.trees.treebank import penn_tree

TEXT = "We saw a man on the hill with a telescope."


def outlines(sentence):
    trees = [sentence.tree, *(reading.tree for reading in sentence.alternatives)]
    return [tuple((n.cat, n.fun, n.start, n.end) for n in nodes(tree)) for tree in trees]


@pytest.fixture(scope="module")
def three():
    """Readings that differ as TextTrees and as dependencies too, since those formats write no repeats."""
    return Parser(best=3).parse("We saw the man with a telescope on the hill.")[0]


@pytest.mark.parametrize(
    ("name", "mark", "count"),
    [
        ("tree", "\nROOT\n", 3),
        ("ptb", "(ROOT ", 3),
        ("json", '"tree"', 3),
        ("texttree", "telescope", 4),
        ("conllu", "\troot\t", 3),
        ("svg", ">telescope<", 3),
        ("html", "<figure>", 3),
    ],
)
def test_every_format_shows_every_reading(three, name, mark, count):
    assert registry().format(name).write(three).count(mark) == count


def test_all_without_pruning_has_the_five_attachments_once_each(run_rh):
    arguments = ("parse", "--text", TEXT, "--all", "--no-prune", "--scoring", "symbolic", "--format")
    lines = run_rh(*arguments, "ptb").stdout.splitlines()
    assert len(lines) == len(set(lines)) >= 5
    record = json.loads(run_rh(*arguments, "json").stdout)
    scores = [record["score"], *(reading["score"] for reading in record["alternatives"])]
    assert scores == sorted(scores, reverse=True)


def test_no_reading_comes_twice(shared):
    golds = read_gold(shared / "data/wsj/wsj.dev.mrg")[::8]
    for sentence in Parser(best=8).pipe_tokens(gold.tokens for gold in golds):
        assert len(set(outlines(sentence))) == len(outlines(sentence)) <= 8, sentence.text


def test_the_texttrees_of_all_parses_of_wsj_dev_read_back_unchanged(shared, parser, tmp_path):
    sentences = list(parser.pipe_tokens(gold.tokens for gold in read_gold(shared / "data/wsj/wsj.dev.mrg")))
    path = tmp_path / "dev.texttree"
    path.write_text(texttree.header() + "".join(map(texttree.write, sentences)), encoding="utf-8")
    wanted = [texttree_brackets(penn_tree(sentence.tree, sentence.tokens)) for sentence in sentences]
    assert [gold.brackets for gold in read_gold(path)] == wanted
