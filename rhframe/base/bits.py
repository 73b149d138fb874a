"""Names as bits, and conditions on them as masks."""

from __future__ import annotations

import zlib
from collections.abc import Iterable
from typing import Final

from mypy_extensions import i64

from rhframe.base.errors import SetupError

# A mask must stay a positive i64, because that type overflows when compiled and grows when not.
MAX_BITS: Final = 62


def stable_hash(text: str) -> i64:
    """28 bits that are the same in every process."""
    return zlib.crc32(text.encode("utf-8", "surrogatepass")) & 0xFFFFFFF


class Bits:
    """Gives each name of one kind a bit."""

    def __init__(self, kind: str) -> None:
        self.kind = kind
        self.known: dict[str, int] = {}

    def bit(self, name: str) -> i64:
        found = self.known.get(name)
        if found is None:
            if len(self.known) == MAX_BITS:
                raise SetupError(
                    f"'{name}' is one too many: at most {MAX_BITS} {self.kind} can be in use at once."
                )
            found = self.known[name] = 1 << len(self.known)
        return found

    def mask(self, names: Iterable[str]) -> i64:
        mask: i64 = 0
        for name in names:
            mask |= self.bit(name)
        return mask

    def names(self, mask: int) -> frozenset[str]:
        return frozenset([name for name, bit in self.known.items() if bit & mask])


class Clause:
    """`a|b` holds if either name is present, and `!a|b` if neither is. A prefix lasts until the next one."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.negated = text.startswith("!")
        prefix = ""
        names = []
        for name in text.removeprefix("!").split("|"):
            for kind in ("word:", "lemma:", "tag:"):
                if name.startswith(kind):
                    prefix = kind
            names.append(prefix + name.removeprefix(prefix))
        self.names = frozenset(names)

    def holds(self, present: frozenset[str]) -> bool:
        return self.names.isdisjoint(present) == self.negated


class Condition:
    """Clauses that must all hold, as masks."""

    def __init__(self, clauses: Iterable[Clause], bits: Bits) -> None:
        self.required: i64 = 0
        self.barred: i64 = 0
        # The first choice is kept apart, since few conditions have two and a list is slower.
        self.choice: i64 = 0
        self.choices: list[int] = []
        for clause in clauses:
            mask = bits.mask(sorted(clause.names))
            if clause.negated:
                self.barred |= mask
            elif len(clause.names) == 1:
                self.required |= mask
            elif self.choice == 0:
                self.choice = mask
            else:
                self.choices.append(mask)

    def holds(self, present: i64) -> bool:
        if present & self.required != self.required or present & self.barred != 0:
            return False
        if self.choice == 0:
            return True
        for mask in self.choices:
            if present & i64(mask) == 0:
                return False
        return present & self.choice != 0
