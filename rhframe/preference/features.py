"""The features that hybrid scoring weighs. They see no more than a rule does.

Stored weights depend on every template and constant here: a change needs a new weights format.
"""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from rhframe.overlay.networks import Arc
from rhframe.overlay.sites import Site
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

TABLE_SIZE: Final = 1 << 20
# The table holds each weight as a byte, raised by this much.
BIAS: Final = 128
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

    def once(self, path: State, arc: Arc, child: State, site: Site, link: i64) -> i64:
        """The features that hold for every length of the constituent."""
        key, head, dep, content = arc.broad_key, path.head, child.head, child.content
        total = (
            self.weight(1, arc.key, path.last, 0, 0)
            + self.weight(2, key, dep.lemma, 0, 0)
            + self.weight(3, key, head.tag, dep.tag, content.tag)
            + self.weight(4, key, path.last, site.pause, link & COMMA_IN_PATH)
            + self.weight(5, key, site.before.tag, site.first.tag, site.pause)
            + self.weight(6, key, site.first.form, site.pause, 0)
            + self.weight(7, key, site.before.form, 0, 0)
        )
        if path.end == path.start:
            return total
        promoted = path.promoted
        total += (
            self.weight(8, key, path.shape, arc.cat_key, 0)
            + self.weight(9, key, promoted.tag, dep.tag, site.pause)
            + self.weight(10, key, promoted.kind, dep.lemma, 0)
        )
        if path.head_at < 0:
            return total + self.weight(11, key, _size(path.end - path.start), site.pause, path.last)
        total += (
            self.weight(12, key, head.lemma, path.last, 0)
            + self.weight(13, key, head.lemma, dep.lemma, 0)
            + self.weight(14, key, head.lemma, dep.tag, 0)
            + self.weight(15, key, head.tag, dep.lemma, path.last)
            + self.weight(16, key, head.kind, dep.lemma, 0)
            + self.weight(17, key, head.kind, content.kind, dep.tag)
            + self.weight(18, key, _size(child.start - path.head_at), site.pause, head.tag)
            + self.weight(19, key, link & _VALENCE, site.pause, 0)
            + self.weight(20, key, link & _LIKENESS, 0, 0)
        )
        if content is not dep:
            total += (
                self.weight(21, key, dep.lemma, content.lemma, 0)
                + self.weight(22, key, dep.lemma, content.kind, 0)
                + self.weight(23, key, dep.lemma, content.kind, head.kind)
                + self.weight(24, key, dep.lemma, link & _VALENCE, 0)
                + self.weight(25, key, dep.lemma, _size(child.start - path.head_at), 0)
            )
        return total

    def each_length(self, path: State, arc: Arc, child: State, site: Site, end: Site, link: i64) -> i64:
        """The features that depend on where the constituent ends."""
        key = arc.broad_key
        total = (
            self.weight(31, key, end.before.tag, end.first.tag, end.pause)
            + self.weight(32, key, end.first.form, end.pause, 0)
            + self.weight(33, key, site.pause, end.pause, link & COMMA_INSIDE)
        )
        if child.chunk is not None:
            return total + self.weight(
                34, key, site.first.tag, child.head.tag, _size(child.end - child.start)
            )
        total += (
            self.weight(35, key, _size(child.end - child.start), end.pause, 0)
            + self.weight(36, arc.key, child.shape, child.last, 0)
            + self.weight(37, key, site.before.tag, end.first.tag, end.pause)
            + self.weight(38, key, child.head.lemma, child.shape, 0)
            + self.weight(39, key, child.last, end.first.tag, end.pause)
        )
        if arc.conjunct and not arc.heads:
            total += self.weight(40, key, link & (_LIKENESS | SAME_SHAPE), 0, 0)
            total += self.weight(41, key, path.conjunct_shape, child.shape, 0)
        return total
