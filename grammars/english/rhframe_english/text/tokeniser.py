"""Tokens with true offsets."""

from __future__ import annotations

import re
from typing import Final

from rhframe.text.abbreviations import Abbreviations
from rhframe.trees.results import Token
from rhframe_english.text.vocabulary import Vocabulary
from rhframe_english.text.words import token_ends

_CACHE_SIZE: Final = 50_000
_CACHED_LENGTH: Final = 40
_ZERO_WIDTH: Final = re.compile(r"(?<=[^\u200b])\u200b+(?=[^\u200b])")
_LETTERS: Final = re.compile(r"\w*")


class Tokeniser:
    """Splits at spaces, then cuts each run. Most runs recur, so the cuts are remembered."""

    def __init__(self, abbreviations: Abbreviations, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.abbreviations = abbreviations
        self.cache: dict[str, list[str]] = {}

    def tokens(self, text: str) -> list[Token]:
        """Every visible character lies in exactly one token."""
        tokens: list[Token] = []
        position = 0
        for run in text.split():
            start = text.find(run, position)
            position = start + len(run)
            parts = self.cache.get(run)
            if parts is None:
                parts = self._cut(run)
            for part in parts:
                end = start + len(part)
                tokens.append(Token(part, start, end))
                start = end
        return tokens

    def _cut(self, run: str) -> list[str]:
        parts: list[str] = []
        start = 0
        for stop in self._hidden_spaces(run) if "\u200b" in run else [len(run)]:
            offset = start
            for end in token_ends(run[offset:stop], self.abbreviations):
                parts.append(run[start : offset + end])
                start = offset + end
        if len(run) <= _CACHED_LENGTH:
            if len(self.cache) >= _CACHE_SIZE:
                self.cache.clear()
            self.cache[run] = parts
        return parts

    def _hidden_spaces(self, run: str) -> list[int]:
        """Where zero-width spaces end a word, and the end of the run. Others only allow a line to wrap."""
        knows = self.vocabulary.knows
        stops: list[int] = []
        for gap in _ZERO_WIDTH.finditer(run) if "://" not in run else ():
            left = _letters(run[max(0, gap.start() - _CACHED_LENGTH) : gap.start()][::-1])[::-1]
            right = _letters(run[gap.end() : gap.end() + _CACHED_LENGTH])
            if not left or not right:
                parts = bool(right) and run[gap.start() - 1] in ".,;:!?"
            elif knows(left + right):
                parts = False
            else:
                parts = right.istitle() or left == "s" or (knows(left) and knows(right))
            if parts:
                stops.append(gap.end())
        return [*stops, len(run)]


def _letters(text: str) -> str:
    found = _LETTERS.match(text)
    return found[0] if found else ""
