"""Which lexicon feature a head needs in order to expect a dependent."""

from __future__ import annotations

from typing import Final

from rhframe.shallow.lattice import Entry

_BY_TAG: Final = {
    **dict.fromkeys(("VBD", "VBZ", "VBP", "MD"), "takes:that"),
    **dict.fromkeys(("WP", "WP$", "WRB", "WDT"), "takes:wh"),
    "VBG": "takes:ing",
}
_BY_WORD: Final = {"that": "takes:that", "whether": "takes:wh", "if": "takes:wh"}


def demands(entry: Entry) -> tuple[str, str]:
    """The features of heads that expect, and that prefer, a phrase headed by this word.

    "To" has one tag as a preposition and as a marker, so it asks as a preposition here, and the
    rules for infinitives read `takes:to` themselves.
    """
    if entry.tag == "RP":
        return "prt:" + entry.word, ""
    if entry.tag == "IN" and entry.word in _BY_WORD:
        return _BY_WORD[entry.word], ""
    if entry.tag in ("IN", "TO"):
        return "prep:" + entry.word, "prefers:" + entry.word
    return _BY_TAG.get(entry.tag, ""), ""
