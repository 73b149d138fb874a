"""From each word's label costs to the best segmentation of a sentence and its close rivals.

Positions here count words, not tokens: skipped punctuation has no part in them.
"""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64, mypyc_attr

from rhframe.shallow.lattice import COST_UNIT

# A category's four labels, in this order: a word is a chunk alone, or begins, continues or ends one.
PLACES: Final = "SBIE"
_SINGLE: Final = 0
_BEGIN: Final = 1
_INSIDE: Final = 2
_END: Final = 3

# What rules have said of the gap before a word.
_FREE: Final = 0
_GLUED: Final = 1
_CUT: Final = 2

MAX_EXCESS_COST: Final = 8 * COST_UNIT
MAX_PER_START: Final = 6
# What a chunk that a rule or a backend offers costs at most, however little the network thinks of it.
OFFER_EXCESS_COST: Final = 5 * COST_UNIT
# A little above MAX_EXCESS_COST, because the best segmentation does not always take each word's best label.
_BEAM: Final = MAX_EXCESS_COST + 2 * COST_UNIT
# Longer chunks are cut, which keeps the work linear in a list of a thousand names.
_MAX_WORDS: Final = 60
_NEVER: Final = 1 << 40


@mypyc_attr(acyclic=True)
class Candidate:
    """A chunk of the category with this number. `cost` and `excess_cost` end up as `Chunk` describes them."""

    def __init__(self, cat: i64, start: i64, end: i64, cost: i64) -> None:
        self.cat = cat
        self.start = start
        self.end = end
        self.cost = cost
        self.excess_cost: i64 = 0


class Segmenter:
    """One sentence's search. Word i's label costs start at `rows[i]` in `costs`, and their least is 0."""

    def __init__(self, costs: bytes, rows: list[int], categories: i64) -> None:
        self._costs = costs
        self._rows = rows
        self._categories = categories
        self._size: i64 = len(rows)
        self._gaps = [_FREE] * (len(rows) + 1)
        self._gaps[0] = self._gaps[-1] = _CUT
        # The least cost among the labels that the rules leave a word. The beam counts from there.
        self._floors = [0] * len(rows)
        self._forced: dict[int, Candidate] = {}
        self._offered: list[Candidate] = []

    def glue(self, start: i64, end: i64) -> None:
        """No chunk may start or end strictly inside these words."""
        for at in range(start + 1, end):
            self._gaps[at] = _GLUED
        self._set_floors(start, end)

    def force(self, cat: i64, start: i64, end: i64) -> None:
        """These words are this chunk, and part of no other."""
        self._gaps[start] = self._gaps[end] = _CUT
        self.glue(start, end)
        self._set_floors(start - 1, end + 1)
        self._forced[start] = Candidate(cat, start, end, 0)

    def offer(self, cat: i64, start: i64, end: i64) -> None:
        """Keep this chunk as a runner-up, unless it breaks what was glued or forced before."""
        if self._gaps[start] == _GLUED or self._gaps[end] == _GLUED or start in self._forced:
            return
        if _CUT not in self._gaps[start + 1 : end]:
            self._offered.append(Candidate(cat, start, end, self._span_cost(cat, start, end)))

    def solve(self) -> list[Candidate]:
        """The chunks to keep, by start and then by excess cost."""
        candidates: list[Candidate] = []
        for start in range(self._size):
            if self._gaps[start] != _GLUED:
                self._propose(start, candidates)
        if self._offered:
            candidates = self._with_offers(candidates)
        paths = _Paths(candidates, self._size)
        for offer in self._offered:
            paths.cap(offer, OFFER_EXCESS_COST)
        return _select(candidates)

    def _cost(self, at: i64, cat: i64, place: i64) -> i64:
        row: i64 = self._rows[at]
        cost: i64 = self._costs[row + 4 * cat + place]
        floor: i64 = self._floors[at]
        return cost - floor

    def _span_cost(self, cat: i64, start: i64, end: i64) -> i64:
        if end == start + 1:
            return self._cost(start, cat, _SINGLE)
        cost = self._cost(start, cat, _BEGIN) + self._cost(end - 1, cat, _END)
        for at in range(start + 1, end - 1):
            cost += self._cost(at, cat, _INSIDE)
        return cost

    def _set_floors(self, start: i64, end: i64) -> None:
        for at in range(max(start, 0), min(end, self._size)):
            self._floors[at] = 0
            least: i64 = _NEVER
            for place in range(i64(4)):
                barred_before = _GLUED if place <= _BEGIN else _CUT
                barred_after = _CUT if place == _BEGIN or place == _INSIDE else _GLUED  # noqa: SIM109
                if self._gaps[at] != barred_before and self._gaps[at + 1] != barred_after:
                    for cat in range(self._categories):
                        least = min(least, self._cost(at, cat, place))
            self._floors[at] = least

    def _propose(self, start: i64, candidates: list[Candidate]) -> None:
        """Adds the chunks from a word that are within the beam, and always one of the least length."""
        if len(self._forced) != 0 and start in self._forced:
            candidates.append(self._forced[start])
            return
        shortest = start + 1
        while self._gaps[shortest] == _GLUED:
            shortest += 1
        least: i64 = _NEVER
        cheapest: i64 = 0
        costs = self._costs
        row: i64 = self._rows[start]
        floor: i64 = self._floors[start]
        for cat in range(self._categories):
            cost = i64(costs[row + 4 * cat + _SINGLE]) - floor
            if shortest > start + 1:
                cost = self._span_cost(cat, start, shortest)
            if cost <= _BEAM:
                candidates.append(Candidate(cat, start, shortest, cost))
            if cost < least:
                least = cost
                cheapest = cat
            cost = i64(costs[row + 4 * cat + _BEGIN]) - floor
            end = start + 1
            while cost <= _BEAM and self._gaps[end] != _CUT and end - start < _MAX_WORDS:
                whole = cost + self._cost(end, cat, _END)
                cost += self._cost(end, cat, _INSIDE)
                end += 1
                if whole <= _BEAM and end > shortest and self._gaps[end] != _GLUED:
                    candidates.append(Candidate(cat, start, end, whole))
        if least > _BEAM:
            candidates.append(Candidate(cheapest, start, shortest, least))

    def _with_offers(self, candidates: list[Candidate]) -> list[Candidate]:
        by_span = {(c.start, c.end, c.cat): c for c in candidates}
        self._offered = [by_span.setdefault((c.start, c.end, c.cat), c) for c in self._offered]
        return sorted(by_span.values(), key=_start)


