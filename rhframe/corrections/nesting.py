"""Builds a tree from a list of phrases, with the heads, functions and verdicts of an older tree."""

from __future__ import annotations

from typing import NamedTuple

from rhframe.corrections.demands import Span
from rhframe.formats.captions import nodes
from rhframe.overlay.trees import PUNCT
from rhframe.trees.results import Node


class _Role(NamedTuple):
    """What a word was in the old tree: the depth and function of the largest phrase that it headed."""

    depth: int
    function: str


class Nester:
    """Takes note of the old tree when it is made, so its nodes may change afterwards."""

    def __init__(self, tree: Node) -> None:
        self._root = tree
        self._leaves = [node for node in nodes(tree) if not node.children]
        self._roles: dict[int, _Role] = {}
        self._labels: dict[int, list[str]] = {}
        self._parents: dict[Node, Node] = {}
        self._old_heads: dict[Node, int] = {}
        self._heads = {leaf: leaf.start for leaf in self._leaves}
        depths = {tree: 0}
        for node in nodes(tree):
            word = self._old_heads[node] = node.head_leaf().start
            self._roles.setdefault(word, _Role(depths[node], node.fun))
            if node is not tree:
                self._labels[word] = [*reversed(node.penn), *self._labels.get(word, ())]
            for child in node.children:
                depths[child], self._parents[child] = depths[node] + 1, node

    def labels_over(self, start: int, end: int) -> list[str]:
        """The Penn labels, lowest first, of the old phrases that the chief word of a span headed.

        After them come those of the phrases around that word, since it may have headed none.
        """
        words = [leaf for leaf in self._leaves[start:end] if leaf.fun != PUNCT] or [self._leaves[start]]
        node = self._chief(words)
        labels = list(self._labels.get(node.start, ()))
        while (node := self._parents.get(node, self._root)) is not self._root:
            labels += reversed(node.penn)
        return labels

    def nest(self, phrases: list[tuple[Span, Node]]) -> Node:
        """The phrases come outermost first, each with its span less punctuation. None crosses another."""
        root = self._root
        root.children = []
        open_phrases = [(root.end, root)]
        for (start, end), node in phrases:
            while open_phrases[-1][0] <= start:
                open_phrases.pop()
            node.children = []
            open_phrases[-1][1].children.append(node)
            open_phrases.append((end, node))
        for node in reversed([root, *(node for _, node in phrases)]):
            self._fill(node)
            self._assign(node)
        return root

    def _fill(self, node: Node) -> None:
        """Gives a phrase its words. It grows to hold the punctuation at the edges of its children."""
        if node.children:
            node.start, node.end = (
                min(node.start, node.children[0].start),
                max(node.end, node.children[-1].end),
            )
        children, at = [], node.start
        for child in node.children:
            children += [*self._leaves[at : child.start], child]
            at = child.end
        node.children = children + self._leaves[at : node.end]

    def _chief(self, children: list[Node]) -> Node:
        """The child whose head word stood highest. Of equals, the first phrase or else the last word."""

        def rank(child: Node) -> tuple[bool, int, int]:
            depth = self._roles[self._heads[child]].depth
            return child.fun == PUNCT, depth, -len(self._leaves) if child.children else -child.start

        return min(children, key=rank)

    def _assign(self, node: Node) -> None:
        head = self._chief(node.children)
        self._heads[node] = self._heads[head]
        for child in node.children:
            old_parent = self._parents.get(child)
            same_word = self._old_heads.get(child) == self._heads[child]
            if same_word and old_parent is node and child.head == (child is head):
                continue
            if child is head:
                child.fun = "HEAD"
            elif child.fun != PUNCT:
                function = self._roles[self._heads[child]].function
                if child.children and function in ("", "HEAD", "FRAG", PUNCT):
                    function = "PRE" if child.start < head.start else "POST"
                child.fun = "" if function == "HEAD" else function
            child.head = child is head
            # A verdict is on a phrase as a dependent of one word.
            if not same_word or old_parent is None or self._old_heads[old_parent] != self._heads[node]:
                child.score, child.rule = 0, ""
