"""The analyzers that only `rules` scoring runs."""

import pytest

from rhframe import Parser


@pytest.fixture(scope="module")
def locate():
    parser = Parser(scoring="rules")

    def run(text):
        (lattice,) = parser.pipeline.shallow.lattices(parser.segments(text))
        return parser.pipeline.locate(lattice)

    return run


@pytest.mark.parametrize(
    ("text", "mark", "words"),
    [
        ("We know the owner of the ferry left.", "before-subject", "we the the"),
        ("The pilot often sleeps aboard.", "before-finite", "often sleeps"),
        ("The pilot sold the boat.", "no-finite-yet", "the pilot sold"),
        ("The pilot, a quiet man, slept.", "opens-insertion", "a"),
        ('She said, "The boat is ready."', "quoted", "boat is ready"),
        ("It is hard to steer.", "it-is", "hard to steer"),
        ("It leaks, and the mate is tired.", "it-is", ""),
        ("The sea was too rough to cross.", "after-too", "rough to cross"),
        ("She is older than the mate, I think.", "after-comparative", "than the mate"),
    ],
)
def test_marks(locate, text, mark, words):
    locator = locate(text)
    assert [word.word for at, word in enumerate(locator.words) if locator.marked(at, mark)] == words.split()


@pytest.mark.parametrize(
    ("text", "head"),
    [("She put the book on the table.", "put"), ("She noticed the effect on the crew.", "effect")],
)
def test_the_counts_choose_a_head_for_a_preposition(locate, text, head):
    locator = locate(text)
    assert locator.words[locator.likeliest[4]].word == head


def test_the_default_scoring_runs_none_of_them(parser):
    (lattice,) = parser.pipeline.shallow.lattices(parser.segments("She put the book on the table."))
    assert set(parser.pipeline.locate(lattice).likeliest) == {-1}
