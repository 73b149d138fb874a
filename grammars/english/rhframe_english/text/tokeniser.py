"""Tokens with true offsets."""

from __future__ import annotations

from typing import Final

from rhframe.results import Token
from rhframe.text.abbreviations import Abbreviations
from rhframe_english.text.words import token_ends

_CACHE_SIZE: Final = 50_000
_CACHED_LENGTH: Final = 40


class Tokeniser:
    """Splits at spaces, then cuts each run. Most runs recur, so the cuts are remembered."""

    def __init__(self, abbreviations: Abbreviations) -> None:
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
        for end in token_ends(run, self.abbreviations):
            parts.append(run[start:end])
            start = end
        if len(run) <= _CACHED_LENGTH:
            if len(self.cache) >= _CACHE_SIZE:
                self.cache.clear()
            self.cache[run] = parts
        return parts
