"""The packs' `abbreviations.txt`: words whose final full stop need not end a sentence."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Final

from rhframe.base.errors import GrammarError
from rhframe.base.files import read_text
from rhframe.packs.pack import Pack

# May end a sentence ("etc.").
PLAIN: Final = "plain"
# Always leads on to another word ("Dr.").
PREFIX: Final = "prefix"
# An abbreviation only before a number ("no.").
NUMBER: Final = "number"
# Not an abbreviation, whatever an earlier pack says.
NEVER: Final = "never"

_INITIALS: Final = re.compile(r"[^\W\d_]\.|(?:[^\W\d_]{1,2}\.){2,}")


class Abbreviations:
    """An entry in lower case matches any case. Any other matches as written, and in capitals."""

    def __init__(self, packs: Sequence[Pack]) -> None:
        self.kinds: dict[str, str] = {}
        for pack in packs:
            path = pack.folder / "abbreviations.txt"
            if path.exists():
                for number, line in enumerate(read_text(path).split("\n"), 1):
                    self._add(line.partition("#")[0].split(), f"{path}:{number}")

    def _add(self, fields: list[str], place: str) -> None:
        kind = PLAIN
        if fields and fields[0].endswith(":"):
            kind = fields.pop(0)[:-1]
            if kind not in (PLAIN, PREFIX, NUMBER, NEVER):
                raise GrammarError(f"{place}: unknown kind {kind!r}. Use plain, prefix, number or never.")
        for field in fields:
            word = field if field[-1] in ".!" else field + "."
            self.kinds[word] = kind
            if not word.islower():
                self.kinds[word.upper()] = kind

    def kind(self, word: str) -> str:
        """The kind of a word with its final stop, or "" for an ordinary word. Initials need no entry."""
        kind = self.kinds.get(word) or self.kinds.get(word.lower())
        if kind is None:
            return PLAIN if _INITIALS.fullmatch(word) else ""
        return "" if kind == NEVER else kind
