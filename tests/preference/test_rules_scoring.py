"""`--scoring rules`, in which the chunker gives only tags and chunks."""

import random
import re

import pytest

from rhframe import Parser, SetupError
from rhframe.evaluation.evaluate import evaluate
from rhframe.evaluation.gold import read_gold

TEXT = """\
The owner of the ferry said that the crew, who had waited for a week, would sail to Oslo on Monday.
When the wind rose, we hauled in the nets and tied the boat to a post near the old quay.
Did the pilot, a quiet man from Bergen, warn them about the ice in the channel?
"It leaks," said the mate, and went below to look at the pump with a torch.
of of the sold and , which ) the the
"""


@pytest.fixture(scope="module")
def by_rules():
    return Parser(scoring="rules")


class Scrambled:
    """A shallow parser whose every join cost is drawn at random."""

    def __init__(self, shallow, seed):
        self.shallow, self.chance = shallow, random.Random(seed)

    def lattices(self, segments):
        lattices = self.shallow.lattices(segments)
        for lattice in lattices:
            assert lattice.joins and lattice.extents
            lattice.joins = self.chance.randbytes(len(lattice.joins))
            lattice.extents = self.chance.randbytes(len(lattice.extents))
        return lattices


@pytest.mark.parametrize(("scoring", "best"), [("rules", 1), ("rules", 3), ("symbolic", 1)])
def test_changing_every_join_cost_changes_no_rules_parse(scoring, best):
    parser = Parser(scoring=scoring, best=best)
    shallow = parser.pipeline.shallow

    def parses():
        return [sentence.to_json() for sentence in parser.parse(TEXT, input="lines")]

    before = parses()
    for seed in range(3):
        parser.pipeline.shallow = Scrambled(shallow, seed)
        assert (parses() == before) == (scoring == "rules")


def test_prose_has_full_parses_and_a_jumble_keeps_its_tokens(by_rules):
    *prose, jumble = by_rules.parse(TEXT, input="lines")
    assert all(sentence.complete for sentence in prose)
    assert all(f" {token.text})" in jumble.to_penn() for token in jumble.tokens if token.text.isalpha())


def test_a_parse_can_be_explained_and_the_other_reading_found(by_rules):
    text = "We saw the pilot with the telescope."
    causes = set()
    for want in ("[the pilot with the telescope]", "[saw the pilot]", "[with the telescope]"):
        (explanation,) = by_rules.explain(text, want)
        assert "telescope" in str(explanation)
        causes.add(explanation.diagnosis.cause)
    assert "present" in causes and len(causes) > 1
    assert by_rules.explain(text)[0].rivals


def test_the_other_engine_is_refused_since_it_reads_join_costs():
    with pytest.raises(SetupError, match="Use --engine overlay"):
        Parser(scoring="rules", engine="prules")


def test_news_is_parsed_accurately_and_with_few_ties(checkout, shared):
    parser = Parser(packs=[checkout / "packs/wsj/rhframe_wsj"], scoring="rules")
    found = evaluate(parser, read_gold(shared / "data/wsj/wsj.dev.mrg")).figures()
    assert found["labelled_f1"] >= 79 and found["ties_median"] <= 3
    page = (checkout / "docs/accuracy.md").read_text(encoding="utf-8")
    assert found["labelled_f1"] > float(re.search(r"^\| nothing \| ([\d.]+) ", page, re.MULTILINE)[1]) - 0.5


def test_the_everyday_cases_hold(cases_held):
    held, _, report = cases_held("everyday", "--scoring", "rules")
    assert held >= 175, report
