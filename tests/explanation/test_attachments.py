"""What an explanation says of the best tree and of its rivals."""

from pathlib import Path

import pytest

from rhframe import Correction, Parser, SetupError
from rhframe.evaluation.gold import read_gold
from rhframe.explanation.attachments import total
from rhframe.formats import ptb

SPOON = "She ate a soup with a spoon."
RULE = """
[[rule]]
id = "spoon-in-soup"
block = "FN1"
on = "NMOD"
when = { head = "lemma:soup", content = "lemma:spoon" }
verdict = 1
reason = "The spoon comes with the soup."
example = "She ate [a soup with a spoon]."
"""


def test_a_verdict_comes_with_its_rule_and_source(write_pack):
    folder = write_pack(RULE)
    (explanation,) = Parser(packs=[folder]).explain(SPOON)
    (found,) = [one for one in explanation.attachments if one.function == "NMOD"]
    assert (found.cat, found.start, found.end, found.head) == ("PP", 4, 7, 3)
    assert found.score.untrained == 1
    assert explanation.rivals[0].margin.untrained <= 0
    text = str(explanation)
    assert 'PP [with a spoon] NMOD of "soup"' in text and "+1 spoon-in-soup, untrained" in text
    assert f"block FN1, pack mine, {folder / 'rules' / 'mine.toml'}:2" in text


def test_a_shipped_rule_is_found_at_the_line_that_is_named(symbolic):
    (explanation,) = symbolic.explain("The dogs barks.")
    (rule,) = {one.rule.id: one.rule for one in explanation.attachments if one.verdict < 0}.values()
    lines = Path(rule.file).read_text(encoding="utf-8").splitlines()
    assert lines[rule.line - 1 : rule.line + 1] == ["[[rule]]", f'id = "{rule.id}"']


@pytest.mark.parametrize("scoring", ["hybrid", "symbolic"])
def test_rivals_are_the_next_readings_and_their_margins_add_up(scoring):
    text = "We saw a man on the hill with a telescope."
    parser = Parser(scoring=scoring, best=2)
    (explanation,) = parser.explain(text, rivals=3)
    (second,) = parser.parse(text)[0].alternatives
    assert len(explanation.rivals) == 3
    tokens = explanation.sentence.tokens
    assert ptb.brackets(explanation.rivals[0].tree, tokens) == ptb.brackets(second.tree, tokens)
    assert explanation.rivals[0].margin.verdict == second.score - explanation.sentence.score
    for rival in explanation.rivals:
        assert (rival.ours or rival.theirs) and rival.lost_by != "pruning"
        assert rival.margin.verdict == total(rival.theirs).verdict - total(rival.ours).verdict


def test_the_weights_that_are_listed_are_those_that_were_searched(parser):
    (segment,) = parser.segments("The old mate, who was asleep, hid it in a box and left.")
    (explanation,) = parser.explain_segments([segment], rivals=0)
    pipeline = parser.pipeline
    best = pipeline.overlay.parse(pipeline.locate(pipeline.shallow.lattices([segment])[0])).finals[0]
    assert explanation.score.untrained == 0 and explanation.score.weight == best.rank


def test_a_corrected_tree_is_explained_as_it_stands():
    parser = Parser(corrections=Correction.phrase(SPOON, "[soup with]", "ADJP", place="c:3"))
    (explanation,) = parser.explain(SPOON)
    assert ptb.write(explanation.sentence) == ptb.write(parser.parse(SPOON)[0])
    assert explanation.score.verdict == explanation.sentence.score
    assert "# corrected by c:3" in str(explanation)
    assert parser.explain(SPOON, "[with a spoon]")[0].diagnosis.cause == "correction"


@pytest.mark.parametrize("text", ["?", "of of , the", "( " * 60 + "It sank" + " )" * 60, "a \x1b[2J b"])
def test_anything_can_be_explained(parser, text):
    (explanation,) = parser.explain(text, input="tokens")
    assert explanation.score.verdict == explanation.sentence.score
    assert "in all" in str(explanation) and "\x1b" not in str(explanation)
    (wanted,) = parser.explain(text, f"UCP: [{text.replace('[', chr(92) + '[')}]", input="tokens")
    assert wanted.diagnosis.remedies[-1].kind == "correction" and "\x1b" not in str(wanted)


def test_the_other_engine_is_refused():
    with pytest.raises(SetupError, match="Only the overlay"):
        Parser(engine="prules").explain(SPOON)


@pytest.mark.parametrize(("scoring", "step"), [("hybrid", 1), ("symbolic", 8)])
def test_the_verdicts_add_up_to_the_score_in_wsj_dev(shared, scoring, step):
    parser = Parser(scoring=scoring)
    golds = read_gold(shared / "data/wsj/wsj.dev.mrg")[::step]
    segments = parser.token_segments((gold.tokens, None) for gold in golds)
    explanations = parser.explain_segments(segments, rivals=0)
    for sentence, explanation in zip(parser.parse_segments(segments), explanations, strict=True):
        assert ptb.write(explanation.sentence) == ptb.write(sentence)
        assert all(one.rule for one in explanation.attachments if one.verdict)
        # The first column as it is printed, down to the line of the sums.
        rows = str(explanation).split("\n\n")[1].splitlines()[1:-1]
        assert sum(int(row[:7].strip() or 0) for row in rows) == sentence.score, sentence.text
