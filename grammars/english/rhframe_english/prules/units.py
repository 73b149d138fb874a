"""A dependency tree over words, shrunk to one over chunks or fragments."""

from __future__ import annotations

from typing import Final

from rhframe.training.prules.derivation import bottom_up, depths, uncrossed
from rhframe.trees.results import Node

_FUNCTION_WORDS: Final = frozenset({"case", "mark", "aux", "cop", "cc"})


class Unit:
    """A chunk or a fragment with its dependents. `node` grows into the phrase of them all."""

    def __init__(self, node: Node, relation: str) -> None:
        self.node = node
        self.relation = relation.partition(":")[0]
        self.subtype = relation.partition(":")[2]
        # Both have the nearest dependent last.
        self.left: list[Unit] = []
        self.right: list[Unit] = []
        # The conjunctions in front of a later conjunct, which stay outside its phrase.
        self.conjunctions: list[Node] = []


def link_units(nodes: list[Node], heads: list[int], relations: list[str]) -> list[Unit]:
    """The units of some nodes, each before its head. A node depends as its highest word does."""
    owners = [-1] * len(heads)
    levels = depths(heads)
    highest = []
    for number, node in enumerate(nodes):
        owners[node.start : node.end] = [number] * (node.end - node.start)
        words = [(relations[at] == "punct", levels[at], at) for at in range(node.start, node.end)]
        highest.append(min(words)[2])
    units = [Unit(node, relations[at]) for node, at in zip(nodes, highest, strict=True)]
    above = []
    for at in highest:
        head = heads[at]
        while head >= 0 and (owners[head] < 0 or levels[highest[owners[head]]] >= levels[at]):
            head = heads[head]
        above.append(owners[head] if head >= 0 else -1)
    root = above.index(-1)
    above = [root if head < 0 and number != root else head for number, head in enumerate(above)]
    units[root].relation = "root"
    for number, unit in enumerate(units):
        # The chunker knows a preposition of several words better, whose first may look like a modifier.
        if unit.node.cat in ("P", "SUB") and number < above[number] and unit.relation in ("amod", "advmod"):
            unit.relation = "case"
    _free_function_words(units, above)
    above = uncrossed(above)
    for number, head in enumerate(above):
        if number < head:
            # Only a later conjunct depends on the first.
            if units[number].relation == "conj":
                units[number].relation = "dep"
            units[head].left.append(units[number])
        elif head >= 0:
            units[head].right.insert(0, units[number])
    return [units[number] for number in bottom_up(above)]


def _free_function_words(units: list[Unit], above: list[int]) -> None:
    """A function word will head a phrase of its own head, so its dependents move up beside it."""
    for number in reversed(bottom_up(above)):
        head = above[number]
        if head >= 0 and units[head].relation in _FUNCTION_WORDS:
            above[number] = above[head]
            if units[number].relation == "fixed":
                units[number].relation = units[head].relation
