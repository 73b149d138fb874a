import pytest
from rhframe_english.prules.frames import make_frame

from rhframe import Parser
from rhframe.errors import GrammarError
from rhframe.plugins.registry import registry
from rhframe.prules.preferences import load_preferences
from rhframe.prules.semantics import Semantics
from rhframe.prules.senses import Sense
from rhframe.prules.states import StackTree
from rhframe.shallow.lattice import COST_UNIT, Entry


@pytest.fixture
def pack_with(write_pack):
    def write(preferences):
        folder = write_pack()
        (folder / "prules").mkdir()
        (folder / "prules" / "mine.toml").write_text(preferences, encoding="utf-8")
        return folder

    return write


def loaded(*packs):
    return load_preferences(registry().setup(packs).packs)


def sense(semantics, position, word, tag, features=""):
    frame = make_frame(Entry(word, tag, word, frozenset(features.split())))
    semantics.enrol(frame)
    return Sense(frame, position)


def attachment_cost(semantics, head_features):
    """What it costs to attach "on luck" to a verb."""
    head = sense(semantics, 0, "rely", "VB", f"verb {head_features}")
    noun = sense(semantics, 2, "luck", "NN", "noun")
    dependent = StackTree(noun, noun, None)
    dependent.marker = sense(semantics, 1, "on", "IN", "preposition").frame
    return semantics.local_cost(StackTree(head, head, None), dependent)


def test_a_head_draws_what_it_expects():
    semantics = Semantics(loaded())
    preferred, expected, other = (attachment_cost(semantics, f) for f in ("prefers:on", "prep:on", "prep:at"))
    assert preferred < expected < other == 0


@pytest.mark.parametrize(("head", "token"), [("verb", 1), ("noun", 3)])
def test_a_local_preference_of_a_pack_decides_an_attachment(pack_with, head, token):
    pack = pack_with(f'[[local]]\nid = "x"\nhead = "!{head}"\nmarker = "word:with"\ncost = 30\n')
    (sentence,) = Parser(packs=[pack], engine="prules").parse("She saw the man with the telescope.")
    assert sentence.tree.heads[6] == token


def test_a_contextual_preference_holds_only_within_its_reach(pack_with):
    text = '[[contextual]]\nid = "x"\nsense = "verb"\ncontext = "word:pond"\nwithin = 2\ncost = 3\n'
    semantics = Semantics(loaded(pack_with(text)))
    words = [[sense(semantics, 0, "pond", "NN", "noun")]]
    for at in (1, 2, 3):
        words.append([sense(semantics, at, "duck", "VB", "verb"), sense(semantics, at, "duck", "NN", "noun")])
    semantics.weigh_senses(words)
    costs = [[reading.cost / COST_UNIT for reading in senses] for senses in words[1:]]
    assert costs == [[3, 0], [3, 0], [0, 0]]


def test_the_search_reads_the_cheaper_sense(prules, read):
    engine = prules.pipeline.prules
    for dear, tag in ((0, "VB"), (1, "NN")):
        words = [senses[:1] for senses in read("They saw her duck")]
        words[3] = [sense(engine.semantics, 3, "duck", "NN"), sense(engine.semantics, 3, "duck", "VB")]
        words[3][dear].cost = 50 * COST_UNIT
        assert engine.search(words).next_reading().senses()[3].frame.entry.tag == tag


def test_a_pack_switches_a_preference_off_by_its_id(pack_with):
    pack = pack_with('[[local]]\nid = "expected-preposition"\ncost = 0\n')
    assert attachment_cost(Semantics(loaded(pack)), "prep:on") == 0


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[local]", "not valid TOML"),
        ("[local]", "only"),
        ("[[local]]\ncost = 1", "needs an id"),
        ('[[local]]\nid = "x"\ncost = 1\n' * 2, "new in its pack"),
        ('[[local]]\nid = "x"', "needs a cost"),
        ('[[local]]\nid = "x"\ncost = nan', "needs a cost"),
        ('[[local]]\nid = "x"\ncost = true', "needs a cost"),
        ('[[local]]\nid = "x"\ncost = 1\nhaed = "verb"', "Did you mean 'head'"),
        ('[[local]]\nid = "x"\ncost = 1\nhead = 3', "in quotes"),
        ('[[local]]\nid = "x"\ncost = 1\ndep = "word:May"', "lower case"),
        ('[[local]]\nid = "x"\ncost = 1\nside = "left"', "before, after"),
        ('[[contextual]]\nid = "x"\ncost = 1\nwithin = 0', "counts tokens"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(pack_with, text, message):
    with pytest.raises(GrammarError, match=f"mine.toml.*{message}"):
        loaded(pack_with(text))


def test_pack_check_reads_the_preferences(pack_with, run_rh):
    assert "needs a cost" in run_rh("pack", "check", pack_with('[[local]]\nid = "x"'), status=1).stderr
