import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rhframe.base import limits
from rhframe.text.passages import PAUSE, batches

PIECES = ["word", "Dr.", "end.", "why?", '"', "1.", " ", " ", "\n", "\r\n", "\r", "\n\n"]


def in_blocks(text, size):
    return [text[start : start + size] for start in range(0, len(text), size)]


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.lists(st.sampled_from(PIECES)).map("".join), st.integers(1, 9), st.sampled_from(["text", "lines"]))
def test_the_cuts_do_not_depend_on_how_the_text_arrives(parser, text, size, kind):
    whole = list(parser.cutter(kind).cut(in_blocks(text, 10_000)))
    assert list(parser.cutter(kind).cut(in_blocks(text, size))) == whole
    assert all(text.startswith(passage.text, passage.start) for passage in whole)
    assert "".join("".join(passage.text for passage in whole).split()) == "".join(text.split())


@pytest.mark.parametrize("unit", ["It rained on Mr. Roe. ", "no stop at all\n", "e.g. ", ". ", "语言。"])
def test_text_without_paragraphs_still_comes_in_small_passages(parser, unit):
    text = unit * (300_000 // len(unit))
    passages = list(parser.cutter("text").cut([text]))
    assert passages == list(parser.cutter("text").cut(in_blocks(text, 7001)))
    assert len(passages) < 25
    assert max(len(passage.text) for passage in passages) <= 30_000
    assert all(passage.text.strip().endswith(unit.strip()) for passage in passages if passage.text)


@pytest.mark.parametrize("kind", ["text", "lines"])
@pytest.mark.parametrize("size", [7001, 10**6])
def test_only_the_endless_line_is_refused(parser, kind, size):
    text = "Before.\n" + "x " * limits.PASSAGE_CHARACTERS + "\nAfter."
    before, refused, after, _ = parser.cutter(kind).cut(in_blocks(text, size))
    assert (before.text, after.text, after.start, after.line) == ("Before.", "After.", len(text) - 6, 3)
    assert refused.line == 2
    assert "200,000" in refused.fault


def test_a_pause_sends_on_the_finished_sentences_only(parser):
    passages = parser.cutter("text").cut(["It rained.\nWe met Dr.\n", "", "Roe.\n"])
    assert [[passage.text for passage in batch] for batch in batches(passages)] == [
        ["It rained."],
        [],
        ["We met Dr.\nRoe.", ""],
    ]
    assert list(batches([PAUSE])) == [[]]
