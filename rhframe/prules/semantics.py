"""Semantic preferences: local ones judge an attachment, contextual ones a sense."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from rhframe.base.bits import Clause
from rhframe.prules.senses import NO_FRAME, Frame, Sense
from rhframe.prules.states import StackTree

SIDES: Final = ("before", "after")
# Indexed by `expectation`.
LINKS: Final = ("unexpected", "expected", "preferred")
# What a dependent with no marker shows in the marker's place.
UNMARKED: Final = "unmarked"


class Preference:
    """A cost, paid wherever all conditions hold. `words` has the clauses on the word in each role."""

    def __init__(self, contextual: bool, cost: int, words: dict[str, list[Clause]]) -> None:
        self.contextual = contextual
        self.cost = cost
        self.words = words
        self.sides: list[str] = list(SIDES)
        self.links: list[str] = list(LINKS)
        # How many tokens away a contextual preference looks.
        self.within = 0

    def accepts(self, role: str, names: frozenset[str]) -> bool:
        return all(clause.holds(names) for clause in self.words.get(role, []))


def expectation(head: Frame, dependent: Frame, marker: Frame) -> i64:
    """0 if the head's entry does not list such a dependent, 1 if it expects one, 2 if it prefers one."""
    asking = dependent if marker is NO_FRAME else marker
    features = head.entry.features
    return 2 if asking.preferred_by in features else 1 if asking.expected_by in features else 0


class Semantics:
    """The preferences as bit masks, so that judging an attachment takes a few ANDs."""

    def __init__(self, preferences: list[Preference]) -> None:
        self._local = [preference for preference in preferences if not preference.contextual]
        self._contextual = [preference for preference in preferences if preference.contextual]
        self._unmarked = _accepting(self._local, "marker", frozenset([UNMARKED]))
        self._sides = [_mask([side in p.sides for p in self._local]) for side in SIDES]
        self._links = [_mask([link in p.links for p in self._local]) for link in LINKS]

    def enrol(self, frame: Frame) -> None:
        """Note in a new frame which preferences accept it."""
        names = frame.entry.names()
        frame.as_head = _accepting(self._local, "head", names)
        frame.as_dependent = _accepting(self._local, "dep", names)
        frame.as_marker = _accepting(self._local, "marker", names)
        frame.as_sense = _accepting(self._contextual, "sense", names)
        frame.as_context = _accepting(self._contextual, "context", names)

    def local_cost(self, head: StackTree, dependent: StackTree) -> i64:
        """The cost of an attachment."""
        above, below, marker = head.root.frame, dependent.root.frame, dependent.marker
        holding = above.as_head & below.as_dependent
        holding &= self._unmarked if marker is NO_FRAME else marker.as_marker
        holding &= self._sides[1 if dependent.root.position > head.root.position else 0]
        if holding:
            holding &= self._links[expectation(above, below, marker)]
        cost: i64 = 0
        number = 0
        while holding:
            if holding & 1:
                cost += self._local[number].cost
            holding >>= 1
            number += 1
        return cost

    def weigh_senses(self, words: list[list[Sense]]) -> None:
        """Add the contextual costs, so that each token's cheapest sense is free."""
        for senses in words:
            if len(senses) > 1:
                for sense in senses:
                    sense.cost += self._contextual_cost(sense, words)
                least = min([sense.cost for sense in senses])
                for sense in senses:
                    sense.cost -= least

    def _contextual_cost(self, sense: Sense, words: list[list[Sense]]) -> int:
        cost = 0
        at: int = sense.position
        accepting, number = sense.frame.as_sense, 0
        while accepting:
            if accepting & 1:
                preference = self._contextual[number]
                for near in range(
                    max(0, at - preference.within), min(len(words), at + 1 + preference.within)
                ):
                    if near != at and words[near][0].frame.as_context >> number & 1:
                        cost += preference.cost
                        break
            accepting >>= 1
            number += 1
        return cost


def _accepting(preferences: list[Preference], role: str, names: frozenset[str]) -> int:
    return _mask([preference.accepts(role, names) for preference in preferences])


def _mask(flags: list[bool]) -> int:
    return sum([1 << number for number, flag in enumerate(flags) if flag])
