"""The behaviour that the papers describe, on English sentences."""

from functools import cache

import pytest

from rhframe import Parser
from rhframe.preference.examples import check_examples, check_rules
from rhframe.preference.loader import load_rules
from rhframe.preference.rule import BLOCKS


@pytest.fixture
def verdict_on(symbolic, nodes_of):
    def verdict(text, words, function):
        (sentence,) = symbolic.parse(text)
        assert sentence.complete
        (node,) = [
            n for found, n, _ in nodes_of(sentence) if found == words and n.fun == function and n.cat != "NP"
        ]
        return node.score, node.rule

    return verdict


def test_a_place_phrase_on_a_landmark_is_preferred(verdict_on):
    assert verdict_on("The bridge in London is closed.", "in London", "NMOD") == (1, "place-on-landmark")


def test_a_second_object_is_dispreferred_unless_someone_benefits(verdict_on):
    assert verdict_on("She examined him a letter.", "a letter", "OBJ2") == (-1, "unexpected-second-object")
    assert verdict_on("She baked him a pie.", "a pie", "OBJ2")[0] >= 0


def test_a_comma_between_subject_and_verb_is_dispreferred_yet_parses(verdict_on):
    assert verdict_on("The new manager, has resigned.", "has resigned", "HEAD") == (-1, "comma-before-verb")
    assert verdict_on("The new manager, a lawyer, has resigned.", "has resigned", "HEAD")[0] >= 0


def test_failed_agreement_is_dispreferred_yet_parses(verdict_on):
    assert verdict_on("The dogs is hungry.", "is hungry", "HEAD") == (-1, "plural-subject-singular-verb")
    assert verdict_on("The dog are hungry.", "are hungry", "HEAD") == (-1, "singular-subject-plural-verb")
    assert verdict_on("The dog and the cat are hungry.", "are hungry", "HEAD")[0] >= 0


def test_every_block_has_rules(symbolic):
    assert {rule.block for rule in symbolic.pipeline.rules} == set(BLOCKS)


@pytest.mark.parametrize("scoring", ["symbolic", "hybrid"])
@pytest.mark.parametrize("pack", ["general", "wsj", "biomedical"])
def test_every_example_holds(checkout, pack, scoring):
    parser = Parser(
        packs=[] if pack == "general" else [checkout / "packs" / pack / f"rhframe_{pack}"], scoring=scoring
    )
    rules = [rule for rule in parser.pipeline.rules if rule.pack == pack]
    assert rules
    assert [(failure.rule.id, failure.problem) for failure in check_examples(parser, rules)] == []
    if scoring == "hybrid":
        assert [rule.rule.id for rule in parser.pipeline.overlay.blocks.rules if not rule.trained] == []


@pytest.mark.parametrize("pack", ["general", "wsj", "biomedical"])
def test_every_example_fails_without_its_rule(checkout, pack):
    packs = [] if pack == "general" else [checkout / "packs" / pack / f"rhframe_{pack}"]
    parser_for = cache(lambda scoring: Parser(packs=packs, scoring=scoring))
    setup = parser_for("hybrid").setup
    rules = [rule for rule in load_rules(setup.packs, setup.rules) if rule.pack == pack]
    assert any(rule.scoring == ("rules",) for rule in rules) or pack == "biomedical"
    assert [(failure.rule.id, failure.problem) for failure in check_rules(parser_for, rules)] == []
