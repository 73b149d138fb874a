"""Punctuation, and the nearest comma to each side."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from rhframe.locator.locator import Locator

_BY_TAG: Final = {",": "comma", ".": "stop", "``": "open-quote", "''": "close-quote"}
_BY_WORD: Final = {";": "semicolon", ":": "colon"}


def punctuation(locator: Locator) -> None:
    """Mark each gap with its punctuation, and every gap of a question with `question`."""
    last = len(locator.words)
    locator.mark(0, "start")
    locator.mark(last, "end")
    locator.mark(last, "pause")
    asked = -1
    for position, marks in enumerate(locator.punctuation):
        for entry in marks:
            name = _BY_TAG.get(entry.tag) or _BY_WORD.get(entry.word, "dash")
            locator.mark(position, name)
            if position > 0 and not name.endswith("quote"):
                locator.mark(position, "pause")
            if "?" in entry.word:
                asked = position
    # With no closing mark at all, the sentence may as well be a question.
    locator.mark_before(last if not locator.punctuation[last] else asked, "question")


def commas(locator: Locator) -> None:
    """Find the nearest comma to each side of every gap."""
    gaps: i64 = len(locator.punctuation)
    since: i64 = 0
    nearest: i64 = -1
    for position in range(gaps):
        locator.comma_left[position] = nearest
        if locator.punctuation[position] and locator.marked(position, "comma"):
            for earlier in range(since, position):
                locator.comma_right[earlier] = position
            since = nearest = position
