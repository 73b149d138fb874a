"""Tells text that is not English."""

from __future__ import annotations

import re
from functools import cache

from rhframe_english.text.cues import LINKS, STARTERS
from rhframe_english.text.vocabulary import Vocabulary

_WORD = re.compile(r"(?<![\w/.@'’-])[^\W\d_]+(?![\w/@-]|\.\w)")
# Shorter words are also common in other languages: a, in, is, no, so.
_COMMON = frozenset(word for word in STARTERS | LINKS if len(word) > 2 and word != "was")
_LAST_LATIN = "\u024f"
# Too few words say nothing.
_FEWEST = 5


def is_foreign(text: str) -> bool:
    """Whether most letters are of another script, or most ordinary words are unknown."""
    words = _WORD.findall(text)
    letters = [character for character in text if character.isalpha()] if not text.isascii() else []
    if len(letters) >= _FEWEST and 2 * sum(letter > _LAST_LATIN for letter in letters) > len(letters):
        return True
    if 10 * sum(word.lower() in _COMMON for word in words) > len(words):
        return False
    ordinary = [word for word in words if len(word) > 2 and (word.islower() or text.isupper())]
    if len(ordinary) < _FEWEST:
        return False
    return sum(_vocabulary().is_ordinary(word) for word in ordinary) < 0.5 * len(ordinary)


@cache
def _vocabulary() -> Vocabulary:
    return Vocabulary()
