"""A long list is parsed an item at a time, each time inside the rest of its sentence.

Far from a list's ends, the chunker cannot see what the items are items of, and its costs bar the parse.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

from rhframe.formats.captions import nodes
from rhframe.text.segment import Segment
from rhframe.trees.results import Node, Sentence, Token

# An item has at most so many tokens, with its comma.
_ITEM = 12
_FEWEST_ITEMS = 14
# The rest of the sentence is parsed again with each item, so it must be short.
_REST = 70


def parse_by_items(segment: Segment, parse: Callable[[Segment], Sentence]) -> Sentence | None:
    """A full parse of a sentence that has a long list, if this way finds one."""
    # Two items stay at each end, since the outermost commas may not be the list's own.
    edges = _list_edges(segment.tokens)[1:-1]
    if len(edges) < _FEWEST_ITEMS:
        return None
    first, last = edges[0], edges[-1]
    before, after = segment.tokens[:first], segment.tokens[last:]
    if len(before) + len(after) > _REST:
        return None

    def parsed(start: int, end: int) -> Sentence:
        return parse(
            Segment(segment.text, segment.start, segment.end, before + segment.tokens[start:end] + after)
        )

    sentence = parsed(first, first)
    if not sentence.complete:
        return None
    items: list[Node] = []
    tokens: list[Token] = []
    for start, end in pairwise(edges):
        frame = parsed(start, end)
        for item in _phrases_within(frame.tree, first, first + end - start):
            _shift(item, start - first)
            items.append(item)
        tokens += frame.tokens[first : first + end - start]
    _splice(sentence.tree, first, items)
    sentence.tokens[first:first] = tokens
    sentence.alternatives = []
    sentence.score = sum(node.score for node in nodes(sentence.tree))
    return sentence


def _list_edges(tokens: list[Token]) -> list[int]:
    """Where the items begin, in the longest run of short stretches between commas or semicolons."""
    best: list[int] = []
    for mark in ",;":
        run: list[int] = []
        for index, token in enumerate(tokens[:-1], 1):
            if token.text == mark:
                run = run if run and index - run[-1] <= _ITEM else []
                run.append(index)
                best = run if len(run) > len(best) else best
    return best


def _phrases_within(root: Node, start: int, end: int) -> list[Node]:
    found, pending = [], [root]
    while pending:
        node = pending.pop()
        if start <= node.start and node.end <= end:
            found.append(node)
        elif node.start < end and start < node.end:
            pending += reversed(node.children)
    return found


def _shift(top: Node, by: int) -> None:
    pending = [top]
    while pending:
        node = pending.pop()
        node.start, node.end = node.start + by, node.end + by
        pending += node.children


def _splice(root: Node, at: int, items: list[Node]) -> None:
    """The items go into the lowest phrase that spans the gap, in the role of the item that follows."""
    count = items[-1].end - at
    node = root
    while True:
        node.end += count
        later = [child for child in node.children if child.start >= at]
        inner = next((child for child in node.children if child.start < at < child.end), None)
        for child in later:
            _shift(child, count)
        if inner is None:
            break
        node = inner
    for item in items:
        item.head = False
        if item.fun != "PUNCT" and not later[0].head:
            item.fun = later[0].fun
    node.children[-len(later) : -len(later)] = items
