"""Patterns. NLTK's tgrep is the judge for the part of the notation that it shares."""

import random

import pytest
from nltk import ParentedTree, tgrep

from rhframe import InputError, find

TREE = """
(S* (NP|SUBJ (DT The) (JJ old) (NN* pilot))
    (VP*|HEAD (VBD* said) (SBAR|CCOMP (IN* that) (S|BODY (NP|SUBJ (PRP* we))
        (VP*|HEAD (VBD* had) (VP|VCOMP (VBN* lost)
            (NP|OBJ (NP*|HEAD (DT the) (NN* map)) (PP|NMOD (IN* of) (NP|PMOD (NNP* Oslo)))))))))
    (. .))
"""
SHARED = ["<", ">", "<<", ">>", "<,", ">,", "<-", ">-", "<2", ">2", "<:", ">:", "<<,", ">>,", "$", "$.", "$,"]
SHARED += ["$..", "$,,", ".", "..", ",", ",,"]
LABELS = ["S", "NP", "VP", "PP", "NN", "DT", "IN", "VBD", "/^V/", "NP|PP"]


@pytest.fixture(scope="module")
def sentence(sentence_from):
    return sentence_from(TREE)


def texts(sentence, pattern, **options):
    return [phrase.text for phrase in sentence.find(pattern, **options)]


def random_pattern(choose, depth=2):
    conditions = [
        f"{choose.choice(['', '', '!'])}{choose.choice(SHARED)} ({random_pattern(choose, depth - 1)})"
        for _ in range(choose.randint(depth - 1, depth) if depth else 0)
    ]
    return " ".join([choose.choice(LABELS), *conditions])


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_it_agrees_with_tgrep(sentence):
    choose, tree, matches = random.Random(9), ParentedTree.convert(sentence.to_nltk()), 0
    patterns = [
        f"{label} {operator} {other}" for operator in SHARED for label, other in (["NP", "VP"], ["NP"] * 2)
    ]
    for pattern in patterns + [random_pattern(choose) for _ in range(150)]:
        (theirs,) = tgrep.tgrep_nodes(pattern, [tree], search_leaves=False)
        assert texts(sentence, pattern) == [" ".join(node.leaves()) for node in theirs], pattern
        matches += bool(theirs)
    assert matches > 50


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("SUBJ", ["The old pilot", "we"]),
        ("NP-SBJ !<< pilot", ["we"]),
        ("NP-OBJ", ["the map of Oslo"]),
        ("fun:NMOD|PMOD", ["of Oslo", "Oslo"]),
        ("the", ["the"]),
        ("word:the", ["The", "the"]),
        ("/^o/i", ["old", "of", "Oslo"]),
        ('"."', ["."]),
        ("NP <<# map", ["the map of Oslo", "the map"]),
        ("VP <# lemma:lost", ["lost the map of Oslo"]),
        ("NN ># (__ > S)", ["pilot"]),
        ("NP [< JJ | < PRP]", ["The old pilot", "we"]),
        ("NP < DT & !< JJ", ["the map"]),
        ("NP < JJ | < NNP", ["The old pilot", "Oslo"]),
        ("!NP < NP-PMOD", ["of Oslo"]),
        ("S <+(VP) OBJ", ["we had lost the map of Oslo"]),
        ("DT .+(JJ) pilot", ["The"]),
    ],
)
def test_functions_words_heads_and_choices(sentence, pattern, expected):
    assert texts(sentence, pattern) == expected


def test_the_shape_follows_the_pattern_unless_it_is_given(parser):
    (sentence,) = parser.parse("The/DT sailors/NNS wanted/VBD to/TO leave/VB", "tagged")
    assert texts(sentence, "S < VP !< NP") == texts(sentence, "VPINF < TO") == ["to leave"]
    assert texts(sentence, "VPINF", penn=True) == texts(sentence, "/^VPI/") == []
    assert texts(sentence, "/^VPI/", penn=False) == ["to leave"]
    assert texts(sentence, "SUBJ <<# lemma:sailor <<# feature:person") == ["The sailors"]


def test_many_sentences(parser):
    found = find("NP-SBJ", parser.parse("The dog barked. The cat ran away."))
    assert [(phrase.text, phrase.start_char) for phrase in found] == [("The dog", 0), ("The cat", 16)]
    with pytest.raises(InputError, match="searches parsed sentences"):
        find("NP", "The dog barked.")


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        ("", "at its end"),
        ("NP <", "a label"),
        ("NP VP", "before 'VP'"),
        ("NP < (PP", "'\\)' is expected"),
        ("/(/", "regular expression is faulty"),
        ("lema:be", "Did you mean 'lemma'"),
        ("NP=x", "cannot be named"),
        ("(" * 99, "nest more than"),
    ],
)
def test_a_faulty_pattern_is_explained(sentence, pattern, cause):
    with pytest.raises(InputError, match=cause):
        sentence.find(pattern)


def test_any_pattern_is_read_or_refused(sentence):
    choose, read = random.Random(9), 0
    pieces = ["NP", " ", " ", *'<>$.,!|&()[]/"=:#+-1@\\', "word:", "__", "+(", " < NP"]
    for _ in range(3000):
        try:
            sentence.find("NP" + "".join(choose.choices(pieces, k=choose.randint(1, 6))))
            read += 1
        except InputError as error:
            assert str(error).startswith("The pattern cannot be read")
    assert 100 < read < 2900
