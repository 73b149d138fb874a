"""All that the control needs to know about each position, gathered from the lattice and the locator."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64, mypyc_attr

from rhframe.base.bits import stable_hash
from rhframe.grammar.networks import NetworkNode
from rhframe.locator.locator import Locator
from rhframe.overlay.words import Word, Words
from rhframe.shallow.lattice import EXTENTS, REACH, JoinLabels

NEVER: Final = 1 << 20
_FLAT: Final = bytes(EXTENTS)


@mypyc_attr(acyclic=True)
class Position:
    """One gap between words. An excess cost is a join cost less that of the likeliest label."""

    def __init__(self, before: Word, first: Word, joins: bytes) -> None:
        self.before = before
        self.first = first
        self.marks: i64 = 0
        # The punctuation here, as a hash.
        self.pause: i64 = 0
        self.comma_left: i64 = -1
        self.rival: i64 = -1
        self.likeliest: i64 = -1
        self.joins = joins
        self.parent_row: i64 = 0
        self.left_row: i64 = 0
        self.right_row: i64 = 0
        self.parent_least: i64 = 0
        self.left_least: i64 = 0
        self.right_least: i64 = 0
        # The tokens of the words on its two sides, and the excess costs by which phrases reach from here.
        self.token_before: i64 = 0
        self.token: i64 = 0
        self.extents = _FLAT
        self.extent_row: i64 = 0
        # The excess cost of ending a phrase of several chunks here, and of going on with one chunk.
        self.closing: i64 = 0
        self.inside: i64 = 0
        # Set for each search: the chunk categories that start here, and the right sides that may.
        self.starts: i64 = 0
        self.sides: i64 = 0
        # And the columns of the parents that may start here, by what the later gaps say.
        self.opens: i64 = 0
        # The networks that one of these chunks can begin, and those of them that may yet be found here.
        self.begun: i64 = 0
        self.networks: i64 = 0

    def admits(self, node: NetworkNode) -> bool:
        """Whether any constituent that the node's arcs ask for may start here."""
        return (node.networks & self.networks) | (node.chunks & self.starts) != 0

    def parent(self, column: i64) -> i64:
        return i64(self.joins[self.parent_row + column]) - self.parent_least

    def left(self, column: i64) -> i64:
        return i64(self.joins[self.left_row + column]) - self.left_least

    def right(self, column: i64) -> i64:
        return i64(self.joins[self.right_row + column]) - self.right_least

    def parents_within(self, count: i64, limit: i64) -> i64:
        """The columns of the parents whose excess cost is at most `limit`, as bits."""
        return _within(self.joins, self.parent_row, count, self.parent_least + limit)

    def rights_within(self, count: i64, limit: i64) -> i64:
        """The same for the right sides."""
        return _within(self.joins, self.right_row, count, self.right_least + limit)

    def parent_from(self, begin: Position) -> i64:
        """The excess cost of going on here with a phrase that starts at `begin`."""
        return self._extent(0, self.token - begin.token)

    def child_to(self, end: Position) -> i64:
        """The excess cost of a later child that starts here and stops at `end`."""
        return self._extent(REACH, end.token_before - self.token)

    def closing_from(self, begin: Position) -> i64:
        """The least excess cost of ending here a phrase of several chunks that starts at `begin`."""
        return self.closing + self.parent_before(begin)

    def parent_before(self, begin: Position) -> i64:
        """The least excess cost of going on here with a phrase that starts at `begin` or earlier."""
        return self._extent(2 * REACH, self.token - begin.token)

    def covering(self, end: Position) -> i64:
        """The least excess cost of any phrase that starts here and stops at `end` or later."""
        return self._extent(3 * REACH, end.token_before - self.token)

    def passing(self, end: Position) -> i64:
        """The same for one that goes beyond `end`."""
        return self._extent(3 * REACH, end.token - self.token)

    def _extent(self, column: i64, distance: i64) -> i64:
        if distance >= REACH:
            distance = REACH - 1
        return i64(self.extents[self.extent_row + column + distance])


def _least(costs: bytes, start: i64, count: i64) -> i64:
    least: i64 = 255
    for index in range(start, start + count):
        least = min(least, i64(costs[index]))
    return least


def _within(costs: bytes, start: i64, count: i64, limit: i64) -> i64:
    columns: i64 = 0
    for column in range(count):
        # The sign of the difference, since a branch here would often be mispredicted.
        columns |= ((i64(costs[start + column]) - limit - 1) >> 63 & 1) << column
    return columns


class PositionBuilder:
    """Makes the positions of a sentence."""

    def __init__(self, labels: JoinLabels, words: Words) -> None:
        self.words = words
        self.parents: i64 = len(labels.parents)
        self.sides: i64 = len(labels.sides)
        self.width: i64 = labels.width
        self.phrase_sides = bytes([at for at, side in enumerate(labels.sides) if side and side[-1] != "."])
        self.inside_parent: i64 = labels.parents.index("")
        self.inside_side: i64 = labels.sides.index("")

    def build(self, locator: Locator) -> list[Position]:
        """One position before each word, and one after the last."""
        lattice = locator.lattice
        joins = lattice.joins if len(lattice.joins) != 0 else bytes(self.width * len(lattice.tokens))
        count: i64 = len(locator.words)
        positions = []
        before = self.words.none
        token: i64 = 0
        for index in range(count + 1):
            first = self.words.get(locator.words[index]) if index < count else self.words.none
            position = Position(before, first, joins)
            position.marks = locator.masks[index]
            position.comma_left = locator.comma_left[index]
            position.rival = locator.rival[index]
            position.likeliest = locator.likeliest[index]
            punctuation = locator.punctuation[index]
            if len(punctuation) == 1:
                position.pause = self.words.get(punctuation[0]).tag
            elif punctuation:
                position.pause = stable_hash(" ".join([entry.tag for entry in punctuation[:2]]))
            position.token_before = position.token = token
            if index < count:
                position.token = token = locator.token_at[index]
                self._price(position, self.width * token)
                if index > 0 and len(lattice.extents) != 0:
                    position.extents, position.extent_row = lattice.extents, EXTENTS * token
            positions.append(position)
            before = first
        return positions

    def _price(self, position: Position, row: i64) -> None:
        position.parent_row = row
        position.left_row = row + self.parents
        position.right_row = position.left_row + self.sides
        position.parent_least = _least(position.joins, position.parent_row, self.parents)
        position.left_least = _least(position.joins, position.left_row, self.sides)
        position.right_least = _least(position.joins, position.right_row, self.sides)
        position.inside = (
            position.parent(self.inside_parent)
            + position.left(self.inside_side)
            + position.right(self.inside_side)
        )
        closing: i64 = NEVER
        for index in range(i64(len(self.phrase_sides))):
            closing = min(closing, position.left(self.phrase_sides[index]))
        position.closing = closing
