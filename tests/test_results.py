"""Sentences and phrases, as a program sees them."""

import copy
import pickle

import pytest
from nltk import Tree

from rhframe import InputError, Node, Parser, Sentence
from rhframe.formats import ptb

TEXT = "Fog came.  The café’s owner (a sailor) tried to sell the\nboats that we had built."


@pytest.fixture(scope="module")
def sentence(parser):
    return parser.parse(TEXT)[1]


def test_text_and_offsets_agree_with_the_document(sentence):
    phrases = list(sentence.walk())
    assert [phrase.text for phrase in phrases if phrase.is_word] == [token.text for token in sentence.tokens]
    for phrase in phrases:
        assert TEXT[phrase.start_char : phrase.end_char] == phrase.text
        assert phrase.head in phrase.tokens and phrase.features == phrase.head.features
        assert all(child.parent == phrase for child in phrase.children)
    assert phrases[0].parent is None and len(set(phrases)) == len(phrases)


def test_clauses_and_noun_phrases_are_the_penn_brackets(sentence):
    tree = sentence.to_nltk()
    assert tree == Tree.fromstring(ptb.write(sentence))
    for label, phrases in (("S", sentence.clauses()), ("NP", sentence.noun_phrases())):
        sizes = [len(inner.leaves()) for inner in tree.subtrees() if inner.label() == label]
        assert [len(phrase.tokens) for phrase in phrases] == sizes and len(sizes) > 2


def test_nltk_trees_with_our_own_categories(parser):
    (sentence,) = parser.parse("Fog/NN came/VBD", "tagged")
    assert str(sentence.to_nltk(penn=False)) == "(ROOT (S (GNP (NP (NN Fog))) (VPFINS (FV (VBD came)))))"
    assert sentence.root.text == "Fog came"


@pytest.mark.parametrize("options", [{}, {"best": 3}, {"engine": "prules"}])
def test_round_trips(options):
    sentence = Parser(**options).parse(TEXT)[1]
    assert sentence.links
    for copied in (
        pickle.loads(pickle.dumps(sentence)),
        copy.deepcopy(sentence),
        Sentence.from_json(sentence.to_json()),
    ):
        assert copied.to_json() == sentence.to_json()
        assert [token.features for token in copied.tokens] == [token.features for token in sentence.tokens]


def test_a_pickled_phrase_keeps_its_place(sentence):
    phrase = sentence.noun_phrases()[-1]
    copied = pickle.loads(pickle.dumps(phrase))
    assert (copied.text, copied.fun, copied.parent.text) == (phrase.text, phrase.fun, phrase.parent.text)
    assert copied in copied.sentence.noun_phrases()


def test_a_deep_tree_survives_all_of_it(parser):
    sentence = parser.parse_tokens(["We", "try", *["to", "try"] * 200], ["PRP", "VBP", *["TO", "VB"] * 200])
    copied = Sentence.from_json(pickle.loads(pickle.dumps(sentence)).to_json())
    assert len(copied.find("VB")) == 200 and copied.to_json() == sentence.to_json()


def test_other_json_is_refused():
    with pytest.raises(InputError, match="version"):
        Sentence.from_json("{}")


def test_row_and_fields_are_pickled_and_never_shared() -> None:
    one, other = (Sentence("a", 0, 1, [], Node("ROOT", "", True, 0, 0, [])) for _ in range(2))
    one.row = 7
    one.fields["id"] = "x1"
    one, other = pickle.loads(pickle.dumps([one, other]))
    assert (one.row, one.fields) == (7, {"id": "x1"})
    assert (other.row, other.fields) == (None, {})
