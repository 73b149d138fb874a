"""Turns the chosen path into a tree over all tokens, punctuation included."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from rhframe.locator.locator import Locator
from rhframe.overlay.judge import Judge, Ruling
from rhframe.overlay.states import State, Step
from rhframe.shallow.lattice import Chunk
from rhframe.trees.results import Node

PUNCT: Final = "PUNCT"
FRAGMENT: Final = "FRAG"
_ROOT: Final = ("ROOT",)


class TreeBuilder:
    """Builds one tree. Afterwards `entries` are the tokens' entries in it, and `score` sums its verdicts."""

    def __init__(self, locator: Locator, judge: Judge, set_off: frozenset[str]) -> None:
        self.locator = locator
        self.lattice = locator.lattice
        self.judge = judge
        self.set_off = set_off
        self.entries = self.lattice.entries.copy()
        self.score = 0
        # While it is a list, it collects how each node was judged.
        self.rulings: list[tuple[Node, Ruling]] | None = None

    def whole(self, top: State) -> Node:
        """The tree of a path through the top network."""
        steps = top.steps()
        root = self._root([self._node(step) for step in steps])
        if len(steps) == 1:
            self._sink_punctuation(root, steps[0].arc.under)
        return root

    def fragments(self, paths: list[State]) -> Node:
        """The tree of fragments that lie side by side. The longest is its head."""
        nodes = [self._node(step) for path in paths for step in path.steps()]
        for node in nodes:
            node.fun, node.head = FRAGMENT, False
        root = self._root(nodes)
        if root.children:
            max(nodes or root.children, key=_width).head = True
        root.penn = ("ROOT", FRAGMENT)
        return root

    def _root(self, nodes: list[Node]) -> Node:
        count = len(self.entries)
        root = Node("ROOT", "", True, 0, count, self._punctuated(nodes, 0, count))
        root.penn = _ROOT
        return root

    def _sink_punctuation(self, root: Node, under: tuple[str, ...]) -> None:
        """Penn trees keep a sentence's outer punctuation inside its highest bracket."""
        top = next(node for node in root.children if node.fun != PUNCT)
        if under:
            root.penn = (*_ROOT, under[0])
            top.penn = top.penn[1:]
            return
        node = root
        while not (node is not root and node.penn) and len([c for c in node.children if c.fun != PUNCT]) == 1:
            child = next(c for c in node.children if c.fun != PUNCT)
            if not child.children:
                return
            at = node.children.index(child)
            child.children = node.children[:at] + child.children + node.children[at + 1 :]
            child.start, child.end, node.children = node.start, node.end, [child]
            node = child

    def _node(self, step: Step) -> Node:
        arc, state = step.arc, step.child
        chunk = state.chunk
        if chunk is not None:
            self.entries[chunk.head] = chunk.entry
            start, end = chunk.start, chunk.end
            children = self._words(chunk, start, end, chunk.head, 0)
        else:
            nodes = [self._node(inner) for inner in state.steps()]
            start, end = nodes[0].start, self._closed(nodes)
            children = self._punctuated(nodes, start, end)
            if state.head_at < 0:
                nodes[0].head = True
        node = Node(arc.child.cat, arc.function, arc.heads, start, end, children)
        node.penn = arc.brackets(state.only)
        verdict = step.result.verdict
        if verdict != 0:
            node.score, node.rule = verdict, self.judge.rule_id(verdict, step.result.rule)
            self.score += verdict
        if self.rulings is not None:
            self.rulings.append((node, self.judge.review(step)))
        return node

    def _closed(self, nodes: list[Node]) -> i64:
        """The end of a phrase, after the second of two marks that set off its last child."""
        last = nodes[-1]
        end: i64 = last.end
        if (
            len(nodes) > 1
            and last.fun in self.set_off
            and nodes[-2].end < last.start
            and end < len(self.entries)
        ):
            opening, closing = self.entries[nodes[-2].end], self.entries[end]
            if self.lattice.skipped[end] and closing.word == opening.word:
                return end + 1
        return end

    def _punctuated(self, nodes: list[Node], start: i64, end: i64) -> list[Node]:
        covered: i64 = 0
        for node in nodes:
            covered += node.end - node.start
        if covered == end - start:
            return nodes
        children = []
        for node in nodes:
            for index in range(start, node.start):
                children.append(self._leaf(index, False))
            children.append(node)
            start = node.end
        for index in range(start, end):
            children.append(self._leaf(index, False))
        return children

    def _leaf(self, index: i64, head: bool) -> Node:
        function = "HEAD" if head else PUNCT if self.lattice.skipped[index] else ""
        return Node(self.entries[index].tag, function, head, index, index + 1, [])

    def _words(self, chunk: Chunk, start: i64, end: i64, head: i64, used: i64) -> list[Node]:
        """The children of a chunk or of a phrase inside one. The first `used` inner phrases are spent."""
        inner = self.lattice.inner
        if end == start + 1 and not inner:
            return [self._leaf(start, start == head)]
        children = []
        while start < end:
            number: i64 = used
            while number < len(inner) and (inner[number][1] != start or inner[number][2] > end):
                number += 1
            if number == len(inner):
                children.append(self._leaf(start, start == head))
                start += 1
                continue
            label, _, stop = inner[number]
            heads = start <= head < stop
            words = self._words(chunk, start, stop, head if heads else stop - 1, number + 1)
            phrase = Node(
                label, "HEAD" if heads else "PRE" if stop <= head else "POST", heads, start, stop, words
            )
            phrase.penn = (label,)
            children.append(phrase)
            start = stop
        return children


def _width(node: Node) -> int:
    return node.end - node.start
