"""States and links as training examples."""

from __future__ import annotations

from array import array
from typing import Final

from rhframe.prules.costs import semantic_cost
from rhframe.prules.relations import Links
from rhframe.prules.rules import describe
from rhframe.prules.semantics import Semantics
from rhframe.prules.senses import NO_SENSE, Sense
from rhframe.prules.states import ACTIONS, PUSH, Configuration
from rhframe.prules.table import Keys
from rhframe.training.prules.derivation import derive

# The outcome of a state that does not lead to the right tree.
ASTRAY: Final = ACTIONS


class Examples:
    """For each example, equally many feature keys and fixed costs of outcomes, and the right outcome."""

    def __init__(self) -> None:
        self.keys = array("i")
        self.costs = array("i")
        self.outcomes = array("i")


class RuleExamples(Examples):
    """Examples of which rule to apply."""

    def __init__(self, semantics: Semantics, semantic_features: bool) -> None:
        super().__init__()
        self._semantics = semantics
        self._semantic_features = semantic_features

    def add(self, state: Configuration, words: list[list[Sense]], outcome: int) -> None:
        found = Keys()
        describe(state, words, self._semantic_features, found)
        self.keys.fromlist(found.keys)
        self.costs.fromlist([semantic_cost(state, action, self._semantics) for action in range(ACTIONS)])
        self.outcomes.append(outcome)

    def add_derivation(self, final: Configuration, words: list[list[Sense]]) -> None:
        """The rules that led to a final state."""
        for state in final.path():
            if state.before is not None:
                self.add(state.before, words, state.action)

    def add_tree(self, words: list[list[Sense]], senses: list[Sense], heads: list[int]) -> None:
        """The rules that derive a right tree, and the states that each wrong rule would have led to."""
        final = derive(senses, heads)
        self.add_derivation(final, words)
        for state in final.path():
            before = state.before
            for action in range(ACTIONS):
                if before is not None and action != state.action and before.allows(action):
                    reads = action == PUSH and before.position + 1 < len(senses)
                    wrong = before.after(action, senses[before.position + 1] if reads else NO_SENSE)
                    self.add(wrong, words, ASTRAY)


class RelationExamples(Examples):
    """Examples of which relation a link has."""

    def add_tree(self, senses: list[Sense], heads: list[int], relations: list[int]) -> None:
        links = Links(senses, heads)
        found = Keys()
        for word, head in enumerate(heads):
            if head >= 0:
                links.describe(word, found)
                self.outcomes.append(relations[word])
        self.keys.fromlist(found.keys)
