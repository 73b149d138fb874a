import random
import runpy

import pytest

from rhframe import Parser
from rhframe.evaluation.evaluate import evaluate
from rhframe.evaluation.gold import Gold, read_gold
from rhframe.trees.treebank import parse_trees


@pytest.fixture(scope="module")
def bench(checkout):
    """The names of the script that measures the fallback for the docs."""
    return runpy.run_path(str(checkout / "tests/benchmarks/prules.py"))


def joining_and_bare(steps, packs=()):
    parsers = Parser(packs=packs), Parser(packs=packs)
    parsers[1].pipeline.prules = None
    for parser in parsers if steps else ():
        parser.pipeline.overlay.searcher.budget = steps
    return parsers


def test_fragments_are_joined_and_stay_whole(bench):
    text = "The old pilot said that she had sold the boat to a man from the village, and then she left."
    (joined,), (bare,) = (parser.parse(text) for parser in joining_and_bare(40))
    fragments = {(node.start, node.end) for node in bare.tree.children if node.fun == "FRAG"}
    assert len(fragments) > 1 and not bench["is_connected"](bare)
    assert bench["is_connected"](joined) and not joined.complete
    assert fragments <= {(phrase.start, phrase.end) for phrase in joined.walk()}


def test_the_damage_moves_the_gold_brackets(bench):
    gold = Gold.of(next(parse_trees("(S (NP (NNS Gulls)) (VP (VBP fish)) (. .))")))
    dropped, doubled, swapped = (bench["damaged"](gold, kind, random.Random(1)) for kind in bench["KINDS"])
    assert (dropped.tokens, dropped.brackets) == (["fish", "."], [("S", 0, 1), ("VP", 0, 1)])
    assert doubled.tokens[:2] == ["Gulls"] * 2 and doubled.brackets == [
        ("S", 0, 3),
        ("NP", 0, 2),
        ("VP", 2, 3),
    ]
    assert (swapped.tokens, swapped.brackets) == (["fish", "Gulls", "."], gold.brackets)


@pytest.mark.slow
@pytest.mark.parametrize("few_steps", [False, True])
def test_damaged_news_gets_connected_trees_and_better_scores(bench, shared, few_steps):
    joining, bare = joining_and_bare(bench["FEW_STEPS"] if few_steps else None, ["wsj"])
    golds = read_gold(shared / "data/wsj/wsj.dev.mrg")[:: 4 if few_steps else 1]
    failed = []
    for kind in bench["KINDS"]:
        rng = random.Random(0)
        changed = [bench["damaged"](gold, kind, rng) for gold in golds]
        for gold, sentence in zip(changed, joining.pipe_tokens(gold.tokens for gold in changed), strict=True):
            assert bench["is_connected"](sentence), sentence.text
            failed += [] if sentence.complete else [gold]
    # With all its steps, the grammar may parse every one of them.
    if failed or few_steps:
        joined, loose = (evaluate(parser, failed).figures()["labelled_f1"] for parser in (joining, bare))
        assert joined > loose
