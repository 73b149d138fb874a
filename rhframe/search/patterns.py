"""The parts of a pattern, and how each is tried at a spot."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from rhframe.search.relations import Relation
from rhframe.search.view import Spot

FIELDS = ("cat", "fun", "word", "lemma", "feature")


@dataclass(frozen=True)
class Test:
    """One alternative of a description. With no `field`, the value may be a label, a function or a word."""

    field: str
    value: str | re.Pattern[str]
    fun: str = ""

    def fits(self, text: str) -> bool:
        return text == self.value if isinstance(self.value, str) else bool(self.value.search(text))

    def holds(self, spot: Spot) -> bool:
        return (not self.fun or spot.fun == self.fun) and any(map(self.fits, self._texts(spot)))

    def _texts(self, spot: Spot) -> tuple[str, ...]:
        token = spot.token
        if self.field == "feature":
            return tuple(spot.phrase.features) if spot.start < spot.end else ()
        if self.field == "word" or self.field == "lemma":
            if token is None:
                return ()
            text = token.text if self.field == "word" else token.lemma
            return text, text.lower()
        if self.field:
            return spot.labels if self.field == "cat" else (spot.fun,)
        if token is not None and spot.is_word:
            return (token.text,)
        # An expression such as /^S/ is meant for labels, and would catch SUBJ too.
        return (*spot.labels, spot.fun) if isinstance(self.value, str) else spot.labels


class Trial:
    """One tree being searched. No pattern is tried twice at a spot, so nesting costs little."""

    def __init__(self, spots: list[Spot]) -> None:
        self.spots = spots
        self.known: dict[tuple[int, int], bool] = {}


@dataclass
class Pattern:
    """A description of a spot, where no tests stands for any spot, and the conditions on it."""

    tests: list[Test]
    negated: bool
    conditions: list[Condition] = field(default_factory=list)

    def holds(self, spot: Spot, trial: Trial) -> bool:
        if (not self.tests or any(test.holds(spot) for test in self.tests)) == self.negated:
            return False
        key = id(self), id(spot)
        if key not in trial.known:
            trial.known[key] = all(condition.holds(spot, trial) for condition in self.conditions)
        return trial.known[key]


@dataclass
class Related:
    """The relation leads to a match of the pattern. It repeats from spots that match `through`."""

    relation: Relation
    through: Pattern | None
    pattern: Pattern
    negated: bool

    def holds(self, spot: Spot, trial: Trial) -> bool:
        found = any(self.pattern.holds(other, trial) for other in self._reached(spot, trial))
        return found != self.negated

    def _reached(self, spot: Spot, trial: Trial) -> Iterator[Spot]:
        pending, seen = [spot], {spot}
        while pending:
            for other in self.relation(pending.pop(), trial.spots):
                yield other
                if self.through is not None and other not in seen and self.through.holds(other, trial):
                    seen.add(other)
                    pending.append(other)


@dataclass
class Either:
    """All conditions of one of the choices hold."""

    choices: list[list[Condition]]
    negated: bool

    def holds(self, spot: Spot, trial: Trial) -> bool:
        found = any(all(condition.holds(spot, trial) for condition in choice) for choice in self.choices)
        return found != self.negated


Condition = Related | Either
