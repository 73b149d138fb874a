"""The P-rule engine, for any language."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING

from rhframe.packs.pack import Pack
from rhframe.prules.costs import Pricer
from rhframe.prules.model import PRuleModel, load_model
from rhframe.prules.preferences import load_preferences
from rhframe.prules.reading import Classes, SenseReader
from rhframe.prules.relations import Namer
from rhframe.prules.result import DependencyRoot
from rhframe.prules.search import AStarSearch
from rhframe.prules.semantics import Preference, Semantics
from rhframe.prules.senses import Frame, Sense
from rhframe.prules.states import Configuration
from rhframe.shallow.lattice import Entry, JoinLabels, Lattice
from rhframe.trees.results import Node

if TYPE_CHECKING:
    from rhframe.trees.conllu import Dependencies
    from rhframe.trees.treebank import Tree

# Derivations that differ inside a chunk, or in punctuation, give one tree. So many are tried for each wanted.
_TRIES = 20


@dataclass(frozen=True)
class Language:
    """What a grammar supplies. Heads and relations are given for each token."""

    frame: Callable[[Entry], Frame]
    joins: JoinLabels
    # The categories of the chunks that can head a clause.
    verbs: frozenset[str]
    # The root's relation comes first, and the one for whatever is not listed second.
    relations: tuple[str, ...]
    # The root's children, given the lattice, the entries that were read, the heads and the relations.
    phrases: Callable[[Lattice, list[Entry], list[int], list[str]], list[Node]]
    # The same, given fragments to build from in place of the entries.
    join: Callable[[Lattice, list[Node], list[int], list[str]], list[Node]]
    # The head rules.
    dependencies: Callable[[Tree], Dependencies]
    # The semantic classes that a word can have. Without them, its senses are only its tags.
    classes: Classes | None = None


class Engine:
    """Finds dependency trees, and has the language turn them into phrases."""

    def __init__(self, language: Language, model: PRuleModel, preferences: list[Preference]) -> None:
        self.language = language
        self.semantics = Semantics(preferences)
        self.reader = SenseReader(
            language.frame, language.joins, language.verbs, self.semantics, language.classes
        )
        self.use(model)

    def use(self, model: PRuleModel) -> None:
        """Parse with these weights from now on."""
        self.model = model
        self._pricer = Pricer(model.rules, self.semantics, model.semantic)
        self._namer = Namer(model.relations, list(model.names))

    def search(self, words: list[list[Sense]]) -> AStarSearch:
        return AStarSearch(words, self._pricer, self.model.word_cost)

    def links(self, final: Configuration) -> tuple[list[int], list[str]]:
        """The heads and relations of a reading."""
        heads = final.heads()
        return heads, self._namer.relations(final.senses(), heads)

    def parse(self, lattice: Lattice, best: int = 1) -> list[Node]:
        """Up to `best` trees, best first. `lattice.entries` become the senses that the first one reads."""
        if not lattice.entries:
            return [DependencyRoot([], [], [])]
        trees: dict[str, Node] = {}
        chosen = lattice.entries
        for final in islice(self._readings(lattice), _TRIES * best):
            entries = [sense.frame.entry for sense in final.senses()]
            heads, relations = self.links(final)
            chosen = chosen if trees else entries
            tree = DependencyRoot(self.language.phrases(lattice, entries, heads, relations), heads, relations)
            trees.setdefault(_shape(tree) if best > 1 else "", tree)
            if len(trees) == best:
                break
        lattice.entries = chosen
        return list(trees.values())

    def join(self, lattice: Lattice, fragments: list[Node]) -> Node:
        """One tree of the fragments, each attached as the best reading attaches its highest word."""
        heads, relations = self.links(next(self._readings(lattice)))
        root = Node("ROOT", "", True, 0, len(heads), self.language.join(lattice, fragments, heads, relations))
        root.penn = ("ROOT",)
        return root

    def _readings(self, lattice: Lattice) -> Iterator[Configuration]:
        return iter(self.search(self.reader.words(lattice)).next_reading, None)


def load_engine(language: Language, packs: Sequence[Pack]) -> Engine:
    """The engine with the packs' model and semantic preferences."""
    return Engine(language, load_model(packs), load_preferences(packs))


def _shape(tree: Node) -> str:
    nodes = [tree]
    for node in nodes:
        nodes += node.children
    return " ".join([f"{node.cat} {node.fun} {node.start} {node.end}" for node in nodes])
