from pathlib import Path

import pytest
import rhframe_general
from hypothesis import given, settings
from hypothesis import strategies as st
from rhframe_english.joins import JOINS
from rhframe_english.shallow.labeller import analyse
from rhframe_english.shallow.labels import SKIPPED
from rhframe_english.shallow.parser import MODEL_FILE, load, load_model
from rhframe_english.shallow.training import fine_tune

from rhframe.errors import SetupError
from rhframe.results import Token
from rhframe.shallow.network import Dropout
from rhframe.specs import Pack
from rhframe.text.segment import Segment
from rhframe.trees.treebank import parse_trees, read_treebank

GENERAL = Pack("general", Path(rhframe_general.__file__).parent)


@pytest.fixture(scope="module")
def shallow():
    return load([GENERAL])


def segment(words):
    """From words, or from a string of them; `word|TAG` gives a tag."""
    tokens, at = [], 0
    for item in words.split() if isinstance(words, str) else words:
        word, _, tag = item.partition("|")
        tokens.append(Token(word, at, at + len(word), tag))
        at += len(word) + 1
    return Segment(" ".join(token.text for token in tokens), 0, at, tokens)


def lattice_of(shallow, words):
    return shallow.lattices([segment(words)])[0]


def best(lattice):
    return [(chunk.cat, chunk.start, chunk.end) for chunk in lattice.chunks if chunk.excess_cost == 0]


def tags(lattice):
    return [entry.tag for entry in lattice.entries]


def contents(lattice):
    chunks = [(c.cat, c.start, c.end, c.head, c.entry.tag, c.cost, c.excess_cost) for c in lattice.chunks]
    return tags(lattice), chunks, lattice.inner, lattice.joins


def with_rules(folder, rules):
    (folder / "shallow").mkdir()
    (folder / "shallow" / "own.rules").write_text(f"format 1\n{rules}\n")
    return load([GENERAL, Pack("own", folder)])


def test_tags_chunks_heads_and_joins(shallow):
    lattice = lattice_of(shallow, "My sister 's old dog has slept in the barn .")
    assert tags(lattice) == ["PRP$", "NN", "POS", "JJ", "NN", "VBZ", "VBN", "IN", "DT", "NN", "."]
    assert best(lattice) == [("NP", 0, 5), ("FV", 5, 6), ("PV", 6, 7), ("P", 7, 8), ("NP", 8, 10)]
    assert lattice.chunks[0].entry.word == "dog"
    assert lattice.inner == [("NP", 0, 3)]
    rows = [lattice.joins[at * JOINS.width :][: len(JOINS.parents)] for at in (0, 1, 5, 6, 8)]
    assert [JOINS.parents[row.index(min(row))] for row in rows] == ["S", "", "S", "VP", "PP"]


def test_an_amount_is_an_inner_phrase(shallow):
    assert ("QP", 2, 5) in lattice_of(shallow, "We invited more than 40 people .").inner


def test_a_runner_up_has_a_head_of_its_own_category(shallow):
    lattice = lattice_of(shallow, "The horse raced past the barn")
    readings = {(chunk.cat, chunk.entry.tag) for chunk in lattice.chunks if chunk.start == 2}
    assert {("FV", "VBD"), ("PV", "VBN")} <= readings


def test_straight_quotes_open_and_close(shallow):
    lattice = lattice_of(shallow, 'She called it " odd " and " new " today .')
    assert [tag for tag in tags(lattice) if tag in SKIPPED] == ["``", "''", "``", "''", "."]


def test_given_tags_and_lemmas_are_kept_and_steer_the_chunks(shallow):
    sentence = segment("Time|VB flies|NNS like|IN me|ODD :-)|NFP")
    sentence.tokens[1].lemma = "insect"
    (lattice,) = shallow.lattices([sentence])
    assert tags(lattice) == ["VB", "NNS", "IN", "ODD", "NFP"]
    assert lattice.entries[1].lemma == "insect"
    assert best(lattice) == [("IV", 0, 1), ("NP", 1, 2), ("P", 2, 3), ("NP", 3, 4)]


