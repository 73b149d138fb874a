"""`--format conllu`, read back with the `conllu` library."""

import random

import conllu
import pytest
from rhframe_english.ud.conllu import write
from rhframe_english.ud.scoring import score

from rhframe import Parser, Sentence
from rhframe.trees.conllu import read_conllu

# Each word with its tag, then its head and its relation.
TREES = [
    "The/DT:3:det old/JJ:3:amod boat/NN:6:nsubj:pass has/VBZ:6:aux been/VBN:6:aux:pass sold/VBN:0:root",
    "She/PRP:4:nsubj is/VBZ:4:cop a/DT:4:det pilot/NN:0:root ./.:4:punct",
    "There/EX:2:expl is/VBZ:0:root a/DT:4:det leak/NN:2:nsubj",
    "We/PRP:2:nsubj gave/VBD:0:root her/PRP:2:iobj the/DT:5:det map/NN:2:obj",
    "He/PRP:2:nsubj said/VBD:0:root that/IN:5:mark it/PRP:5:nsubj sank/VBD:2:ccomp",
    "The/DT:2:det mate/NN:4:nmod:poss 's/POS:2:case dog/NN:5:nsubj slept/VBD:0:root",
    "They/PRP:2:nsubj sailed/VBD:0:root to/TO:4:case Oslo/NNP:2:obl",
    "I/PRP:2:nsubj like/VBP:0:root tea/NN:2:obj and/CC:5:cc rum/NN:3:conj",
    "What/WP:4:obj did/VBD:4:aux she/PRP:4:nsubj buy/VB:0:root ?/.:4:punct",
    "If/IN:3:mark it/PRP:3:nsubj rains/VBZ:6:advcl ,/,:3:punct we/PRP:6:nsubj wait/VBP:0:root",
    "It/PRP:3:expl is/VBZ:3:cop hard/JJ:0:root to/TO:5:mark steer/VB:3:csubj",
    "He/PRP:2:nsubj taught/VBD:0:root chemistry/NN:2:obj",
    "He/PRP:2:nsubj taught/VBD:0:root them/PRP:2:iobj",
    "She/PRP:2:nsubj told/VBD:0:root a/DT:4:det story/NN:2:obj",
    "It/PRP:3:nsubj was/VBD:3:cop dark/JJ:0:root when/WRB:6:advmod we/PRP:6:nsubj left/VBD:3:advcl",
    "We/PRP:2:nsubj left/VBD:0:root on/IN:5:case May/NNP:5:nmod:unmarked 4/CD:2:obl ,/,:5:punct "
    "1990/CD:5:nmod:unmarked",
    "I/PRP:2:nsubj wonder/VBP:0:root if/IN:5:mark it/PRP:5:nsubj sank/VBD:2:ccomp",
    "Mr./NNP:2:nmod:desc John/NNP:4:nsubj Smith/NNP:2:flat left/VBD:0:root",
]
AWKWARD = (
    "the a of and or , . ( ) `` '' - / 's who that which to be is was not 5 $ _ # | it sold boat in order"
)


def checked(text):
    """The one sentence in a text, after checking that it is a tree with a connected enhanced graph."""
    (rows,) = conllu.parse(text)
    assert all(line.count("\t") == 9 for line in text.splitlines() if line and line[0] != "#")
    assert [row["id"] for row in rows] == list(range(1, len(rows) + 1))
    assert [row["head"] for row in rows if row["deprel"] == "root"] == [0]
    assert [row["head"] for row in rows].count(0) == 1
    for edges in ([(r["head"], r["id"]) for r in rows], [(h, r["id"]) for r in rows for _, h in r["deps"]]):
        assert all(0 <= head <= len(rows) and head != word for head, word in edges)
        reached = {0}
        while more := {word for head, word in edges if head in reached} - reached:
            reached |= more
        assert len(reached) == len(rows) + 1, text
    return rows


def rows_of(parser, tagged):
    (sentence,) = parser.parse(tagged, "tagged")
    return checked(write(sentence))


@pytest.mark.parametrize("tree", TREES)
def test_heads_and_relations(parser, tree):
    items = [item.split(":", 1) for item in tree.split()]
    rows = rows_of(parser, " ".join(word for word, _ in items))
    assert [f"{row['head']}:{row['deprel']}" for row in rows] == [arc for _, arc in items]


