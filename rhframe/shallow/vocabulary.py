"""What the tools that list, check and draft rules need of a shallow parser and its language."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

from rhframe.base.bits import Clause
from rhframe.shallow.lattice import Entry, Lattice
from rhframe.shallow.layers import Layers
from rhframe.text.segment import Segment


@dataclass(frozen=True)
class Vocabulary:
    """The kinds of word of a language, each as a condition in the notation of a guard."""

    # Words that prefer certain heads and dependents by their meaning.
    content: str = ""
    # Words that mark the role of a phrase, as prepositions do.
    marker: str = "none"
    # The closed classes, whose words are too common for a rule to go by their neighbours' tags alone.
    closed: str = "none"
    # Words for which any other of their kind could stand, as names and numbers.
    incidental: str = "none"
    # Words that head a clause.
    predicate: str = "none"
    # Tags that a word's spelling does not tell apart.
    same_form: tuple[tuple[str, ...], ...] = ()
    # The functions in which head and dependent do not select each other, and those of clausal complements.
    unselected: frozenset[str] = frozenset()
    complements: frozenset[str] = frozenset()
    # Gives the features that words can have with no rule. By default they are not known.
    features: Callable[[], frozenset[str]] | None = None


def meets(entry: Entry, condition: str) -> bool:
    """Whether a word is of one of a `Vocabulary`'s kinds."""
    names = entry.names()
    return all(Clause(text).holds(names) for text in condition.split())


@runtime_checkable
class RuleBased(Protocol):
    """A shallow parser that applies shallow rules. A grammar's own need not be one."""

    layers: Layers

    @property
    def vocabulary(self) -> Vocabulary: ...

    def with_layers(self, layers: Layers) -> RuleBased:
        """The same parser under other rules."""

    def lattices(self, segments: Sequence[Segment]) -> list[Lattice]: ...
