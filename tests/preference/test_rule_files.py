from dataclasses import replace

import pytest

from rhframe import Parser
from rhframe.base.bits import Clause
from rhframe.errors import RhError, SetupError
from rhframe.packs.manifest import open_pack
from rhframe.preference.examples import check_examples, read_example
from rhframe.preference.loader import load_rules
from rhframe.preference.rule import SCORINGS

TEXT = "We stirred the soup with a spoon."
RULE = """\
[[rule]]
id = "soup-has-spoon"
block = "FN1"
on = "NMOD"
when = { head = "lemma:soup", content = "lemma:spoon" }
verdict = 1
reason = "Our soups come with spoons."
example = "We stirred [the soup with a spoon]."
"""
AGAINST = RULE.replace('"NMOD"', '"VMOD"').replace("lemma:soup", "lemma:stir").replace("= 1", "= -1")


@pytest.mark.parametrize("rule", [RULE, AGAINST])
def test_one_new_rule_overturns_what_the_learned_weights_prefer(parser, write_pack, nodes_of, rule):
    def phrases(parser):
        return [words for words, _, _ in nodes_of(parser.parse(TEXT)[0])]

    assert "the soup with a spoon" not in phrases(parser)
    assert "the soup with a spoon" in phrases(Parser(packs=[write_pack(rule)]))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("verdict = 1", "verdict = 2", r"mine.toml:1: rule 'soup-has-spoon' has the verdict 2"),
        ("verdict = 1", "verdict = ", r"mine.toml: this is not valid TOML.*line 6"),
        ("verdict = 1", 'verdict = "gone.py:f"', r"mine.toml:1: .*gone.py"),
        ('"FN1"', '"FN3"', r"the blocks are Coordinate"),
        ('"NMOD"', '"NMODE"', r"function 'NMODE'.*Did you mean 'NMOD'"),
        ("content =", "after =", r"depends on length; move the rule to FN2"),
        ("content =", "sibling =", r"'sibling' in its guard"),
        ("reason =", "why =", r"no key 'why'"),
        ('on = "NMOD"', "", r"needs `on`"),
        ("verdict = 1", 'verdict = 1\nstrength = "weak"', r'write strength = "hint"'),
        ("verdict = 1", "verdict = 1\nstrength = [1]", r'write strength = "hint"'),
        ("verdict = 1", 'verdict = 1\nscoring = "rule"', r"one or more of hybrid, symbolic, rules"),
        ("verdict = 1", "verdict = 1\nscoring = 3", r"`scoring` must be names in a string"),
        (
            "[[rule]]",
            'scoring = "hybrid"\n[[rule]]\nscoring = "rules"',
            r"mine.toml:2: the file has a `scoring`",
        ),
        ("}", ', link = "doubted" }\nscoring = "rules"', r"reads the join costs"),
        ("soup-has-spoon", "place-on-landmark", r"pack 'general'.*pack 'mine'.*replaces = true"),
    ],
)
def test_a_broken_rule_is_refused_with_its_place(write_pack, old, new, message):
    with pytest.raises(RhError, match=message):
        Parser(packs=[write_pack(RULE.replace(old, new))])


def test_a_rule_that_returns_two_gets_one_message(write_pack, run_rh):
    pack = write_pack(AGAINST.replace("= -1", '= "mine.py:two"'), mine="def two(context):\n    return 2\n")
    (line,) = run_rh("parse", "--pack", str(pack), "--text", TEXT, status=1).stderr.splitlines()
    assert "soup-has-spoon" in line
    assert "returned 2" in line


def test_a_later_pack_replaces_and_disables_rules(write_pack):
    rule = RULE.replace("soup-has-spoon", "place-on-landmark") + "replaces = true\n"
    rules = Parser(packs=[write_pack(rule, manifest='disable = ["time-on-verb"]')]).pipeline.rules
    assert [r.pack for r in rules if r.id in ("place-on-landmark", "time-on-verb")] == ["mine"]
    assert rules[0].pack == "mine"


