import dataclasses
import random

import pytest

from rhframe.errors import RuleError
from rhframe.formats import ptb
from rhframe.preference.rule import Rule
from rhframe.specs import Analyzer

CATALAN = [1, 2, 5, 14, 42, 132]
LOW = "(ROOT (S (NP (N n1)) (VP (V v) (NP (NP (N n2)) (PP (P p) (NP (N n3)))))))\n"
HIGH = "(ROOT (S (NP (N n1)) (VP (V v) (NP (N n2)) (PP (P p) (NP (N n3))))))\n"


def rule(block, on, verdict, name="mine", **when):
    return Rule(name, block, verdict, "A reason.", "n v", (on,), when)


def verdicts(node):
    return node.score + sum(map(verdicts, node.children))


def test_a_tie_attaches_low(toy):
    sentence = toy()("n1 v n2 p n3")
    assert (ptb.write(sentence), sentence.ties, sentence.score) == (LOW, 2, 0)


@pytest.mark.parametrize("idle", [57, 70])
def test_networks_that_share_a_bit_parse_alike(toy, idle):
    crowd = "".join(f"network IDLE{number} entry=pp\n" for number in range(idle))
    crowded = toy(edit=("network S ", f"{crowd}network S "), all=True)
    for text in ("n1 v n2 p n3 p n4", "n1 p v n2", "n1 vN n2 pV n3"):
        assert crowded(text).to_json() == toy(all=True)(text).to_json()


@pytest.mark.parametrize("phrases", range(6))
def test_ties_count_every_distinct_parse(toy, phrases):
    text = "n v n" + " p n" * phrases
    assert toy()(text).ties == CATALAN[phrases]
    listed = ptb.write(toy(all=True, prune=False)(text)).splitlines()
    assert len(listed) == len(set(listed)) == CATALAN[phrases]


@pytest.mark.parametrize("scoring", ["symbolic", "hybrid", "rules"])
@pytest.mark.parametrize(("on", "verdict"), [("VMOD", 1), ("NMOD", -1)])
def test_a_verdict_overrides_low_attachment(toy, on, verdict, scoring):
    assert ptb.write(toy([rule("FN1", on, verdict)], scoring=scoring)("n1 v n2 p n3")) == HIGH


def test_a_minus_one_ends_the_rules_and_otherwise_the_highest_counts(toy):
    asked = []
    late = rule("FN2", "OBJ", lambda context: asked.append(1) or 1, "late")
    plus = [rule("FN1", "OBJ", 1, "one"), rule("TAG1", "GNP", 1, "two", function="OBJ")]
    assert toy([*plus, rule("FN1", "OBJ", -1, "minus"), late])("n v n").score == -1
    assert not asked
    assert toy([*plus, late])("n v n").score == 1


def test_a_once_per_network_rule_runs_once_and_the_other_for_each_length(toy):
    once, each = [], []
    rules = [
        rule("FN1", "OBJ", lambda context: once.append(context) or 0, "once"),
        rule("FN2", "OBJ", lambda context: each.append(context.end) or 0, "each"),
    ]
    toy(rules)("n v n p n p n")
    assert len(once) == 1
    assert sorted(set(each)) == [3, 5, 7]
    assert not {"end", "has"} & {field.name for field in dataclasses.fields(once[0])}


def test_a_function_is_called_only_when_its_guard_holds(toy):
    seen = []
    parse = toy(
        [rule("FN1", "NMOD", lambda c: seen.append((c.head.word, c.content.word)) or 0, head="word:n2")]
    )
    parse("n1 p n3 v n2 p n4")
    assert seen == [("n2", "n4")]


@pytest.mark.parametrize("verdict", [2, -2, 0.5, None, True])
def test_any_other_verdict_is_an_error_that_names_rule_and_sentence(toy, verdict):
    with pytest.raises(RuleError, match=r"Rule 'mine'.*-1, 0 or \+1.*n1 v n2"):
        toy([rule("FN1", "OBJ", lambda context: verdict)])("n1 v n2")


def test_a_promoted_feature_reaches_a_later_rule(toy):
    parse = toy([rule("TAG1", "VP", 1, path="big-subject")])
    assert (parse("n9 v").score, parse("n1 v").score) == (1, 0)


def test_a_cut_bars_the_later_arcs(toy):
    plain = "vp.verb  vp.rest  GNP  OBJ   final"
    assert toy(edit=(plain, f"vp.verb vp.rest N OBJ final\n{plain}"))("n v n p n").ties == 3
    assert toy(edit=(plain, f"vp.verb vp.rest N OBJ final cut\n{plain}"))("n v n p n").ties == 1


