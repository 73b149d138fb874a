"""The coordination adjustments, on trees built by hand."""

from dataclasses import replace

import pytest
from rhframe_english.postparse.coordination import adjust

from rhframe import Parser
from rhframe.evaluation.evaluate import evaluate_parses
from rhframe.evaluation.gold import read_gold

AND, OR, COMMA = "(CONJ|COORD (CC* and))", "(CONJ|COORD (CC* or))", "(,|PUNCT ,)"


def noun(word, head="", rest=""):
    return f"(GNP{head}|CONJUNCT (NP*|HEAD (NN* {word})) {rest})"


def series(between, inner):
    return (
        f"(GNPC* {noun('rope', '*')} {between} (GNPC|CONJUNCT|-1 {noun('tar', '*')} {inner} {noun('oil')}))"
    )


def conjuncts(phrase):
    return [child.text for child in phrase.children if child.fun == "CONJUNCT"]


@pytest.mark.parametrize("between", [COMMA, AND])
def test_a_nested_series_becomes_one(sentence_from, between):
    sentence = sentence_from(series(between, AND))
    sentence.score = -1
    adjust(sentence)
    top = sentence.root.child("GNPC")
    assert conjuncts(top) == ["rope", "tar", "oil"]
    assert [child.text for child in top.children if child.node.head] == ["rope"]
    assert sentence.score == 0


@pytest.mark.parametrize("between", [OR, COMMA + AND, "(:|PUNCT ;)"])
def test_a_grouping_that_the_writer_showed_stays(sentence_from, between):
    sentence = sentence_from(series(between, AND))
    adjust(sentence)
    assert conjuncts(sentence.root.child("GNPC")) == ["rope", "tar and oil"]


@pytest.mark.parametrize(("verb", "about"), [("(VBP* sleep)", "mate and cook"), ("(VBZ* sleeps)", None)])
def test_a_plural_verb_makes_a_relative_clause_shared(sentence_from, verb, about):
    relative = f"(SBARW|NMOD (WHNP* (WP* who)) (VPFINS|BODY (FV* {verb})))"
    sentence = sentence_from(f"(GNPC* {noun('mate', '*')} {AND} {noun('cook', rest=relative)})")
    sentence.tokens[2].features = frozenset({"sg"})
    adjust(sentence)
    (top,) = sentence.root.children
    assert (top.child("NMOD") and top.child("HEAD").text) == about
    assert [phrase.text for phrase in sentence.walk() if phrase.is_word] == sentence.text.split()


@pytest.mark.slow
@pytest.mark.parametrize(("file", "packs"), [("wsj/wsj.dev.mrg", ["wsj"]), ("open/masc.dev.mrg", [])])
def test_the_adjustments_cost_no_accuracy(shared, file, packs):
    golds = [gold for gold in read_gold(shared / "data" / file) if "and" in gold.tokens]
    parser = Parser(packs=packs)
    parser.pipeline.setup = replace(parser.pipeline.setup, steps=())
    sentences = list(parser.pipe_tokens(gold.tokens for gold in golds))
    before = evaluate_parses(golds, sentences).scores.figures()["labelled_f1"]
    for sentence in sentences:
        adjust(sentence)
    assert evaluate_parses(golds, sentences).scores.figures()["labelled_f1"] >= before > 50
