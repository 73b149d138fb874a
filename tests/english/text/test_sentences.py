import textwrap

import pytest

from rhframe import GrammarError, Parser

# A bar marks the start of each sentence but the first.
TEXTS = [
    "It rained. |We left! |Did you? |Yes.",
    "Prof. J. A. Reed met Mr. Ito on Jan. 5 at 9 a.m. Monday. |They spoke.",
    "She moved to the U.S. |Her firm, Acme Corp., did not.",
    "The U.S. Navy and Acme Inc. Chairman Bo Li agreed.",
    "Bring pens, ink, etc. |Paper is supplied.",
    "Take vitamin C. |Doctors advise it.",
    "Some acids, e.g. Lewis acids, react, as Roe et al. (2001) found.",
    "It rose 3.5 points to 19.2. |Nobody knew why.",
    "He said no. |See no. 7 and Fig. 2 instead.",
    'He said, "Stop." |Nobody did. |"Why?" she asked. |"Who knows?" Ann Lee said.',
    "“It is late.” |“Go home!” |The door shut.",
    "It failed (we tried twice. Really.) and broke. |(That was bad.) |We left.",
    "I waited... and waited... |Then it came.",
    "we met mr. ito today. |he was late. |was it the rain? |no.",
    "WE MET MR. ITO TODAY. |HE WAS LATE.",
    "What a day! 🎉 |We won.",
    "Results\n|The mice gained weight over the first two weeks.",
    "Getting started with the pump\n|Open the valve before you switch the motor on at the wall.",
    "The committee thanked\nMaria for the revised budget and the long report.",
    "No stop here\n\n|and none here\r\n \r\n|or here\r\r|either",
    "# Set-up guide\n|first open the box",
    "Bring these:\n|- a coat\n|- two pairs of boots that will\n  keep out water\n|- a map",
    "Steps\n|1. Open the lid\n|2. Add water.\n|3) close it",
    "Go to gate C. |Boarding starts soon. |We chose option B. |Results came from J. Baker.",
    "Ask the Advt. & Promo. office, or Natl. Mfg. Co. in town. |We met Zorbo. |Prices fell.",
    "See Roe v. Hay, 9 Wheat. 738 (1824); 42 U.S.C. § 1983. |Id. at 9. |The rule stands.",
    "It is barred. |Fed. R. Civ. P. 12(b); Lee v. Oak Sch. Dist., 82 Cal. App. 4th 11, cert. denied.",
    "The act, 55 Stat. 16. |It passed in 1941. |300 people came.",
    "Filed: May 9, 2007\n|486 F.3d 1004\n|" + "The court heard the case and " * 5 + "held:\n|“We affirm.”",
    "• red\n|• green",
    "The board of the railway company met\nMr. Ito and the mayor of the town of\nLeeds on Monday.",
    "The score at the end of the match was\n21. |Nobody had expected so many goals.",
]


def sentences(parser, text):
    return [segment.text for segment in parser.segments(text)]


@pytest.mark.parametrize("marked", TEXTS)
def test_sentences(parser, marked):
    assert sentences(parser, marked.replace("|", "")) == [part.strip() for part in marked.split("|")]


@pytest.mark.parametrize("width", range(30, 90, 7))
def test_hard_wrapping_changes_nothing(parser, width):
    text = " ".join(marked.replace("|", "") for marked in TEXTS[:11])
    wrapped = sentences(parser, textwrap.fill(text, width))
    assert [sentence.replace("\n", " ") for sentence in wrapped] == sentences(parser, text)


def pack_with(tmp_path, abbreviations):
    (tmp_path / "pack.toml").write_text('format = 1\nname = "own"\ndescription = "A test."\n')
    (tmp_path / "abbreviations.txt").write_text(abbreviations, encoding="utf-16")
    return [tmp_path]


def test_a_pack_adds_and_removes_abbreviations(parser, tmp_path):
    own = Parser(packs=pack_with(tmp_path, "prefix: Cllr.  # councillor\nnever: Col.\n"))
    text = "We met Cllr.\nRoe at the Col. Snow fell."
    assert sentences(parser, text) == ["We met Cllr.", "Roe at the Col. Snow fell."]
    assert sentences(own, text) == ["We met Cllr.\nRoe at the Col.", "Snow fell."]


def test_an_unknown_kind_of_abbreviation_is_located(tmp_path):
    with pytest.raises(GrammarError, match=r"abbreviations.txt:2: unknown kind 'title'"):
        Parser(packs=pack_with(tmp_path, "etc.\ntitle: Dr.\n"))
