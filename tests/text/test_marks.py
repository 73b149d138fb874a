"""Marks stay in the tokens, and the parser sees through them."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rhframe import Correction, Parser, Sentence
from rhframe.formats import ptb

PLAIN = "The critic disagreed with the well-known pilot. He sold the boat."
MARKED = [
    "The critic disagreed with the well-known pilot.[2][3] He sold the boat.[citation needed]",
    "The critic[a] disagreed with the well-known pilot. [12] He sold the boat.[^1]",
    "The critic¹ disagreed with the well-known pilot.²³ He sold the boat†.",
    "The **critic disagreed** with *the well-known pilot*. _He sold the ~~boat~~._",
    "The critic dis-\nagreed with the well-\r\nknown pi\xad\nlot. He sold the boat.",
    "> > The critic dis-\n> > agreed with the\n> > well-known pilot.\n>\n> He sold the boat.",
    "## The critic disagreed with the well-known pilot. ##\nHe sold the boat.",
]


def outline(node):
    kept = [child for child in node.children if child.cat != "NFP" and child.fun != "GOESWITH"]
    return node.cat, node.fun, [outline(child) for child in kept if child.cat != node.cat or child.children]


def links(sentence):
    return [(sentence.tokens[link.head].lemma, sentence.tokens[link.word].lemma) for link in sentence.links]


@pytest.mark.parametrize("text", MARKED)
def test_the_tree_is_that_of_the_plain_text(parser, text):
    sentences = parser.parse(text)
    assert [outline(s.tree) for s in sentences] == [outline(s.tree) for s in parser.parse(PLAIN)]
    tokens = [token for sentence in sentences for token in sentence.tokens]
    assert "".join(text[token.start : token.end] for token in tokens) == "".join(text.split())
    assert "disagree" in [token.lemma for token in tokens]


@pytest.mark.parametrize(
    "text",
    [
        "It is 2 * 3 km² or 10³.",
        "Call my_long_name or _id.",
        "> 5 mg was given.",
        "As in [3], pre-\nand post-war.",
    ],
)
def test_what_only_looks_like_a_mark_is_parsed(parser, text):
    assert [segment.plain for segment in parser.segments(text)] == [None]


def test_given_tokens_are_all_parsed(parser):
    assert parser.segments("> It *sank* [2]", "tokens")[0].plain is None


def test_emphasis_stays_balanced_in_a_phrase(parser):
    (sentence,) = parser.parse("The **old pilot** sold *the boat*.")
    assert [phrase.text for phrase in sentence.noun_phrases()] == ["The **old pilot**", "the boat"]


@pytest.mark.parametrize("options", [{"best": 3}, {"engine": "prules"}])
def test_links_readings_and_dependencies_follow_the_tokens(options):
    parser = Parser(**options)
    (plain,), (marked,) = map(parser.parse, ["The boat was sold in May.", "> The *boat*[1] was sold in May."])
    assert links(marked) == links(plain)
    assert all(len(r.tags) == r.tree.end == len(marked.tokens) for r in marked.alternatives)
    assert len(getattr(marked.tree, "heads", marked.tokens)) == len(marked.tokens)


@pytest.mark.parametrize("quoted", ["We saw a man with a hat.", "We saw a *man* with a hat.[1]"])
def test_a_correction_may_quote_the_marks_or_not(quoted):
    parser = Parser(corrections=[Correction.tag(quoted, "hat", "NNP")])
    (sentence,) = parser.parse("We saw a *man* with a hat.[1]")
    assert "(NNP hat)" in ptb.write(sentence) and sentence.text.endswith("[1]")
    assert "NNP" in str(parser.explain("We saw a *man* with a hat.[1]")[0])


PIECES = [
    "*",
    "**",
    "_",
    "[1]",
    "²",
    "\n> ",
    "\n# ",
    "-\n",
    "\xad\n",
    "\n",
    " ",
    ".",
    " The dog",
    " sank",
    "s",
    '"',
]


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(st.lists(st.sampled_from(PIECES), max_size=16).map("".join))
def test_any_marks_leave_a_sound_tree_over_all_the_text(parser, text):
    sentences = parser.parse(text)
    found = "".join(text[token.start : token.end] for sentence in sentences for token in sentence.tokens)
    assert found.replace("\xad", "") == "".join(text.split()).replace("\xad", "")
    for sentence in sentences:
        # Reading a stored tree checks that each phrase's children cover it in order.
        assert ptb.write(Sentence.from_json(sentence.to_json())) == ptb.write(sentence)


def test_a_long_list_gets_a_full_parse(parser):
    things = ["apples", "red pears", "nails", "ropes", "old maps", "lamps", "books"]
    items = [things[number * 3 % len(things)] for number in range(60)]
    (sentence,) = parser.parse(f"We bought {', '.join(items)} and bread.")
    assert sentence.complete and not sentence.warnings
    found = [phrase.text for phrase in Sentence.from_json(sentence.to_json()).walk()]
    assert found.count("red pears") >= items.count("red pears")
    assert ptb.write(parser.explain(sentence.text)[0].sentence) == ptb.write(sentence)


def test_a_long_sentence_with_no_full_parse_gets_a_warning(parser):
    sentence = parser.parse_tokens(["of", "the", ")", "and"] * 16)
    assert not sentence.complete and sentence.warnings
