"""Why a phrase is absent, and that what is suggested works when it is pasted."""

import pytest

from rhframe import InputError, Parser, Wish
from rhframe.formats.captions import nodes
from rhframe.preference.examples import check_examples

ORF = "The vet treated six ewes with orf."
FILES = {"rule": "rules/mine.toml", "shallow rule": "shallow/mine.rules"}


def diagnosis(parser, text, want, **options):
    (explanation,) = parser.explain(text, want, **options)
    return explanation.diagnosis


def test_a_phrase_that_lost(parser):
    """Of some close calls, each asked for both ways."""
    texts = [
        "They opened a shop in the village.",
        "We need a room for the night.",
        "He read a note on a table.",
    ]
    wishes = [Wish("function", function, 4, 7) for function in ("NMOD", "VMOD")]
    found = [diagnosis(parser, text, wish) for text in texts for wish in wishes]
    lost = next(one for one in found if one.cause == "lost")
    assert lost.rival.lost_by == "weights" and lost.rival.margin.weight < 0
    assert lost.want[0] not in [one.function for one in lost.rival.ours if one.cat == "PP"]
    assert lost.want[0] in [one.function for one in lost.rival.theirs if one.cat == "PP"]


def test_a_phrase_that_the_chunker_cuts(parser):
    found = diagnosis(parser, "The old ferry sank.", "[old ferry]")
    assert (found.cause, found.chunks) == ("chunker", [("NP", 0, 3)])


def test_a_phrase_that_no_network_allows(parser):
    found = diagnosis(parser, "It/PRP sank/VBD in/IN May/NNP", "SBARQ: [in May]", input="tagged")
    assert (found.cause, found.chunks) == ("grammar", [("P", 2, 3), ("NP", 3, 4)])
    assert [remedy.kind for remedy in found.remedies] == ["correction"]


def test_each_cause_agrees_with_the_list_of_all_readings(parser):
    text = "Officials/NNS said/VBD prices/NNS of/IN oil/NN rose/VBD in/IN May/NNP"
    (sentence,) = Parser(all=True, prune=False).parse(text, "tagged")
    trees = [sentence.tree, *(reading.tree for reading in sentence.alternatives)]
    listed = {(node.start, node.end) for tree in trees for node in nodes(tree) if node.penn}
    causes = set()
    for start, end in [(0, 2), (1, 3), (1, 5), (2, 5), (2, 6), (4, 6), (3, 8), (4, 8)]:
        found = diagnosis(parser, text, f"[{sentence.text_of(start, end)}]", input="tagged")
        if found.cause == "present" or found.tried:
            assert (start, end) in listed, found
        elif found.cause == "grammar":
            assert (start, end) not in listed, found
        causes.add(found.cause)
    assert {"present", "pruned"} <= causes


@pytest.mark.parametrize(
    ("scoring", "text", "want"),
    [
        ("hybrid", ORF, "[six ewes with orf]"),
        ("symbolic", ORF, "NP: [six ewes with orf]"),
        ("hybrid", 'She said "we treated ewes with orf" [sic].', "[ewes with orf]"),
        ("hybrid", "We sold the boat and the house by the lake.", "[the boat and the house]"),
        ("hybrid", "We saw a ram with orf in a shed.", ["[a ram with orf]", "PP: [in a shed]"]),
        ("hybrid", "They praised the running water.", "ADJP: [running]"),
        ("hybrid", "I like cooking apples.", "NP: [cooking apples]"),
        ("hybrid", "I like cooking apples.", "VP: [cooking apples]"),
    ],
)
def test_what_is_suggested_works_when_pasted(write_pack, tmp_path, scoring, text, want):
    found = diagnosis(Parser(scoring=scoring), text, want)
    if found.cause == "present":
        assert not found.remedies
        return
    *rules, correction = found.remedies
    folder = write_pack()
    (folder / "shallow").mkdir()
    for rule in rules:
        (folder / FILES[rule.kind]).write_text(rule.text, encoding="utf-8")
    ruled = Parser(scoring=scoring, packs=[folder])
    assert (diagnosis(ruled, text, want).cause == "present") == bool(rules)
    assert not list(check_examples(ruled, [rule for rule in ruled.pipeline.rules if rule.pack == "mine"]))
    (tmp_path / "c").write_text(correction.text * 2, encoding="utf-8")
    assert diagnosis(Parser(scoring=scoring, corrections=tmp_path / "c"), text, want).cause == "present"


@pytest.mark.parametrize(
    ("want", "label"),
    [
        ("with orf", ""),
        ("ewes [with orf]", ""),
        ("PP: [with orf]", "PP"),
        ("[PP with orf]", "PP"),
        ("[PP with … orf]", "PP"),
    ],
)
def test_the_ways_to_write_a_want(parser, want, label):
    assert diagnosis(parser, f"It rained. {ORF}", want).want == (label, 5, 7)


@pytest.mark.parametrize(
    ("want", "message"),
    [
        ("[with gout]", "is in no sentence"),
        ("[ith orf]", "is in no sentence"),
        ("[with orf", "never closes"),
        ("[]", "is empty"),
        ("PPP: [with orf]", "no Penn label"),
        (["[parted ewes]", "[ewes with]"], "overlap"),
        ("[ewes]", "occurs 2 times"),
    ],
)
def test_a_want_that_cannot_be_used(parser, want, message):
    with pytest.raises(InputError, match=message):
        parser.explain("We parted ewes with orf from the other ewes.", want)


def test_the_command_picks_a_sentence_from_a_text_or_a_run(run_rh, tmp_path):
    (tmp_path / "notes.txt").write_text(f"It rained. {ORF}")
    run_rh("parse", "notes.txt", "--format", "json", "--output", "run.jsonl")
    shown = run_rh("explain", "notes.txt", "--sentence", 2).stdout
    assert shown.startswith(f"# {ORF}\n") and "Rival 1 loses" in shown
    assert run_rh("explain", "run.jsonl", "--sentence", 2).stdout == shown
    run_rh("parse", "notes.txt", "--format", "ptb", "--output", "gold.mrg")
    from_gold = run_rh("explain", "--gold", "gold.mrg", "--sentence", 2).stdout
    assert from_gold.splitlines()[1:] == shown.splitlines()[1:]
    assert "no sentence 3" in run_rh("explain", "notes.txt", "--sentence", 3, status=1).stderr
