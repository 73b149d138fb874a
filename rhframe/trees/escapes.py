"""How a bracketed file writes the characters that it cannot hold."""

from __future__ import annotations

import re
from typing import Final

ESCAPES: Final = {"(": "-LRB-", ")": "-RRB-", "[": "-LSB-", "]": "-RSB-", "{": "-LCB-", "}": "-RCB-"}
_UNSAFE: Final = re.compile(r"[\s()\[\]{}\x00-\x1f\x7f-\x9f]")


def escape(text: str) -> str:
    """A word or label as one item of a Penn file: brackets by name, and `_` for white space."""
    return _UNSAFE.sub(_replacement, text) or "_"


def _replacement(match: re.Match[str]) -> str:
    return ESCAPES.get(match.group(), "_")
