"""What holds for every string."""

import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from nltk import Tree

from rhframe.formats import ptb

AWKWARD = [
    *"()[]{}\"'`“”’.,;:!?-—…/\\*_@#$%&<> \n\r\t\xa0\u200b\u200d\u0301\ufeff\x00\x85\u2028🚀🏽。",
    *["\n\n", "\n- ", "\n1. ", "n't", "'s", "http://", "a@b.c", "Dr.", "no.", "U.S.", "3.5", "-LRB-", ":-)"],
    *[" the ", " dog ", " and ", " barked", " The ", "A", "cannot", " in "],
]
texts = st.text() | st.lists(st.sampled_from(AWKWARD) | st.characters(), max_size=40).map("".join)
kinds = st.sampled_from(["text", "lines", "tokens"])


def visible(text):
    """Marks that combine with nothing have no place of their own."""
    return [c for c in text if not c.isspace() and unicodedata.category(c) not in ("Cc", "Cf", "Mn")]


@settings(derandomize=True, max_examples=1000, deadline=None, database=None)
@given(texts, kinds)
def test_tokens_slice_the_text_and_cover_it(parser, text, kind):
    segments = parser.segments(text, kind)
    tokens = [token for segment in segments for token in segment.tokens]
    assert all(token.text and text[token.start : token.end] == token.text for token in tokens)
    assert all(text[segment.start : segment.end] == segment.text for segment in segments)
    edges = [edge for token in tokens for edge in (token.start, token.end)]
    assert edges == sorted(edges)
    assert visible("".join(token.text for token in tokens)) == visible(text)


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(texts, kinds)
def test_the_leaves_are_the_tokens_and_nltk_reads_the_tree(parser, text, kind):
    for sentence in parser.parse(text, kind):
        assert not any("fault" in warning for warning in sentence.warnings)
        pending, starts = [sentence.tree], []
        while pending:
            node = pending.pop()
            pending += reversed(node.children)
            starts += [] if node.children else [node.start]
        assert starts == list(range(len(sentence.tokens)))
        assert len(Tree.fromstring(ptb.write(sentence)).leaves()) == len(sentence.tokens)


def test_hash_seeds_do_not_matter(run_rh):
    text = (
        "".join(AWKWARD)
        + "\n\nThe owner and her sons sold pears, plums and figs to shops in town with a van."
    )

    first, second = (run_rh("parse", "-f", "json", input=text, env={"PYTHONHASHSEED": seed}) for seed in "12")
    assert first.stdout == second.stdout != ""


@pytest.mark.slow
@pytest.mark.parametrize("name", ["reports", "text"])
def test_the_reported_cases_hold(cases_held, name):
    held, total, report = cases_held(name)
    assert held == total, report
