"""How a bracketed file writes the characters that it cannot hold."""

from __future__ import annotations

import re
from typing import Final

ESCAPES: Final = {"(": "-LRB-", ")": "-RRB-", "[": "-LSB-", "]": "-RSB-", "{": "-LCB-", "}": "-RCB-"}
_BRACKETS: Final = {name: bracket for bracket, name in ESCAPES.items()}
_ESCAPED: Final = re.compile(r"-[LR][RSC]B-|\\[/*()]")
_UNSAFE: Final = re.compile(r"[\s()\[\]{}\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def escape(text: str) -> str:
    """A word or label as one item of a Penn file: brackets by name, and `_` for white space."""
    return _UNSAFE.sub(_replacement, text) or "_"


def leaf(word: str) -> str:
    """A word before its closing bracket. NLTK would read a final backslash as an escape of that bracket."""
    return escape(word) + (" " if word.endswith("\\") else "")


def unescape(word: str) -> str:
    """A word of a Penn file as a person would type it. A name such as -LRB- may be part of a word."""
    if word.isalnum():
        return word
    return _ESCAPED.sub(_original, word)


def _original(match: re.Match[str]) -> str:
    return _BRACKETS.get(match.group(), match.group()[1:])


def _replacement(match: re.Match[str]) -> str:
    return ESCAPES.get(match.group(), "_")
