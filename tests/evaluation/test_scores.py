import json
import random
import subprocess
import sys

import pytest

from rhframe.evaluation.evaluate import evaluate_parses, read_parses
from rhframe.evaluation.gold import Gold, read_gold
from rhframe.trees.error_kinds import Kind
from rhframe.trees.treebank import Tree, parse_trees, read_treebank


def evaluation_of(gold, parsed):
    return evaluate_parses([Gold.of(tree) for tree in parse_trees(gold)], list(parse_trees(parsed)))


def test_what_does_not_count():
    gold = """( (S (NP-SBJ (NML (NN sea) (NN bird)) (NNS nests))
        (VP (VBD fell) (PRT (RP off)) (NP (-NONE- *))) (. .)))"""
    parsed = "(ROOT (S (NP (NN sea) (NN bird) (NNS nests)) (VP (VBD fell) (ADVP (RB off) (NN .)))))"
    figures = evaluation_of(gold, parsed).figures()
    assert (figures["labelled_f1"], figures["labelled_exact"], figures["tagging"]) == (100, 100, 80)


def test_figures_worked_out_by_hand():
    gold = "(S (NP (DT a) (NN b)) (VP (VB c) (NP (NN d))))"
    parsed = "(S (NP (DT a)) (VP (NN b) (VB c)) (ADVP (NN d)) )"
    figures = evaluation_of(gold, parsed).figures()
    assert (figures["labelled_f1"], figures["unlabelled_f1"], figures["crossing"]) == (25, 50, 1)


def test_a_failed_or_absent_parse_is_all_wrong_and_reported():
    tree = "(S (NP (PRP I)) (VP (VBD ran)))"
    evaluation = evaluation_of(tree * 3, tree + "(())")
    figures = evaluation.figures()
    assert (figures["mismatched"], figures["labelled_precision"], figures["labelled_recall"]) == (
        2,
        100,
        33.33,
    )
    assert "3 gold sentences but 2 parses" in evaluation.warnings[0]


def spoilt(tree, chance):
    """What takes a tree's place when some labels, tags, brackets and words are changed."""
    if tree.word is not None:
        tag = chance.choice([",", "NN"]) if chance.random() < 0.05 and tree.label != "-NONE-" else tree.label
        return [f"({tag} {tree.word})"] * (1 + (chance.random() < 0.002))
    parts = [part for child in tree.children for part in spoilt(child, chance)]
    if len(parts) > 1 and chance.random() < 0.2:
        at = chance.randrange(len(parts) - 1)
        parts[at : at + 2] = [f"(NP {parts[at]} {parts[at + 1]})"]
    whole = f"({tree.label} {' '.join(parts)})"
    if tree.label != "ROOT" and chance.random() < 0.2:
        return chance.choice([parts, parts, [f"(PRT {' '.join(parts)})"], [f"({tree.label} {whole})"]])
    return [whole]


@pytest.mark.parametrize("name", ["wsj/wsj.dev.mrg", "open/masc.dev.mrg", "open/craft.dev.mrg"])
def test_figures_equal_the_yardstick(shared, tmp_path, name):
    gold, parsed = tmp_path / "gold.mrg", tmp_path / "parsed.mrg"
    gold.write_bytes(b"".join((shared / "data" / name).read_bytes().splitlines(keepends=True)[:300]))
    chance = random.Random(1)
    lines = [spoilt(Tree("ROOT", tree.children), chance)[0] for tree in read_treebank(gold)[:-2]]
    parsed.write_text("\n".join(lines), encoding="utf-8")
    command = [sys.executable, shared / "tools" / "score.py", gold, parsed]
    expected = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    evaluation = evaluate_parses(read_gold(gold), read_parses(parsed))
    assert expected["mismatched"] > 2
    assert expected["crossing"] > 0
    assert {name: evaluation.figures()[name] for name in expected} == expected


SAW = "(S (NP (PRP I)) (VP (VBD saw) {}))"
MEN, HATS = "(NP (NNS men))", "(NP (NNS hats))"
IN_HATS = f"(PP (IN in) {HATS})"
WHO = "(SBAR (WHNP (WP who)) (S (VP (VBD ran))))"
ERRORS = [
    (Kind.PP, f"(NP {MEN} {IN_HATS})", f"{MEN} {IN_HATS}"),
    (Kind.PP, f"(PP (IN to) (NP {MEN} {IN_HATS}))", f"(PP (IN to) {MEN}) {IN_HATS}"),
    (Kind.CLAUSE, f"(NP {MEN} {IN_HATS} {WHO})", f"(NP {MEN} (PP (IN in) (NP {HATS} {WHO})))"),
    (Kind.MODIFIER, "(S (VP (VBG running) (ADVP (RB now))))", "(S (VP (VBG running))) (ADVP (RB now))"),
    (Kind.NP, "(S (VP (VBG running) (NP (NN today))))", "(S (VP (VBG running))) (NP (NN today))"),
    (
        Kind.COORDINATION,
        f"(NP (NP {MEN} {IN_HATS}) (CC and) {MEN})",
        f"(NP {MEN} (PP (IN in) (NP {HATS} (CC and) {MEN})))",
    ),
    (Kind.APPOSITION, f"(NP {MEN} (, ,) {HATS})", f"{MEN} (, ,) {HATS}"),
    (Kind.NP_INTERNAL, "(NP (ADJP (RB very) (JJ old)) (NNS men))", "(NP (RB very) (JJ old) (NNS men))"),
    (Kind.CLAUSE_STRUCTURE, f"(S {MEN} (VP (VBG running)))", f"{MEN} (VP (VBG running))"),
    (Kind.LABEL, "(ADVP (RB home))", "(ADJP (RB home))"),
    (Kind.UNARY, "(S (VP (VBG running)))", "(VP (VBG running))"),
    (Kind.TAG, "(NP (NN running))", "(VP (VBG running))"),
]


@pytest.mark.parametrize(("kind", "one", "other"), ERRORS, ids=[error[0] for error in ERRORS])
def test_an_error_has_the_same_kind_either_way_round(kind, one, other):
    for gold, parsed in ((one, other), (other, one)):
        evaluation = evaluation_of(SAW.format(gold), SAW.format(parsed))
        rows = evaluation.breakdown.by_kind()
        assert list(rows) == [kind]
        assert rows[kind]["cost"] == pytest.approx(100 - evaluation.figures()["labelled_f1"], abs=0.011)


def test_errors_by_label_and_examples():
    _, low, high = ERRORS[0]
    breakdown = evaluation_of(SAW.format(low), SAW.format(high)).breakdown
    label, row = next(iter(breakdown.by_label().items()))
    assert (label, row["gold"], row["missing"], row["extra"], row["recall"]) == ("NP", 4, 1, 0, 75)
    assert str(breakdown.examples(Kind.PP)[0]).endswith("I saw men in hats\n  missing [NP men in hats]")
