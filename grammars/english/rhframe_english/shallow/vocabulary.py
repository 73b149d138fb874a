"""The kinds of English word, for the tools that check and draft rules."""

from __future__ import annotations

import re
from functools import cache

from rhframe.shallow.vocabulary import Vocabulary
from rhframe_english.lexicon import WORDS

_CLOSED = "preposition|conjunction|wh|determiner|pronoun|aux|possessive|degree|focus|negative|tag:RP"


@cache
def _features() -> frozenset[str]:
    """Those of the word table. Unknown words and a backend's entities get no others."""
    listings = re.findall(r"^#\w+\t(.*)", WORDS.read_text(encoding="utf-8"), re.MULTILINE)
    return frozenset(["guessed", *" ".join(listings).split()])


ENGLISH = Vocabulary(
    content=f"noun|verb|adjective !proper|{_CLOSED}",
    marker="preposition|wh|tag:RP",
    closed=_CLOSED,
    incidental="!wh|preposition pronoun|proper|number|temporal|determiner|tag:SYM|LS|FW|UH|$|#",
    predicate="verb",
    same_form=(("VB", "VBP"), ("VBD", "VBN")),
    unselected=frozenset({"PRE", "SMOD", "PAREN", "EXTRA", "COORD", "BODY", "WH", "VCOMP"}),
    complements=frozenset({"XCOMP", "CCOMP", "NCOMP"}),
    features=_features,
)
