"""All that the control needs to know about each position, gathered from the lattice and the locator."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from rhframe.bits import stable_hash
from rhframe.locator.locator import Locator
from rhframe.overlay.words import Word, Words
from rhframe.shallow.lattice import JoinLabels

NEVER: Final = 1 << 20


class Site:
    """One gap between words. Join costs are given as regrets: the likeliest label costs 0."""

    def __init__(self, before: Word, first: Word, joins: bytes) -> None:
        self.before = before
        self.first = first
        self.marks: i64 = 0
        # The punctuation here, as a hash.
        self.pause: i64 = 0
        self.comma_left: i64 = -1
        self.rival: i64 = -1
        self.joins = joins
        self.parent_row: i64 = 0
        self.left_row: i64 = 0
        self.right_row: i64 = 0
        self.parent_least: i64 = 0
        self.left_least: i64 = 0
        self.right_least: i64 = 0
        # The regret of ending a phrase of several chunks here, and of going on with one chunk.
        self.closing: i64 = 0
        self.inside: i64 = 0
        # Set for each search: the chunk categories that start here, and the right sides that may.
        self.starts: i64 = 0
        self.sides: i64 = 0

    def parent(self, column: i64) -> i64:
        return i64(self.joins[self.parent_row + column]) - self.parent_least

    def left(self, column: i64) -> i64:
        return i64(self.joins[self.left_row + column]) - self.left_least

    def right(self, column: i64) -> i64:
        return i64(self.joins[self.right_row + column]) - self.right_least


def _least(costs: bytes, start: i64, count: i64) -> i64:
    least: i64 = 255
    for index in range(start, start + count):
        least = min(least, i64(costs[index]))
    return least


class Surveyor:
    """Makes the sites of a sentence."""

    def __init__(self, labels: JoinLabels, words: Words) -> None:
        self.words = words
        self.parents: i64 = len(labels.parents)
        self.sides: i64 = len(labels.sides)
        self.width: i64 = labels.width
        self.phrase_sides = [column for column, side in enumerate(labels.sides) if side and side[-1] != "."]
        self.inside_parent: i64 = labels.parents.index("")
        self.inside_side: i64 = labels.sides.index("")

    def survey(self, locator: Locator) -> list[Site]:
        """One site before each word, and one after the last."""
        lattice = locator.lattice
        joins = lattice.joins or bytes(self.width * len(lattice.tokens))
        count = len(locator.words)
        sites = []
        before = self.words.none
        for position in range(count + 1):
            first = self.words.get(locator.words[position]) if position < count else self.words.none
            site = Site(before, first, joins)
            site.marks = locator.masks[position]
            site.comma_left = locator.comma_left[position]
            site.rival = locator.rival[position]
            punctuation = locator.punctuation[position]
            if punctuation:
                site.pause = stable_hash(" ".join([entry.tag for entry in punctuation[:2]]))
            if position < count:
                self._price(site, self.width * i64(locator.token_at[position]))
            sites.append(site)
            before = first
        return sites

    def _price(self, site: Site, row: i64) -> None:
        site.parent_row = row
        site.left_row = row + self.parents
        site.right_row = site.left_row + self.sides
        site.parent_least = _least(site.joins, site.parent_row, self.parents)
        site.left_least = _least(site.joins, site.left_row, self.sides)
        site.right_least = _least(site.joins, site.right_row, self.sides)
        site.inside = (
            site.parent(self.inside_parent) + site.left(self.inside_side) + site.right(self.inside_side)
        )
        closing: i64 = NEVER
        for column in self.phrase_sides:
            closing = min(closing, site.left(column))
        site.closing = closing
