"""The root of a tree that the P-rule engine built."""

from __future__ import annotations

from typing import Any

from rhframe.trees.results import Node


class DependencyRoot(Node):
    """A phrase tree that keeps the dependencies it was made from, which its flat chunks do not all show.

    `heads` has each token's head, with -1 for the root, and `relations` the name of that link.
    """

    def __init__(self, children: list[Node], heads: list[int], relations: list[str]) -> None:
        super().__init__("ROOT", "", True, 0, len(heads), children)
        self.penn = ("ROOT",)
        self.heads = heads
        self.relations = relations

    def __reduce__(self) -> tuple[Any, ...]:
        return DependencyRoot, (self.children, self.heads, self.relations)
