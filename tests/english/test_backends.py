import random

from rhframe_english.backends import give_tags, library_text, segments_from

from rhframe.plugins.registry import registry
from rhframe.text.abbreviations import Abbreviations
from rhframe.text.given import from_tokens

ABBREVIATIONS = Abbreviations([registry().pack("general")])


def test_no_offsets_can_lose_or_repeat_a_character():
    chance, text = random.Random(0), " Dr. Lee  sold it, etc. and\nleft. "
    for _ in range(300):
        offsets = [(chance.randrange(40), chance.randrange(40)) for _ in range(chance.randrange(8))]
        segments = segments_from(text, [offsets[:3], [], offsets[3:]], ABBREVIATIONS, lines=False)
        tokens = [token for segment in segments for token in segment.tokens]
        assert "".join(text[token.start : token.end] for token in tokens) == "".join(text.split())


def test_a_title_gets_its_stop_and_its_name_back():
    sentences = [[(0, 2), (2, 3)], [(4, 7), (8, 12), (12, 13)]]
    (segment,) = segments_from("Dr. Lee left.", sentences, ABBREVIATIONS, lines=False)
    assert [token.text for token in segment.tokens] == ["Dr.", "Lee", "left", "."]


def test_after_another_abbreviation_the_next_word_decides():
    sentences = [[(0, 3), (3, 4)], [(5, 7)]]
    texts = ("Nov. 29", "Inc. is", "Inc. It", "Day. 29")
    assert [len(segments_from(text, sentences, ABBREVIATIONS, lines=False)) for text in texts] == [1, 1, 2, 2]


def test_the_library_sees_plain_text_of_the_same_length():
    assert library_text("“a”\r\n" + "!" * 2000 + " b’s") == '"a"  ' + " " * 2000 + " b's"


def test_marks_and_unknown_tags_stay_open_and_given_tags_stay():
    segment = from_tokens(["saw", "ran", "x", "y", ","], ["NN", "", "", "", ""])
    give_tags(segment, ["VBD", "VBD", "XX", ".", "NN"], ["see", "run", "x", "y", ","])
    assert [(token.tag, token.lemma) for token in segment.tokens] == [
        ("NN", ""),
        ("VBD", "run"),
        *[("", "")] * 3,
    ]