class _Paths:
    """The cheapest ways to and from every gap. Making it sets the candidates' costs and excess costs."""

    def __init__(self, candidates: list[Candidate], size: i64) -> None:
        self._arriving: list[Candidate | None] = [None] * (size + 1)
        self._leaving: list[Candidate | None] = [None] * (size + 1)
        before = [_NEVER] * (size + 1)
        after = [_NEVER] * (size + 1)
        before[0] = after[size] = 0
        for chunk in candidates:
            total: i64 = before[chunk.start] + chunk.cost
            if total < before[chunk.end]:
                before[chunk.end] = total
                self._arriving[chunk.end] = chunk
        for chunk in reversed(candidates):
            total = after[chunk.end] + chunk.cost
            if total < after[chunk.start]:
                after[chunk.start] = total
                self._leaving[chunk.start] = chunk
        best: i64 = after[0]
        for chunk in candidates:
            total = before[chunk.start] + chunk.cost
            chunk.excess_cost = max(i64(1), total + after[chunk.end] - best)
            # Measured against the cheapest way to its end, no cost is negative and the sums keep their order.
            chunk.cost = total - before[chunk.end]
        last = self._arriving[size]
        while last is not None:
            last.excess_cost = 0
            last = self._arriving[last.start]

    def cap(self, offer: Candidate, limit: i64) -> None:
        """Limits the cost and excess cost of a chunk, and of those that it needs around it."""
        chunk: Candidate | None = offer
        while chunk is not None and chunk.excess_cost > 0:
            _cap(chunk, limit)
            chunk = self._arriving[chunk.start]
        chunk = self._leaving[offer.end]
        while chunk is not None and chunk.excess_cost > 0:
            _cap(chunk, limit)
            chunk = self._leaving[chunk.end]


def _cap(chunk: Candidate, limit: i64) -> None:
    chunk.excess_cost = min(chunk.excess_cost, limit)
    chunk.cost = min(chunk.cost, limit)


def _start(chunk: Candidate) -> int:
    return chunk.start


def _select(candidates: list[Candidate]) -> list[Candidate]:
    """Of candidates in order of start, the few of least excess cost at each start."""
    kept: list[Candidate] = []
    first: i64 = 0
    for chunk in candidates:
        if chunk.excess_cost > MAX_EXCESS_COST:
            continue
        at: i64 = len(kept)
        if at > 0 and kept[at - 1].start != chunk.start:
            first = at
        kept.append(chunk)
        while at > first and kept[at - 1].excess_cost > chunk.excess_cost:
            kept[at] = kept[at - 1]
            at -= 1
        kept[at] = chunk
        if len(kept) - first > MAX_PER_START:
            kept.pop()
    return kept
