"""The features that hybrid scoring weighs. They see no more than a rule does.

The neighbouring words are left out: the chunker has weighed them, and here they add nothing.
Stored weights depend on every template and constant here: a change needs a new weights format.
"""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from rhframe.grammar.networks import Arc
from rhframe.overlay.positions import Position
from rhframe.overlay.states import State
from rhframe.preference.guards import (
    ADJACENT,
    COMMA_IN_PATH,
    COMMA_INSIDE,
    EXPECTED,
    NEARER,
    PREFERRED,
    SAME_CAT,
    SAME_CLASS,
    SAME_OPENING,
    SAME_SHAPE,
    SAME_TAG,
    SAME_WORD,
)
from rhframe.preference.weights import BIAS, TABLE_SIZE

_VALENCE: Final = EXPECTED | PREFERRED | NEARER | ADJACENT
_LIKENESS: Final = SAME_WORD | SAME_TAG | SAME_CLASS | SAME_OPENING | SAME_CAT


def _size(count: i64) -> i64:
    if count <= 3:
        return count
    if count <= 8:
        return 4 if count <= 5 else 5
    return 6 if count <= 13 else 7 if count <= 21 else 8


class Features:
    """Sums the weights of an attachment. While `slots` is a list, it records those that it reads."""

    def __init__(self, table: bytes) -> None:
        self.table = table
        self.slots: list[int] | None = None
        self.recording = False

    def weight(self, template: i64, key: i64, a: i64, b: i64, c: i64) -> i64:
        # Each term is below 2**59, so the sum cannot overflow.
        mixed = (key + template * 7368787) * 0x2545F491 + a * 0x4F6CDD1D + b * 0x61C88647 + c * 0x3C6EF373
        slot = (mixed >> 14) & (TABLE_SIZE - 1)
        if self.recording:
            self._record(slot)
        return i64(self.table[slot]) - BIAS

    def _record(self, slot: i64) -> None:
        if self.slots is not None:
            self.slots.append(slot)

    def once(self, path: State, arc: Arc, child: State, position: Position, link: i64) -> i64:
        """The features that hold for every length of the constituent."""
        key, head, dep, content = arc.broad_key, path.head, child.head, child.content
        total = (
            self.weight(1, arc.key, path.last, 0, 0)
            + self.weight(2, key, dep.lemma, 0, 0)
            + self.weight(3, key, head.tag, dep.tag, content.tag)
            + self.weight(4, key, path.last, position.pause, link & COMMA_IN_PATH)
        )
        if path.end == path.start:
            return total
        total += self.weight(5, key, path.shape, arc.cat_key, 0)
        total += self.weight(6, key, path.promoted.tag, dep.tag, position.pause)
        if path.head_at < 0:
            return total + self.weight(7, key, _size(path.end - path.start), position.pause, path.last)
        total += (
            self.weight(8, key, head.lemma, path.last, 0)
            + self.weight(9, key, head.lemma, dep.lemma, 0)
            + self.weight(10, key, link & _VALENCE, position.pause, 0)
            + self.weight(11, key, link & _LIKENESS, 0, 0)
        )
        if content is not dep:
            total += (
                self.weight(12, key, dep.lemma, content.lemma, 0)
                + self.weight(13, key, dep.lemma, content.kind, head.kind)
                + self.weight(14, key, dep.lemma, link & _VALENCE, 0)
            )
        return total

    def each_length(
        self, path: State, arc: Arc, child: State, position: Position, end: Position, link: i64
    ) -> i64:
        """The features that depend on where the constituent ends."""
        key = arc.broad_key
        total = self.weight(15, key, position.pause, end.pause, link & COMMA_INSIDE)
        if child.chunk is not None:
            return total
        total += self.weight(16, arc.key, child.shape, child.last, 0)
        total += self.weight(17, key, child.head.lemma, child.shape, 0)
        if arc.conjunct and not arc.heads:
            total += self.weight(18, key, link & (_LIKENESS | SAME_SHAPE), 0, 0)
            total += self.weight(19, key, path.conjunct_shape, child.shape, 0)
        return total
