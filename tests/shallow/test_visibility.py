"""Shallow rules are listed, traced and checked."""

import pytest

from rhframe import GrammarError, Parser, Remedy
from rhframe.evaluation import shallow_checks
from rhframe.evaluation.gold import Gold
from rhframe.pipeline.amended import shallow_rules
from rhframe.trees.treebank import parse_trees

FILE = "fixes.rules"


def amended(parser, *lines):
    return parser.with_remedies([Remedy("shallow rule", "\n".join(["format 1", *lines, ""]))])


def own_rules(parser):
    return [rule for rule in shallow_rules(parser.pipeline) if not rule.built_in]


def fired(parser, text, input="text"):
    (explanation,) = parser.explain(text, input=input, rivals=0)
    return {one.rule.line: one for one in explanation.shallow if not one.rule.built_in}, str(explanation)


def test_a_rule_keeps_its_comment_and_its_example(parser):
    lines = ["# A name.", "tag the [ example ]", "  => NNP", "  example See the [example]_NNP."]
    (rule,) = own_rules(amended(parser, *lines))
    assert (rule.id, rule.text, rule.reason) == (f"{FILE}:3", "tag the [ example ] => NNP", "A name.")
    assert rule.example == "See the [example]_NNP."
    with pytest.raises(GrammarError, match=r":2:.*expected a sentence"):
        amended(parser, "tag a => DT example")


def test_what_fired_is_shown_with_what_overruled_it(parser):
    rules = ["tag [ boat ] => NNP", "tag [ boat ] sank => FW", "word sank => +wet", "offer boat sank => AP"]
    found, shown = fired(amended(parser, *rules, "chunk absent => NP"), "The boat sank.")
    assert sorted(found) == [2, 3, 4, 5]
    assert (found[2].replaced, found[2].overruled_by, found[3].overruled_by) == ("NN", "", f"{FILE}:2")
    assert ", in place of NN\n      tag [ boat ] => NNP" in shown and f"overruled by {FILE}:2" in shown
    assert "not taken\n      offer boat sank => AP" in shown and "[The] has features from" in shown


def test_a_given_tag_and_a_multiword_overrule(parser):
    rules = ["tag [ boat ] => NNP", "multiword old boat => _", "chunk the old => NP"]
    found, _ = fired(amended(parser, *rules), "The/DT old/JJ boat/NN sank/VBD", "tagged")
    assert "came with the word" in found[2].overruled_by and found[4].overruled_by == f"{FILE}:3"


def test_tracing_ends_with_the_explanation(parser):
    parser.explain("It sank.")
    assert parser.pipeline.shallow.layers.log is None


@pytest.mark.parametrize(
    ("lines", "message", "warning"),
    [
        (["tag a ^ [ b ] => NN"], "before `^`", True),
        (["word don't => +x"], "read as `do n't`", True),
        (["tag +fod [ stew ] => NN"], "no word has that feature", True),
        (["lemma geese => +x"], "a form of `goose`", True),
        (["tag NN&VB => NN"], "no word passes", True),
        (["tag a [ b ] => NN", "tag a [ b ] => VB"], f"always overruled by shallow/{FILE}:2", True),
        (["word orf => NN", "word orf => VB"], "always overruled", True),
        (["tag [ boat ] => NN example The [boat]_NN sank."], "shows no effect", True),
        (["tag [ ship ] => NN example The boat sank."], "matches nothing", False),
        (["tag [ boat ] => NNP example The [boat]_NN sank."], "[boat] is not NN", False),
        (["tag [ boat ] => NNP example The [boat sank."], "cannot be read", False),
        (["tag [ boat ] => NNP", "tag the [ boat ] => FW example The boat sank."], "overruled by", False),
    ],
)
def test_what_the_check_reports(parser, lines, message, warning):
    checked = amended(parser, *lines)
    (problem,) = shallow_checks.check(checked, own_rules(checked))
    assert message in problem.text and problem.warning == warning


@pytest.mark.parametrize("pack", ["general", "wsj", "biomedical", "legal"])
def test_no_shipped_rule_is_dead(pack):
    checked = Parser(packs=[pack])
    rules = shallow_checks.rules_of_pack(checked, pack)
    assert rules and [(one.rule.id, one.text) for one in shallow_checks.check(checked, rules)] == []


def test_the_audit_counts_what_a_rule_spoils(parser):
    checked = amended(parser, "tag [ sank ] => NN", "tag [ absent ] => NN")
    golds = [Gold.of(tree) for tree in parse_trees("(S (NP (DT The) (NN boat)) (VP (VBD sank)) (. .))")]
    rows = shallow_checks.audit(checked, golds, own_rules(checked))
    assert [(row.matches, row.better, row.worse, row.tags) for row in rows] == [(1, 0, 1, -1), (0, 0, 0, 0)]


def test_the_commands_list_show_and_check(run_rh, write_pack):
    folder = write_pack()
    (folder / "shallow").mkdir()
    rules = folder / "shallow" / "names.rules"
    rules.write_text(
        "format 1\n# Our ship.\nword boat => NNP\n  example The [boat]_NNP sank.\nlemma geese => +x\n"
    )
    assert (
        run_rh("rules", "--pack", "mine", "--block", "word").stdout
        == "names.rules:3  mine  word boat => NNP\n"
    )
    assert "reason   Our ship.\n" in run_rh("rules", "names.rules:3", "--pack", "mine").stdout
    done = run_rh("pack", "check", "mine")
    assert (
        done.stdout.startswith("1 of 1 examples pass") and "names.rules:5: `geese` can never" in done.stderr
    )
    rules.write_text(rules.read_text().replace("_NNP", "_VB"))
    assert "names.rules:3: [boat] is not VB" in run_rh("pack", "check", "mine", status=1).stdout


@pytest.mark.parametrize(
    ("text", "nouns"),
    [
        ("Did the police officer in Leeds resign?", [3]),
        ("Did the bus driver in the van quit?", [3]),
        ("Will the water level at the dam drop?", [3]),
        ("How does the brain sense pain?", [5]),
    ],
)
def test_no_rule_makes_a_verb_of_a_noun_while_another_word_could_be_the_verb(parser, text, nouns):
    layers = parser.pipeline.shallow.layers
    words = text.replace("?", " ?").split()
    closed = {"Did": "VBD", "does": "VBZ", "Will": "MD", "How": "WRB", "the": "DT", "in": "IN", "at": "IN"}
    # As the tagger has them when it misses the verb.
    tags = [(closed | {"?": ".", "Leeds": "NNP"}).get(word, "NN") for word in words]
    entries = [layers.lexicon.entry(*pair) for pair in zip(words, tags, strict=True)]
    layers.apply(words, entries, True)
    assert [entries[at].tag for at in nouns] == ["NN"]
