"""Patterns. NLTK's tgrep is the judge for the part of the notation that it shares."""

import pickle
import random

import pytest
from nltk import ParentedTree, tgrep

from rhframe import InputError, find
from rhframe.search.matching import Search
from rhframe.trees.treebank import parse_trees, read_treebank

TREE = """
(S* (NP|SUBJ (DT The) (JJ old) (NN* pilot))
    (VP*|HEAD (VBD* said) (SBAR|CCOMP (IN* that) (S|BODY (NP|SUBJ (PRP* we))
        (VP*|HEAD (VBD* had) (VP|VCOMP (VBN* lost)
            (NP|OBJ (NP*|HEAD (DT the) (NN* map)) (PP|NMOD (IN* of) (NP|PMOD (NNP* Oslo)))))))))
    (. .))
"""
SHARED = ["<", ">", "<<", ">>", "<,", ">,", "<-", ">-", "<2", ">2", "<:", ">:", "<<,", ">>,", "$", "$.", "$,"]
SHARED += ["$..", "$,,", ".", "..", ",", ",,"]
LABELS = ["S", "NP", "VP", "PP", "NN", "DT", "IN", "VBD", "/^V[BP]/", "NP|PP"]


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
        ("/^NP-SBJ/", ["The old pilot", "we"]),
        ("/D$/ !< __ | < said", ["said"]),
        ("@JJ|@PRP", ["old", "we"]),
        ("NP <<< Oslo !<<< map", ["Oslo"]),
        ("NP <<<2 old | <<<-3 map", ["The old pilot", "the map of Oslo"]),
        ("NP < DT ?< JJ", ["The old pilot", "the map"]),
        ("PRP : NNP", ["we"]),
        ("PRP : NNPS", []),
        ("NP <... { DT ; NN < map }", ["the map"]),
        ("/^N/ <= NNP", ["Oslo", "Oslo"]),
        ("DT$JJ", ["The"]),
        ("(JJ) | (PRP > NP)", ["old", "we"]),
        ("NP <, __=only <- =only", ["we", "Oslo"]),
        ("/P/=a <, ~a", ["the map of Oslo"]),
        ("/^(.)P$/#1%x <, /^(.)[BN]/#1%x !<< map", ["Oslo"]),
        ("S > _ROOT_", ["The old pilot said that we had lost the map of Oslo ."]),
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


def test_each_bracket_of_a_unary_chain_is_a_match(parser):
    (sentence,) = parser.parse("We/PRP wanted/VBD to/TO leave/VB", "tagged")
    both = sentence.find("S|VP")
    assert len(both) == len(sentence.find("S")) + len(sentence.find("VP")) == 5
    clause, phrase = pickle.loads(pickle.dumps(both[2:4]))
    assert clause.to_penn() == f"(S {phrase.to_penn()})" == "(S (VP (TO to) (VP (VB leave))))"
    assert (phrase.penn, phrase.to_nltk().label()) == (("VP",), "VP")


def test_a_word_with_a_hyphen_is_a_word(parser):
    assert texts(parser.parse_tokens(["US-UK", "talks", "failed"]), "US-UK") == ["US-UK"]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_real_trees_agree_with_tgrep(parser, shared):
    """Parses, with their unary chains, and a treebank as it is, with its function tags and traces."""
    golds = read_treebank(shared / "data/wsj/wsj.dev.mrg")[:12]
    choose, matches = random.Random(18), 0
    patterns = [random_pattern(choose) for _ in range(40)] + [
        "S|VP",
        "/-SBJ/ < /^NN/",
        "S < NP-SBJ",
        "S <: VP",
    ]
    sentences = list(parser.pipe_tokens(gold.words() for gold in golds))
    trees = [ParentedTree.convert(sentence.to_nltk()) for sentence in sentences] + list(map(as_nltk, golds))
    for pattern in patterns:
        search = Search(pattern, penn=True)
        ours = [*map(search.matches, sentences), *map(search.treebank_matches, golds)]
        pairs = list(zip(ours, tgrep.tgrep_nodes(pattern, trees, search_leaves=False), strict=True))
        # In a parse, a function is no part of the label that NLTK sees.
        for found, theirs in pairs[len(golds) if "SBJ" in pattern else 0 :]:
            assert [(match.label, len(match.phrase.tokens)) for match in found] == [
                (node.label(), len(node.leaves())) for node in theirs
            ], pattern
            matches += len(theirs)
    assert matches > 500


def as_nltk(tree):
    children = [tree.word] if tree.word is not None else list(map(as_nltk, tree.children))
    return ParentedTree(tree.label or "ROOT", children)


def test_a_treebank_has_basic_categories_and_indices_but_no_heads():
    (tree,) = parse_trees(
        "(SBAR (WHNP-1 (WP who)) (S (NP-SBJ-2 (-NONE- *T*-1)) (VP (VBD left) (NP-TMP (NN today)))))"
    )

    def labels(pattern):
        return [match.label for match in Search(pattern).treebank_matches(tree)]

    assert labels("NP") == labels("ROOT") == [] and labels("@NP") == ["NP-SBJ-2", "NP-TMP"]
    assert labels("TMP") == labels("NP-TMP") == ["NP-TMP"]
    assert labels(r"@SBAR < /^WH.*-(\d+)$/#1%i << /^\*T\*-(\d+)$/#1%i") == ["SBAR"]
    assert labels(r"/-(\d+)$/#1%i << /^\*T\*-(\d+)$/#1%i") == []
    with pytest.raises(InputError, match="marks no heads"):
        labels("VP <# VBD")


def test_a_pattern_that_would_run_for_minutes_is_stopped(parser):
    sentence = parser.parse_tokens(["a" * 60 + "!", "sank"])
    with pytest.raises(InputError, match="takes too long"):
        sentence.find("/^(a|aa|a?a)+$/")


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
        ("NP < =x", "no node is named 'x'"),
        ("NP >>> VP", "there is no relation >>>"),
        ("/NP/#1%x", "has no group 1"),
        ("/(a{999}){999}/", "too large"),
        ("NP-TMP", "no function tag TMP"),
        ("/-(SBJ|LOC)/", "no function tag LOC"),
        ("NP < -NONE-", "no empty elements"),
        ("(" * 99, "nest more than"),
    ],
)
def test_a_faulty_pattern_is_explained(sentence, pattern, cause):
    with pytest.raises(InputError, match=cause):
        sentence.find(pattern)


def test_any_pattern_is_read_or_refused(sentence):
    choose, read = random.Random(9), 0
    pieces = ["NP", " ", " ", *'<>$.,!|&()[]/"=:#+-1@\\?~%{};', "word:", "__", "+(", " < NP"]
    for _ in range(3000):
        try:
            sentence.find("NP" + "".join(choose.choices(pieces, k=choose.randint(1, 6))))
            read += 1
        except InputError as error:
            assert str(error).startswith("The pattern cannot be read")
    assert 100 < read < 2900
