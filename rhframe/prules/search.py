"""A* over the parser's states."""

from __future__ import annotations

from heapq import heappop, heappush
from typing import Final

from mypy_extensions import i64

from rhframe.prules.costs import Pricer
from rhframe.prules.senses import Sense
from rhframe.prules.states import APPEND, PREPEND, PUSH, Configuration, initial

# Of the states that took equally many actions, at most this many are expanded for the first reading.
WIDTH: Final = 12
# The paper's constant: the words left are expected to cost this many times the mean.
ALPHA: Final = 1
# Once this many states have been expanded, no further reading is sought.
STEP_BUDGET: Final = 100_000
# The agenda holds plain integers: an estimate, above these bits for the number of a state.
_NUMBER_BITS: Final = 24


class AStarSearch:
    """The search of one sentence of one word or more. `word_cost` is the mean cost of a word."""

    def __init__(self, words: list[list[Sense]], pricer: Pricer, word_cost: i64, width: i64 = WIDTH) -> None:
        self._words = words
        self._pricer = pricer
        self._word_estimate: i64 = ALPHA * word_cost
        self._width = width
        self._states: list[Configuration] = []
        self._agenda: list[int] = []
        # The states that found no room, and how many were expanded after each number of actions.
        self._waiting: list[int] = []
        self._counts = [0] * (2 * len(words))
        self._found = False
        self.expanded: list[Configuration] = []
        for sense in words[0]:
            self._offer(initial(sense), sense.cost)

    def next_reading(self) -> Configuration | None:
        """The cheapest final state not yet given, or None. The first call always finds one.

        Every derivation has the same length, and every state can be completed. So the limit on the width
        cannot make the search fail, and it bounds the steps to twice the width for each word.
        """
        while not (self._found and len(self.expanded) >= STEP_BUDGET) and (self._agenda or self._widen()):
            item = heappop(self._agenda)
            state = self._states[item & ((1 << _NUMBER_BITS) - 1)]
            if state.is_final():
                self._found = True
                return state
            if self._counts[state.depth] < self._width:
                self._counts[state.depth] += 1
                self._expand(state)
            else:
                self._waiting.append(item)
        return None

    def _widen(self) -> bool:
        self._width *= 2
        self._agenda, self._waiting = sorted(self._waiting), []
        return len(self._agenda) > 0

    def _expand(self, state: Configuration) -> None:
        self.expanded.append(state)
        pricer = self._pricer
        pricer.price(state, self._words)
        if state.allows(APPEND):
            self._offer(state.after(APPEND), state.cost + pricer.append)
        if state.allows(PREPEND):
            self._offer(state.after(PREPEND), state.cost + pricer.prepend)
        if state.position + 1 < len(self._words):
            for sense in self._words[state.position + 1]:
                self._offer(state.after(PUSH, sense), state.cost + pricer.push + sense.cost)
        elif state.allows(PUSH):
            self._offer(state.after(PUSH), state.cost + pricer.push)

    def _offer(self, state: Configuration, cost: i64) -> None:
        state.cost = cost
        estimate = cost + self._word_estimate * (len(self._words) - state.position)
        heappush(self._agenda, (estimate << _NUMBER_BITS) + len(self._states))
        self._states.append(state)