def test_a_python_pretest_bars_an_arc(toy):
    edit = ("NMOD  final", "NMOD  final if call=early")
    parse = toy(edit=edit, pretests={"early": lambda locator, start, position: position < 2})
    assert ptb.write(parse("n1 v n2 p n3")) == HIGH
    assert parse("n p n v").complete


def test_a_runner_up_chunk_rescues_a_parse_at_a_cost(toy):
    sentence = toy()("n nV n")
    assert (sentence.complete, sentence.score, sentence.tokens[1].tag) == (True, -1, "V")


def test_with_no_full_parse_the_fragments_cover_every_token(toy):
    sentence = toy()(", n v n , p p v")
    assert not sentence.complete
    assert [node.cat for node in sentence.tree.children] == [",", "S", ",", "P", "P", "V"]


def test_a_sentence_beyond_the_step_budget_is_parsed_in_pieces(toy):
    parse = toy()
    parse.pipeline.overlay.searcher.budget = 30
    sentence = parse("n v n" + " p n" * 20)
    assert not sentence.complete
    assert "pieces" in sentence.warnings[0]
    assert ptb.write(sentence).count("(P p)") == 20
    assert "(PP" in ptb.write(sentence)


def test_pruning_keeps_the_best_parse_and_readings_come_in_order(toy):
    chance = random.Random(4)
    for _ in range(15):
        rules = [
            rule(
                "FN1", chance.choice(["NMOD", "VMOD"]), chance.choice([-1, 1]), f"r{i}", content=f"word:n{i}"
            )
            for i in range(3)
        ]
        text = "n v n" + "".join(f" p n{chance.randrange(4)}" for _ in range(4))
        pruned, full = toy(rules)(text), toy(rules, all=True, prune=False)(text)
        scores = [full.score, *(reading.score for reading in full.alternatives)]
        assert scores == sorted(scores, reverse=True)
        assert (pruned.score, pruned.ties) == (scores[0], scores.count(scores[0]))
        assert verdicts(pruned.tree) == pruned.score


def hint(*arguments, **when):
    return dataclasses.replace(rule(*arguments, **when), strength="hint")


@pytest.mark.parametrize("scoring", ["symbolic", "hybrid", "rules"])
@pytest.mark.parametrize(("on", "verdict"), [("VMOD", 1), ("NMOD", -1)])
def test_a_hint_decides_a_tie_and_yields_to_any_rule(toy, on, verdict, scoring):
    hints = [hint("FN1", on, verdict, "usually")]
    assert ptb.write(toy(hints, scoring=scoring)("n1 v n2 p n3")) == HIGH
    assert ptb.write(toy([*hints, rule("FN1", "NMOD", 1)], scoring=scoring)("n1 v n2 p n3")) == LOW


def test_a_hint_orders_tied_readings_and_leaves_the_score(toy):
    sentence = toy([hint("FN1", "VMOD", 1)], all=True)("n1 v n2 p n3")
    assert (ptb.write(sentence), sentence.score, sentence.ties) == (HIGH + LOW, 0, 2)


@pytest.mark.parametrize("strict", ["never", "head!=word:n2", "dep=word:p9"])
def test_a_strict_condition_holds_only_under_rules_scoring_and_only_while_there_is_a_parse(toy, strict):
    edit = ("NMOD  final", f"NMOD  final strict {strict}")
    assert ptb.write(toy(edit=edit)("n1 v n2 p n3")) == LOW
    parse = toy(edit=edit, scoring="rules")
    assert ptb.write(parse("n1 v n2 p n3")) == HIGH
    assert parse("n2 p n3 v").complete


def test_a_strict_cut_holds_only_under_rules_scoring(toy):
    plain = "vp.verb  vp.rest  GNP  OBJ   final"
    edit = (plain, f"vp.verb vp.rest N OBJ final strict cut\n{plain}")
    assert [toy(edit=edit, scoring=way)("n v n p n").ties for way in ("symbolic", "rules")] == [3, 1]


def test_a_condition_and_its_negation_never_hold_together(toy):
    edit = ("NMOD  final", "NMOD  final if head=word:n2 head!=word:n2")
    assert ptb.write(toy(edit=edit)("n1 v n2 p n3")) == HIGH


@pytest.mark.parametrize(
    ("slot", "marked"), [("begin", {1}), ("between", {3, 4}), ("inside", {6}), ("at", {5}), ("end", {7})]
)
def test_each_slot_reads_the_marks_of_its_own_gaps(toy, slot, marked):
    parse = toy([rule("FN2", "VMOD", 1, dep="word:p2", **{slot: "mine"})])
    found = set()
    for gap in range(8):
        parse.pipeline.analyzers = [Analyzer("mine", lambda locator, gap=gap: locator.mark(gap, "mine"))]
        if parse("n v n p n p2 n").score:
            found.add(gap)
    assert found == marked