def test_an_example_fails_if_its_phrase_is_absent_or_its_rule_is_silent(write_pack):
    parser = Parser(packs=[write_pack(RULE.replace("lemma:spoon", "lemma:fork"))])
    problems = [failure.problem for failure in check_examples(parser, parser.pipeline.rules[:1])]
    assert "is not a phrase" in problems[0]
    assert "no verdict" in problems[1]


def test_an_example_may_hold_real_square_brackets():
    assert read_example(r"It [binds \[3\]].") == ("It binds [3].", [(3, 12)])


def test_damaged_weights_are_named(write_pack):
    pack = write_pack()
    (pack / "models").mkdir()
    (pack / "models" / "weights.npz").write_bytes(b"PK nonsense")
    with pytest.raises(SetupError, match=r"weights.npz is not a weights file"):
        Parser(packs=[pack])


def test_a_prefix_lasts_until_the_next():
    names = {"time", "lemma:go", "lemma:come", "lemma:run", "tag:VB"}
    assert Clause("time|lemma:go|lemma:come|run|tag:VB").names == names


@pytest.mark.parametrize(
    ("text", "ways"),
    [
        (RULE, {"hybrid", "symbolic", "rules"}),
        (RULE + 'scoring = "hybrid symbolic"\n', {"hybrid", "symbolic"}),
        (f'# Soups.\n\nscoring = "rules"\n{RULE}', {"rules"}),
        (f"scoring='rules'  # Soups.\n{RULE}", {"rules"}),
        (RULE.replace("}", ', link = "!favoured" }'), {"hybrid", "symbolic"}),
    ],
)
def test_a_rule_is_in_force_only_under_its_ways_of_scoring(write_pack, text, ways):
    packs = [open_pack(write_pack(text))]
    assert {way for way in SCORINGS if load_rules(packs, [], way)} == ways
    assert load_rules(packs, [])


def test_a_hint_leaves_alone_what_the_chunker_is_sure_of(write_pack, nodes_of):
    rule = RULE.replace('head = "lemma:soup", content = "lemma:spoon"', 'dep = "word:on"')
    verbs, things = ["put", "sold", "read", "found", "saw"], ["the key", "a book", "the report"]
    places = ["the table", "Monday", "knots", "the shelf", "the island"]
    objects = [f"{verb} {thing} on {place}" for verb in verbs for thing in things for place in places]

    def attached_low(parser):
        parses = {words: nodes_of(parser.parse(f"She {words}.")[0]) for words in objects}
        return {words for words, nodes in parses.items() if any(node.fun == "NMOD" for _, node, _ in nodes)}

    on_nouns = {}
    for strength in ("full", "hint"):
        parser = Parser(packs=[write_pack(f'{rule}strength = "{strength}"', name=strength)])
        on_nouns[strength] = attached_low(parser)
    assert attached_low(Parser()) < on_nouns["hint"] < on_nouns["full"]


@pytest.mark.parametrize(
    ("example", "problem"),
    [
        ("We [stirred]_VBD [the soup with a spoon]_OBJ.", ""),
        ("We stirred [![the soup with] a spoon]_NP.", ""),
        ("We stirred [the soup with a spoon]_SUBJ.", "is not SUBJ"),
        ("We stirred ![the soup with a spoon].", "is a phrase"),
        ("We stirred ![the soup with a spoon]_GNP.", "is GNP"),
    ],
)
def test_an_example_may_name_labels_and_absent_phrases(write_pack, example, problem):
    parser = Parser(packs=[write_pack(RULE)])
    rule = replace(parser.pipeline.rules[0], example=example)
    problems = [failure.problem for failure in check_examples(parser, [rule])]
    assert [problem in found for found in problems] == ([True] if problem else [])


def test_an_example_that_holds_without_its_rule_gets_a_warning(write_pack, run_rh):
    assert run_rh("pack", "check", write_pack(RULE)).stderr == ""
    idle = write_pack(RULE.replace("[the soup with a spoon]", "the soup with [a spoon]"), name="idle")
    done = run_rh("pack", "check", idle)
    assert "rule 'soup-has-spoon': its example does not fail without it" in done.stderr
    assert done.stdout.startswith("1 of 1 examples pass")