def test_a_backend_s_entities_and_chunks_are_advice(shallow):
    sentence = segment("Zorblat opened the door .")
    sentence.entities = [("person", 0, 1), ("place", 7, 9)]
    sentence.chunks = [("NP", 0, 2), ("NP", 4, 5), ("VP", 1, 2), ("NP", 3, 9)]
    (lattice,) = shallow.lattices([sentence])
    assert "person" in lattice.chunks[0].entry.features
    assert best(lattice) == [("NP", 0, 1), ("FV", 1, 2), ("NP", 2, 4)]
    assert ("NP", 0, 2) in [(chunk.cat, chunk.start, chunk.end) for chunk in lattice.chunks]


def test_a_tag_rule_beats_the_network_and_the_chunks_follow(shallow, tmp_path):
    words = "The board approved the tax cuts ."
    assert tags(lattice_of(shallow, words))[5] == "NNS"
    lattice = lattice_of(with_rules(tmp_path, "tag tax [ cuts ] => VBZ"), words)
    assert tags(lattice)[5] == "VBZ"
    assert best(lattice)[-1] == ("FV", 5, 6)


WORDS = ["the", "dog", "runs", "'s", "and", "of", "New", "York", ",", '"', "(", ")", "-", "3", "%", "to|TO"]
SENTENCES = st.lists(
    st.lists(st.sampled_from(WORDS) | st.text(min_size=1, max_size=4), max_size=25), max_size=4
)


@settings(derandomize=True, max_examples=40, deadline=None)
@given(SENTENCES)
def test_any_tokens_give_a_sound_lattice_whatever_the_batch(shallow, sentences):
    segments = [segment(words) for words in sentences]
    for sentence, lattice in zip(segments, shallow.lattices(segments), strict=True):
        assert contents(lattice) == contents(shallow.lattices([sentence])[0])
        assert len(lattice.joins) == JOINS.width * len(sentence.tokens)
        words = [at for at, skipped in enumerate(lattice.skipped) if not skipped]
        assert [at for _, start, end in best(lattice) for at in range(start, end) if at in words] == words
        assert all({c.start, c.end - 1, c.head} <= set(words) for c in lattice.chunks)
        assert not any(a < c < b < d for _, a, b in lattice.inner for _, c, d in lattice.inner)


def test_dropout_is_seeded(shallow):
    noisy = [
        contents(lattice_of(load([GENERAL], Dropout(0.2, seed)), "The dog barked .")) for seed in (1, 1, 2)
    ]
    assert noisy[0] == noisy[1] != noisy[2]


def test_a_fine_tuned_model_in_a_pack_is_used_and_has_not_forgotten(shallow, tmp_path):
    trees = list(parse_trees("(ROOT (S (NP (PRP We)) (VP (VBD left) (NP (FW blickets))) (. .)))\n" * 120))
    fine_tune(load_model([GENERAL]), trees).save(tmp_path / MODEL_FILE)
    tuned = load([GENERAL, Pack("own", tmp_path)])
    assert [tags(lattice_of(one, "We left blickets ."))[2] for one in (shallow, tuned)] == ["NNS", "FW"]
    assert tags(lattice_of(tuned, "The dog is in the barn .")) == ["DT", "NN", "VBZ", "IN", "DT", "NN", "."]


def test_a_missing_model_is_reported(tmp_path):
    with pytest.raises(SetupError, match=r"chunker\.npz"):
        load([Pack("general", tmp_path)])


def test_accuracy_on_masc(shallow, shared):
    gold = [analyse(tree) for tree in read_treebank(shared / "data/open/masc.dev.mrg")]
    lattices = shallow.lattices([segment(analysis.words) for analysis in gold])
    pairs = [pair for a, b in zip(gold, lattices, strict=True) for pair in zip(a.tags, tags(b), strict=True)]
    right = [want == got for want, got in pairs if want not in SKIPPED]
    found = sum(len(set(a.chunks) & set(best(b))) for a, b in zip(gold, lattices, strict=True))
    assert sum(right) / len(right) > 0.945
    assert found / sum(len(analysis.chunks) for analysis in gold) > 0.91
