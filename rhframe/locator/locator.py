"""What the analyzers found in one sentence, by position."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64, mypyc_attr

from rhframe.base.bits import Bits
from rhframe.shallow.lattice import Entry, Lattice

_UNMARKED: Final[tuple[Entry, ...]] = ()


@mypyc_attr(acyclic=True)
class Span:
    """A chunk of the best segmentation, in positions."""

    def __init__(self, cat: str, start: i64, end: i64, head: i64, entry: Entry) -> None:
        self.cat = cat
        self.start = start
        self.end = end
        self.head = head
        self.entry = entry


class Locator:
    """Positions count words, leaving out skipped punctuation: position `p` is the gap before word `p`.

    The lists that describe gaps have one item more than `words`, for the end of the sentence.
    """

    def __init__(self, lattice: Lattice, bits: Bits) -> None:
        self.lattice = lattice
        self.bits = bits
        self.words: list[Entry] = []
        # The punctuation in each gap.
        self.punctuation: list[tuple[Entry, ...]] = []
        # The index of each word's token, and the position of each token.
        self.token_at: list[int] = []
        self.position_of: list[int] = []
        pending: list[Entry] = []
        for index, entry in enumerate(lattice.entries):
            self.position_of.append(len(self.words))
            if lattice.skipped[index]:
                pending.append(entry)
            else:
                self.punctuation.append(tuple(pending) if pending else _UNMARKED)
                pending.clear()
                self.words.append(entry)
                self.token_at.append(index)
        self.position_of.append(len(self.words))
        self.punctuation.append(tuple(pending))
        at = self.position_of
        self.chunks = [
            Span(chunk.cat, at[chunk.start], at[chunk.end], at[chunk.head], chunk.entry)
            for chunk in lattice.chunks
            if chunk.excess_cost == 0
        ]
        gaps = len(self.punctuation)
        self.masks = [0] * gaps
        # The nearest gap with a comma, strictly to each side, or -1.
        self.comma_left = [-1] * gaps
        self.comma_right = [-1] * gaps
        # The nearest head to the left that expects the phrase that starts here, or -1.
        self.rival = [-1] * gaps
        # The head to the left that most often takes such a phrase, or -1. Only `rules` scoring looks for it.
        self.likeliest = [-1] * gaps

    def mark(self, position: int, name: str) -> None:
        """Set a mark, which grammar tests and rule guards read as `at` and `after`."""
        self.masks[position] = i64(self.masks[position]) | self.bits.bit(name)

    def mark_before(self, end: int, name: str) -> None:
        """Set a mark at every position before `end`."""
        bit = self.bits.bit(name)
        for position in range(end):
            self.masks[position] = i64(self.masks[position]) | bit

    def marked(self, position: int, name: str) -> bool:
        """Whether an analyzer has set this mark here."""
        return self.masks[position] & self.bits.known.get(name, 0) != 0
