"""From a lattice to the senses that the parser reads."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from mypy_extensions import i64

from rhframe.base.bits import stable_hash
from rhframe.prules.semantics import Semantics
from rhframe.prules.senses import NO_FRAME, Frame, Sense
from rhframe.shallow.lattice import COST_UNIT, Chunk, Entry, JoinLabels, Lattice

# A runner-up tag is a sense if its excess cost is below this.
_MAX_EXCESS_COST: Final = 4 * COST_UNIT
# A join is unsure if its best label costs more than this.
_UNSURE: Final = COST_UNIT // 4
_CACHE_SIZE: Final = 30_000

# If an entry has several semantic classes: the name, entry and extra cost of each, the commonest first.
Classes = Callable[[Entry], list[tuple[str, Entry, int]]]


class SenseReader:
    """`make_frame` describes an entry, and `verbs` are the categories of chunks that can head a clause."""

    def __init__(
        self,
        make_frame: Callable[[Entry], Frame],
        joins: JoinLabels,
        verbs: frozenset[str],
        semantics: Semantics,
        classes: Classes | None = None,
    ) -> None:
        self._classes = classes
        self._make_frame = make_frame
        self._joins = joins
        self._verbs = verbs
        self._semantics = semantics
        self._frames: dict[Entry, Frame] = {}

    def words(self, lattice: Lattice) -> list[list[Sense]]:
        """Each token's senses: the semantic classes of each likely tag. The best tag's cheapest is first."""
        if len(self._frames) >= _CACHE_SIZE:
            self._frames.clear()
        best = [Sense(self._frame(entry), at) for at, entry in enumerate(lattice.entries)]
        for chunk in lattice.chunks:
            if chunk.excess_cost == 0:
                for at in range(chunk.start, chunk.end):
                    _place(best[at], chunk, best[chunk.head].frame)
        self._look_around(best, lattice)
        words = [[sense] for sense in best]
        for chunk in lattice.chunks:
            if chunk.excess_cost < _MAX_EXCESS_COST and chunk.entry.tag != lattice.entries[chunk.head].tag:
                self._add_sense(words[chunk.head], chunk)
        for senses in words:
            for number in range(len(senses)):
                for frame in senses[number].frame.others:
                    senses.append(senses[number].read_as(frame))
        self._semantics.weigh_senses(words)
        return [_distinct(senses) if len(senses) > 1 else senses for senses in words]

    def sense_of(self, entry: Entry) -> str:
        """The class of an entry of the sentence last read, or "" if its word has no choice of classes."""
        frame = self._frames.get(entry)
        return "" if frame is None else frame.sense

    def _frame(self, entry: Entry) -> Frame:
        frame = self._frames.get(entry)
        if frame is None:
            classes = [] if self._classes is None else self._classes(entry)
            frame = self._frames[entry] = self._enrolled(classes[0][1] if classes else entry)
            if classes:
                frame.sense = classes[0][0]
                for name, other, rarity in classes[1:]:
                    self._add_class(frame, name, other, rarity)
        return frame

    def _enrolled(self, entry: Entry) -> Frame:
        frame = self._frames[entry] = self._make_frame(entry)
        self._semantics.enrol(frame)
        return frame

    def _add_class(self, first: Frame, name: str, entry: Entry, rarity: int) -> None:
        frame = self._enrolled(entry)
        # No treebank marks senses, so the weights know a word by its commonest class, and leave the choice.
        frame.sense, frame.rarity, frame.kind = name, rarity, first.kind
        # One that no preference tells from a commoner class could never be chosen.
        for commoner in [first, *first.others]:
            if frame.as_sense == commoner.as_sense and frame.attaches_like(commoner):
                return
        first.others.append(frame)

    def _look_around(self, senses: list[Sense], lattice: Lattice) -> None:
        parents, sides, costs = len(self._joins.parents), len(self._joins.sides), lattice.joins
        pauses = 0
        for at, sense in enumerate(senses):
            sense.pauses, sense.punctuation = pauses, lattice.skipped[at]
            pauses += int(lattice.skipped[at])
        verbs = {
            chunk.head for chunk in lattice.chunks if chunk.excess_cost == 0 and chunk.cat in self._verbs
        }
        ahead, following, count = NO_FRAME, -1, 0
        for at in range(len(senses) - 1, -1, -1):
            sense = senses[at]
            # Punctuation shows the join of the gap that it marks.
            following = following if lattice.skipped[at] else at
            if following >= 0:
                row = following * self._joins.width
                parent = _cheapest(costs, row, parents)
                sense.join = 2 * parent + (2 if costs[row + parent] > _UNSURE else 1)
                sense.join_left = _cheapest(costs, row + parents, sides)
                sense.join_right = _cheapest(costs, row + parents + sides, sides)
            sense.ahead, sense.verbs_ahead = ahead, min(count, 2)
            count += int(at in verbs)
            if sense.chunk_start == at:
                ahead = sense.chunk_head

    def _add_sense(self, senses: list[Sense], chunk: Chunk) -> None:
        for known in senses:
            if known.frame.entry.tag == chunk.entry.tag:
                known.cost = min(known.cost, chunk.excess_cost)
                return
        sense = senses[0].read_as(self._frame(chunk.entry))
        _place(sense, chunk, sense.frame)
        sense.cost = chunk.excess_cost
        senses.append(sense)


def _distinct(senses: list[Sense]) -> list[Sense]:
    """Of the classes of a tag that attach alike only the cheapest: the others would crowd the search."""
    kept: list[Sense] = []
    for sense in sorted(senses, key=_cost):
        frame = sense.frame
        if not any(one.frame.tag == frame.tag and one.frame.attaches_like(frame) for one in kept):
            kept.append(sense)
    for at, sense in enumerate(kept):
        if sense.frame.tag == senses[0].frame.tag:
            kept.insert(0, kept.pop(at))
            break
    return kept


def _cost(sense: Sense) -> int:
    return sense.cost


def _place(sense: Sense, chunk: Chunk, head: Frame) -> None:
    at = sense.position
    sense.chunk = stable_hash(chunk.cat) ^ (4 * i64(at == chunk.start) + 2 * i64(at + 1 == chunk.end))
    sense.chunk ^= i64(at == chunk.head)
    sense.chunk_start, sense.chunk_head = chunk.start, head


def _cheapest(costs: bytes, start: i64, count: i64) -> i64:
    best = start
    for at in range(start + 1, start + count):
        if costs[at] < costs[best]:
            best = at
    return best - start
