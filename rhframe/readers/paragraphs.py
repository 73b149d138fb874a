"""Collects the prose of a file with markup, a paragraph at a time."""

from __future__ import annotations

import re
from typing import Final

from rhframe.text.excerpt import Excerpt

# Raised digits are written as such, so that a footnote's number is not read as a number in the text.
SUPERSCRIPTS: Final = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_SPACES = re.compile(r"[ \t\r\n\f]{2,}|[\t\r\n\f]")


class Paragraphs:
    """White space is collapsed, as in a browser."""

    def __init__(self) -> None:
        self._done: list[Excerpt] = []
        self._current = Excerpt()

    def add(self, text: str, start: int, end: int) -> None:
        """Append what the source has from `start` to `end`, or what stands for that."""
        if len(text) != end - start:
            self._add(_SPACES.sub(" ", text), start, end)
            return
        done = 0
        for gap in _SPACES.finditer(text):
            self._add(text[done : gap.start()], start + done, start + gap.start())
            self._add(" ", start + gap.start(), start + gap.start() + 1)
            done = gap.end()
        self._add(text[done:], start + done, end)

    def break_line(self, at: int) -> None:
        """A line break that the writer meant. It ends a sentence where one in plain text would."""
        self._current.add("\n", at, at + 1)

    def end(self) -> None:
        """No sentence runs on beyond this point."""
        if self._current.length:
            self._done.append(self._current)
            self._current = Excerpt()

    def last(self) -> str:
        """The last character of the paragraph so far."""
        return self._current.last()

    def take(self) -> list[Excerpt]:
        """The paragraphs that have ended since the last call."""
        done, self._done = self._done, []
        return done

    def _add(self, text: str, start: int, end: int) -> None:
        if text.startswith(" ") and self._current.last() in " \n":
            text, start = text[1:], start + 1
        self._current.add(text, start, end)
