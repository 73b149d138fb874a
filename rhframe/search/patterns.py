"""The parts of a pattern, and how each is tried at a spot.

Each part yields the bindings with which it holds: those that it was given, and the names that it sets.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from rhframe.search.expressions import Expression, PatternError
from rhframe.search.relations import Relation
from rhframe.search.view import Spot

FIELDS = ("cat", "fun", "word", "lemma", "feature")
# A node's name gives its spot, and a variable's name, which starts with %, its text.
Bindings = Mapping[str, Any]
# For each tree. Only a pattern that refers back to its own nodes can need many.
_MAX_STEPS = 1_000_000


@dataclass
class Test:
    """One alternative of a description. With no `field`, the value may be a label, a function or a word.

    The field "any" fits every spot.
    """

    field: str
    value: str | Expression
    # With @, only the label without its function tags counts.
    basic: bool = False
    # Whether an expression is also tried on a parse's labels with their functions, such as NP-SBJ.
    reads_functions: bool = False
    # The groups of an expression that set variables, by number.
    variables: Sequence[tuple[int, str]] = ()

    def bindings(self, spot: Spot, given: Bindings) -> Bindings | None:
        if self.field == "any":
            return given
        if isinstance(self.value, str):
            return given if self.value in self._texts(spot) else None
        for text in self._texts(spot):
            if groups := self.value.search(text):
                found = dict(given)
                if all(found.setdefault(name, groups[at]) == groups[at] for at, name in self.variables):
                    return found
        return None

    def _texts(self, spot: Spot) -> tuple[str, ...]:
        token = spot.token
        if self.field == "feature":
            return tuple(spot.phrase.features) if spot.start < spot.end else ()
        if self.field == "word" or self.field == "lemma":
            if token is None:
                return ()
            text = token.text if self.field == "word" else token.lemma
            return text, text.lower()
        if self.field == "fun":
            return spot.functions
        if spot.is_word:
            return () if self.field else spot.labels
        if self.field or self.basic:
            return spot.categories
        if isinstance(self.value, str):
            return (*spot.labels, *spot.functions, *spot.with_functions())
        # An expression such as /^S/ is meant for labels, and would catch SUBJ too.
        return (*spot.labels, *spot.with_functions()) if self.reads_functions else spot.labels


class Trial:
    """One tree being searched. A pattern that uses no names is tried only once at each spot."""

    def __init__(self, spots: list[Spot]) -> None:
        self.spots = spots
        self.known: dict[tuple[int, int], bool] = {}
        self._steps = 0

    def count_step(self) -> None:
        self._steps += 1
        if self._steps > _MAX_STEPS:
            raise PatternError(
                "The pattern's named nodes can be chosen in too many ways. Describe them, or name fewer."
            )


@dataclass
class Pattern:
    """A description of a spot, and the conditions on it. With no tests, it is any spot, or the one named."""

    tests: list[Test] = field(default_factory=list)
    negated: bool = False
    conditions: list[Condition] = field(default_factory=list)
    # With =name, it is the spot of that name, or gets the name. With ~name, it has that spot's label.
    name: str = ""
    link: str = ""
    # Whether it or a pattern within it sets or reads a name that is used twice.
    binds: bool = False

    def solutions(self, spot: Spot, trial: Trial, given: Bindings) -> Iterator[Bindings]:
        if self.binds:
            trial.count_step()
            return self._solutions(spot, trial, given)
        key = id(self), id(spot)
        if key not in trial.known:
            trial.known[key] = _any(self._solutions(spot, trial, {}))
        return iter((given,) if trial.known[key] else ())

    def holds(self, spot: Spot, trial: Trial) -> bool:
        return _any(self.solutions(spot, trial, {}))

    def _solutions(self, spot: Spot, trial: Trial, given: Bindings) -> Iterator[Bindings]:
        found = self._described(spot, given)
        if (found is None) != self.negated:
            return iter(())
        found = given if found is None else found
        if self.name and self.name not in found:
            found = {**found, self.name: spot}
        elif self.name and self.tests and found[self.name] is not spot:
            return iter(())
        return _all(self.conditions, spot, trial, found)

    def _described(self, spot: Spot, given: Bindings) -> Bindings | None:
        if self.link:
            return given if self.link in given and given[self.link].labels[0] == spot.labels[0] else None
        if not self.tests:
            return given if not self.name or given.get(self.name) is spot else None
        for test in self.tests:
            if (found := test.bindings(spot, given)) is not None:
                return found
        return None


@dataclass
class Related:
    """The relation leads to a match of the pattern. It repeats from spots that match `through`."""

    relation: Relation
    pattern: Pattern
    through: Pattern | None = None

    def solutions(self, spot: Spot, trial: Trial, given: Bindings) -> Iterator[Bindings]:
        for other in self._reached(spot, trial):
            for found in self.pattern.solutions(other, trial, given):
                yield found
                if not self.pattern.binds:
                    return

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
    """All conditions of one of the choices hold. With `sign` !, of none; with ?, they need not."""

    choices: list[list[Condition]]
    sign: str = ""

    def solutions(self, spot: Spot, trial: Trial, given: Bindings) -> Iterator[Bindings]:
        held = False
        for choice in self.choices:
            for found in _all(choice, spot, trial, given):
                if self.sign == "!":
                    return
                # The same bindings again could only repeat the work that follows.
                if not (held and found == given):
                    yield found
                held = True
        if self.sign and not held:
            yield given


Condition = Related | Either


def _any(solutions: Iterator[Bindings]) -> bool:
    return next(solutions, None) is not None


def _all(conditions: list[Condition], spot: Spot, trial: Trial, given: Bindings) -> Iterator[Bindings]:
    """Backtracks with a stack, since a pattern may have any number of conditions."""
    stack = [iter((given,))]
    while stack:
        found = next(stack[-1], None)
        if found is None:
            stack.pop()
        elif len(stack) > len(conditions):
            yield found
        else:
            stack.append(conditions[len(stack) - 1].solutions(spot, trial, found))
