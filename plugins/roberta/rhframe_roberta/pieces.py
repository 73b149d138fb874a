"""From a sentence's words to RoBERTa's word pieces."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from tokenizers import Tokenizer

from rhframe.errors import SetupError

START, PAD, END, UNKNOWN = range(4)

# A longer word keeps its first and last pieces. The middle of a web address says nothing about grammar.
_FIRST, _LAST = 3, 5
_QUOTES = {"``": '"', "''": '"', "`": "'"}
_NO_SPACE_BEFORE = frozenset(
    {*",.;:?!%)]}-/'", "''", "...", "'s", "'re", "'ve", "'ll", "'d", "'m", "n't", "nt"}
)
_NO_SPACE_AFTER = frozenset({*"$([{-/`", "``"})
_SURROGATE = re.compile("[\ud800-\udfff]")


class Coded(NamedTuple):
    """A sentence's pieces between the start and end marks, and where each word's last piece stands."""

    ids: list[int]
    lasts: list[int]


class Pieces:
    """Spaces the words as they would be printed, which is the text that RoBERTa knows."""

    def __init__(self, file: Path) -> None:
        try:
            self._tokenizer = Tokenizer.from_file(str(file))
        except Exception as error:  # The library raises no narrower kind.
            raise SetupError(f"{file} cannot be read ({error}). Copy or download it again.") from error
        self._tokenizer.no_padding()
        self._tokenizer.no_truncation()
        # Or a "<mask>" in the user's text would be read as the model's own mark.
        self._tokenizer.encode_special_tokens = True
        self.of_text = lru_cache(50_000)(self._of_text)

    def _of_text(self, text: str) -> list[int]:
        ids: list[int] = self._tokenizer.encode(_SURROGATE.sub("\ufffd", text), add_special_tokens=False).ids
        return (ids if len(ids) <= _FIRST + _LAST else ids[:_FIRST] + ids[-_LAST:]) or [UNKNOWN]

    def code(self, words: Sequence[str]) -> Coded:
        """Every word gets at least one piece."""
        ids, lasts = [START], []
        for before, word in zip(["", *words], words, strict=False):
            joined = word.lower() in _NO_SPACE_BEFORE or before in _NO_SPACE_AFTER
            ids += self.of_text(("" if joined else " ") + _QUOTES.get(word, word))
            lasts.append(len(ids) - 1)
        return Coded([*ids, END], lasts)
