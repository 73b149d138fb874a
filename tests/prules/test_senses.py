"""A word's semantic classes as its senses."""

import pickle

import pytest

from rhframe import Parser, Sentence
from rhframe.formats import tree


def senses(parser, text):
    return {token.text: token.sense for token in parser.parse(text)[0].tokens}


def pack(write_pack, name, text):
    folder = write_pack()
    (folder / name).parent.mkdir()
    (folder / name).write_text(text, encoding="utf-8")
    return Parser(packs=[folder], engine="prules")


@pytest.mark.parametrize(
    ("text", "word", "sense"),
    [
        ("The crane lifted the beam.", "crane", "noun.artifact"),
        ("The crane caught a frog.", "crane", "noun.animal"),
        ("The bass was too loud.", "bass", "noun.attribute"),
        ("We ate the bass.", "bass", "noun.food"),
        ("The crane caught a frog.", "The", ""),
    ],
)
def test_the_context_chooses_a_sense(prules, text, word, sense):
    assert senses(prules, text)[word] == sense


def test_a_local_preference_chooses_a_sense_together_with_its_attachment(prules, write_pack):
    text = "She swung the bat."
    preference = '[[local]]\nid = "x"\nhead = "lemma:swing"\ndep = "noun !artifact"\ncost = 20\n'
    assert senses(prules, text)["bat"] == "noun.animal"
    assert senses(pack(write_pack, "prules/mine.toml", preference), text)["bat"] == "noun.artifact"


def test_a_word_that_a_rule_gives_a_class_has_no_other(write_pack):
    parser = pack(write_pack, "shallow/mine.rules", "format 1\nword crane => +class:noun.person\n")
    (sentence,) = parser.parse("The crane caught a frog.")
    assert sentence.tokens[1].sense == "" and "class:noun.person" in sentence.tokens[1].features


def test_the_sense_is_shown_and_stored(prules, parser):
    (sentence,) = prules.parse("The crane caught a frog.")
    assert "crane = noun.animal" in tree.write(sentence) and "animal" in sentence.tokens[1].features
    for copy in (Sentence.from_json(sentence.to_json()), pickle.loads(pickle.dumps(sentence))):
        assert copy.tokens[1].sense == "noun.animal"
    assert "sense" not in parser.parse("The crane caught a frog.")[0].to_json()
