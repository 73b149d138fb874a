import json
import pickle

import nltk
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from rhframe.formats import jsonl, ptb, tree
from rhframe.formats.plugin import rh_formats
from rhframe.results import Reading
from rhframe.trees.treebank import parse_trees

WORDS = st.lists(st.text(min_size=1, max_size=5), min_size=1, max_size=5)


def test_tree_shows_categories_functions_heads_and_scores(park):
    assert tree.write(park).splitlines() == [
        "# We toured the park in Oslo .",
        "# score +1",
        "ROOT",
        "  S*",
        "    NP SUBJ  We/PRP*",
        "    VP*",
        "      toured/VBD*",
        "      NP OBJ",
        "        NP*  the/DT park/NN*",
        "        PP NMOD (+1 place-on-landmark)",
        "          in/IN*",
        "          NP PMOD  Oslo/NNP*",
        "    ./.",
        "",
    ]


def test_tree_numbers_the_readings_and_says_what_is_doubtful(ambiguous):
    ambiguous.complete, ambiguous.ties = False, 3
    notes = [line for line in tree.write(ambiguous).splitlines() if line.startswith("# reading")]
    assert notes == ["# reading 1 of 2, score +1, 3 tied parses, no full parse", "# reading 2 of 2, score 0"]


def test_tree_passes_no_control_character_to_the_terminal(chain_of):
    assert "\x1b" not in tree.write(chain_of(["\x1b[2J"]))


def test_ptb_writes_penn_labels_and_splices_nodes_without_one(sentence_from):
    sentence = sentence_from("(GNP (CHUNK (DT a) (NN dog)))")
    phrase = sentence.tree.children[0]
    sentence.tree.penn, phrase.penn, phrase.children[0].penn = ("ROOT", "FRAG"), ("S", "NP"), ()
    assert ptb.write(sentence) == "(ROOT (FRAG (S (NP (DT a) (NN dog)))))\n"


def test_ptb_has_a_line_for_each_distinct_reading(ambiguous):
    ambiguous.alternatives.append(Reading(ambiguous.tree, 0, []))
    first, second = ptb.write(ambiguous).splitlines()
    assert "(NP (NP (DT the) (NN park)) (PP" in first
    assert "(VBD toured) (NP (DT the) (NN park)) (PP" in second


@pytest.mark.parametrize(
    ("word", "leaf"), [("(", "-LRB-"), ("form(s)", "form-LRB-s-RRB-"), ("{", "-LCB-"), ("10\xa0kg", "10_kg")]
)
def test_ptb_escapes(chain_of, word, leaf):
    assert f"(NN {leaf})" in ptb.write(chain_of([word]))


@settings(max_examples=60, derandomize=True, deadline=None)
@given(words=WORDS)
@example(words=["a b", "\\", ":\\", "\x1c", "\u2028", "(", ")(", "\x85"])
def test_every_token_is_one_leaf(chain_of, words):
    (line,) = ptb.write(chain_of(words)).splitlines()
    assert len(nltk.Tree.fromstring(line).leaves()) == len(words)
    assert len(next(parse_trees(line)).leaves()) == len(words)


def test_json_follows_the_contract(sentence_from):
    word = {
        "cat": "UH",
        "fun": "",
        "head": True,
        "score": -1,
        "start": 0,
        "end": 1,
        "rule": "r",
        "children": [],
    }
    root = {"cat": "ROOT", "fun": "", "head": True, "score": 0, "start": 0, "end": 1, "penn": ["ROOT"]}
    assert json.loads(jsonl.write(sentence_from("(UH*||-1|r Oh)"))) == {
        "version": 1,
        "text": "Oh",
        "start": 0,
        "end": 2,
        "complete": True,
        "score": 0,
        "ties": 1,
        "tokens": [{"text": "Oh", "start": 0, "end": 2, "tag": "UH", "lemma": "oh"}],
        "tree": root | {"children": [word]},
    }


@settings(max_examples=40, derandomize=True, deadline=None)
@given(words=WORDS)
@example(words=["\u2028", '"\\', "🚀", "\udc80"])
def test_json_is_one_line_and_keeps_every_character(chain_of, words):
    (line,) = jsonl.write(chain_of(words)).splitlines()
    assert [token["text"] for token in json.loads(line)["tokens"]] == words


@pytest.mark.parametrize("form", rh_formats(), ids=lambda form: form.name)
def test_every_format_takes_a_deep_tree_and_can_go_to_a_worker(form, chain_of):
    sentence = chain_of([f"w{number}" for number in range(500)])
    sentence.tokens[0].tag = "VB"  # csv has rows only for verbs
    assert "w499" in pickle.loads(pickle.dumps(form)).write(sentence)


@pytest.mark.parametrize(
    "form", [form for form in rh_formats() if form.name != "csv"], ids=lambda form: form.name
)
def test_every_format_of_trees_shows_alternatives(form, ambiguous):
    both = form.write(ambiguous)
    ambiguous.alternatives = []
    mark = "PMOD" if form.name == "json" else "Oslo"
    assert both.count(mark) > form.write(ambiguous).count(mark)
