"""Lists the parses in order, by unpacking the paths that the search carried as one."""

from __future__ import annotations

import heapq

from rhframe.overlay.states import State, extend


class _Ranking:
    """The paths that one state stands for, found lazily, best first."""

    def __init__(self, variants: list[State]) -> None:
        self.variants = variants
        self.found: list[State] = []
        # Each as (-rank, reach, variant, which previous path, which child).
        self.heap: list[tuple[int, int, int, int, int]] = [
            (-v.rank, v.reach, i, 0, 0) for i, v in enumerate(variants)
        ]
        heapq.heapify(self.heap)
        # The last one taken. Its successors are queued only when more are wanted.
        self.taken: tuple[int, int, int] | None = None


class Readings:
    """The complete parses under some final states, each as a path with nothing packed."""

    def __init__(self, finals: list[State]) -> None:
        self.rankings: dict[State, _Ranking] = {}
        self.top = _Ranking([variant for final in finals for variant in _with_packed(final)])

    def get(self, index: int) -> State | None:
        """The parse with this place in the order, if there are that many."""
        return self._advance(self.top, index)

    def _nth(self, state: State | None, index: int) -> State | None:
        if state is None or state.previous is None:
            return state if index == 0 else None
        if state not in self.rankings:
            self.rankings[state] = _Ranking(_with_packed(state))
        return self._advance(self.rankings[state], index)

    def _advance(self, ranking: _Ranking, index: int) -> State | None:
        while len(ranking.found) <= index:
            if ranking.taken is not None:
                number, left, right = ranking.taken
                ranking.taken = None
                self._queue(ranking, number, left, right + 1)
                if right == 0:
                    self._queue(ranking, number, left + 1, 0)
            if not ranking.heap:
                return None
            _, _, number, left, right = heapq.heappop(ranking.heap)
            ranking.taken = (number, left, right)
            state = self._combine(ranking.variants[number], left, right)
            if state is not None:
                ranking.found.append(state)
        return ranking.found[index]

    def _queue(self, ranking: _Ranking, number: int, left: int, right: int) -> None:
        state = self._combine(ranking.variants[number], left, right)
        if state is not None:
            heapq.heappush(ranking.heap, (-state.rank, state.reach, number, left, right))

    def _combine(self, variant: State, left: int, right: int) -> State | None:
        path, child = self._nth(variant.previous, left), self._nth(variant.child, right)
        if (
            path is None
            or child is None
            or variant.previous is None
            or variant.arc is None
            or variant.child is None
        ):
            return None
        state = extend(path, variant.arc, child)
        state.verdict, state.rule = variant.verdict, variant.rule
        state.rank = variant.rank + (path.rank - variant.previous.rank) + (child.rank - variant.child.rank)
        state.reach = variant.reach + path.reach - variant.previous.reach + child.reach - variant.child.reach
        return state


def _with_packed(state: State) -> list[State]:
    variants = [state]
    packed = state.packed
    while packed is not None:
        variants.append(packed)
        packed = packed.packed
    return variants