def test_lemmas_tags_and_features(parser):
    they, were, sold = rows_of(parser, "They/PRP were/VBD sold/VBN")
    assert [(row["lemma"], row["upos"], row["xpos"]) for row in (they, were, sold)] == [
        ("they", "PRON", "PRP"),
        ("be", "AUX", "VBD"),
        ("sell", "VERB", "VBN"),
    ]
    assert they["feats"] == {"Case": "Nom", "Number": "Plur", "Person": "3", "PronType": "Prs"}
    assert were["feats"] == {
        "Mood": "Ind",
        "Number": "Plur",
        "Person": "3",
        "Tense": "Past",
        "VerbForm": "Fin",
    }
    assert sold["feats"] == {"Tense": "Past", "VerbForm": "Part", "Voice": "Pass"}


@pytest.mark.parametrize(
    ("tagged", "word", "deps"),
    [
        ("She/PRP tried/VBD to/TO leave/VB", 1, [("nsubj", 2), ("nsubj:xsubj", 4)]),
        ("We/PRP want/VBP him/PRP to/TO leave/VB", 3, [("obj", 2), ("nsubj:xsubj", 5)]),
        ("We/PRP sold/VBD boats/NNS which/WDT she/PRP built/VBD", 3, [("obj", 2), ("obj", 6)]),
        ("We/PRP sold/VBD boats/NNS which/WDT she/PRP built/VBD", 4, [("ref", 3)]),
        ("She/PRP washed/VBD it/PRP and/CC dried/VBD it/PRP", 1, [("nsubj", 2), ("nsubj", 5)]),
        ("They/PRP sailed/VBD to/TO Oslo/NNP", 4, [("obl:to", 2)]),
    ],
)
def test_links_are_in_the_deps_column(parser, tagged, word, deps):
    assert rows_of(parser, tagged)[word - 1]["deps"] == deps


def test_the_text_line_agrees_with_the_forms(parser):
    (sentence,) = parser.parse("She didn't  pay\nthe (old) pilot.")
    rows = checked(write(sentence))
    spaced = "".join(row["form"] + ("" if row["misc"] else " ") for row in rows)
    assert rows.metadata["text"] == spaced.strip() == "She didn't pay the (old) pilot."


def test_a_stored_sentence_gives_the_same_rows(parser):
    (sentence,) = parser.parse("The pilot who guided us wanted to be paid.")
    assert write(Sentence.from_json(sentence.to_json())) == write(sentence)


def test_readings_are_numbered_and_distinct():
    (sentence,) = Parser(best=4).parse("She saw the man on the hill with a telescope.")
    readings = [checked(block + "\n\n") for block in write(sentence).strip().split("\n\n")]
    assert [rows.metadata["reading"] for rows in readings] == [str(n + 1) for n in range(len(readings))]
    assert len({tuple((r["head"], r["deprel"]) for r in rows) for rows in readings}) == len(readings) > 1


@pytest.mark.parametrize("engine", ["overlay", "prules"])
def test_any_words_give_one_tree(engine):
    choose = random.Random(9)
    given = [choose.choices(AWKWARD.split(), k=choose.randint(1, 12)) for _ in range(200)]
    given += [["a\tb", "c\nd", "e f"], ["the", *["boat", "that", "sank"] * 20], ["to", "try"] * 40]
    for words, sentence in zip(given, Parser(engine=engine).pipe_tokens(given), strict=True):
        assert len(checked(write(sentence))) == len(words)


@pytest.mark.slow
def test_the_web_treebank(shared, parser):
    golds = read_conllu(shared / "data/open/ewt.dev.conllu")
    sentences = list(parser.pipe_tokens(gold.words for gold in golds))
    for gold, sentence in zip(golds, sentences, strict=True):
        assert [row["form"] for row in checked(write(sentence))] == gold.words
    scores = score(golds, sentences)
    assert len(golds) == 2001
    assert scores.percent(scores.attached) >= 89 and scores.percent(scores.labelled) >= 86.5
    assert scores.words.uas >= 80 and scores.words.las >= 73
