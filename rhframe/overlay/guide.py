"""What steers a search towards or away from given brackets."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Final

from mypy_extensions import i64

from rhframe.grammar.networks import Arc
from rhframe.locator.locator import Locator
from rhframe.overlay.states import State
from rhframe.trees.treebank import Bracket

# What a bracket is worth when it must outrank every rule and weight.
DECISIVE: Final = 1 << 42
# In front of a label, it asks for a category of the grammar rather than a treebank's bracket.
CATEGORY: Final = "cat:"
# The same for a function. It counts as a category: a treebank's tree never bars one.
FUNCTION: Final = CATEGORY + "@"


class Guide:
    """Brackets count tokens, and an empty label stands for any. `scored_as` maps labels that count as one.

    If the wanted brackets are the `whole` tree, every other bracket is wrong. Otherwise those that cross are.
    """

    def __init__(
        self, locator: Locator, scored_as: Mapping[str, str], wanted: Iterable[Bracket], whole: bool
    ) -> None:
        self.stride: i64 = len(locator.words) + 1
        self.scored_as = dict(scored_as)
        self.wanted = self.by_span(wanted, locator)
        self.spans = [divmod(span, self.stride) for span in self.wanted]
        self.whole = whole
        # What a verdict adds, so that rules choose among trees with the same brackets.
        self.per_verdict: i64 = 0

    def step(self, path: State, arc: Arc, child: State) -> i64:
        """What an attachment adds to the rank of a path."""
        raise NotImplementedError

    def by_span(self, brackets: Iterable[Bracket], locator: Locator) -> dict[int, list[str]]:
        """The labels over each span of positions."""
        found: dict[int, list[str]] = {}
        at = locator.position_of
        for label, start, end in brackets:
            found.setdefault(at[start] * self.stride + at[end], []).append(self.scored(label))
        return found

    def crosses(self, start: int, end: int) -> bool:
        """Whether a span crosses a wanted one."""
        return any(a < start < b < end or start < a < end < b for a, b in self.spans)

    def scored(self, label: str) -> str:
        return self.scored_as.get(label, label)

    def names(self, arc: Arc, child: State) -> list[str]:
        """All the labels that a constituent answers to."""
        names = [self.scored(label) for label in arc.brackets(child.only)]
        if names:
            names.append("")
        names.append(CATEGORY + arc.child.cat)
        names.append(FUNCTION + arc.function)
        return names

    def names_below(self, state: State) -> list[str]:
        """The labels of a constituent's chain of only children, which lie over the same words."""
        names: list[str] = []
        while state.only and state.arc is not None and state.child is not None:
            names += self.names(state.arc, state.child)
            state = state.child
        return names
