import pytest


@pytest.fixture
def locate(parser):
    def run(text):
        (lattice,) = parser.pipeline.shallow.lattices(parser.segments(text))
        return parser.pipeline.locate(lattice)

    return run


def marked(locator, name):
    return [word.word for at, word in enumerate(locator.words) if locator.marked(at, name)]


def test_each_gap_knows_its_nearest_commas(locate):
    locator = locate("Yesterday, the mate, a cook, left.")
    assert marked(locator, "comma") == ["the", "a", "left"]
    assert locator.comma_left == [-1, -1, 1, 1, 3, 3, 5]
    assert locator.comma_right == [1, 3, 3, 5, 5, -1, -1]


def test_the_nearest_head_that_expects_a_preposition_is_its_rival(locate):
    locator = locate("Farmers depend heavily on rain.")
    assert locator.words[locator.rival[3]].word == "depend"


def test_a_last_noun_phrase_allows_only_noun_coordination(locate):
    locator = locate("We bought the ropes and the tools.")
    assert marked(locator, "joins-nouns") == ["we", "bought", "the", "ropes"]
    assert marked(locator, "joins-verbs") == marked(locator, "joins-clauses") == []
    assert "we" in marked(locate("We bought the ropes and they sold the boat."), "joins-clauses")


def test_a_long_list_bars_appositives_unless_names_alternate_with_descriptions(locate):
    assert (
        marked(locate("We took the ropes, the tools, the maps, the nets and the oars."), "in-list")
        == ["the"] * 3
    )
    assert marked(locate("We met John, the pilot, Mary, the cook and the crew."), "in-list") == []
