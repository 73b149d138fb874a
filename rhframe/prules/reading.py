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


class SenseReader:
    """`make_frame` describes an entry, and `verbs` are the categories of chunks that can head a clause."""

    def __init__(
        self,
        make_frame: Callable[[Entry], Frame],
        joins: JoinLabels,
        verbs: frozenset[str],
        semantics: Semantics,
    ) -> None:
        self._make_frame = make_frame
        self._joins = joins
        self._verbs = verbs
        self._semantics = semantics
        self._frames: dict[Entry, Frame] = {}

    def words(self, lattice: Lattice) -> list[list[Sense]]:
        """Each token's senses, that of its best tag first."""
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
        self._semantics.weigh_senses(words)
        return words

    def _frame(self, entry: Entry) -> Frame:
        frame = self._frames.get(entry)
        if frame is None:
            if len(self._frames) >= _CACHE_SIZE:
                self._frames.clear()
            frame = self._frames[entry] = self._make_frame(entry)
            self._semantics.enrol(frame)
        return frame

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
        best = senses[0]
        sense = Sense(self._frame(chunk.entry), chunk.head)
        _place(sense, chunk, sense.frame)
        sense.cost, sense.punctuation = chunk.excess_cost, best.punctuation
        sense.ahead, sense.verbs_ahead, sense.pauses = best.ahead, best.verbs_ahead, best.pauses
        sense.join, sense.join_left, sense.join_right = best.join, best.join_left, best.join_right
        senses.append(sense)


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
