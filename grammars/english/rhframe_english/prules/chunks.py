"""The chunks that go with a dependency tree, as nodes."""

from __future__ import annotations

from typing import Final

from rhframe.shallow.lattice import COST_UNIT, Chunk, Entry, Lattice
from rhframe.trees.results import Node

_PENN: Final = {"NP": "NP", "WHNP": "WHNP", "WHADV": "WHADVP", "PRT": "PRT", "INTJ": "INTJ", "LST": "LST"}
# What a chunk pays for each link that leaves it beyond the first, and for a tag that was not read.
_TORN: Final = COST_UNIT
_OTHER_TAG: Final = 4 * COST_UNIT


def chunk_nodes(lattice: Lattice, entries: list[Entry], heads: list[int]) -> list[Node]:
    """The chunks that best fit the tree, and the punctuation between them, in order."""
    count = len(entries)
    costs = [0] + [1 << 40] * count
    last: list[Chunk | None] = [None] * (count + 1)
    chunks, number = lattice.chunks, 0
    for at in range(count):
        if lattice.skipped[at] and costs[at] <= costs[at + 1]:
            costs[at + 1], last[at + 1] = costs[at], None
        while number < len(chunks) and chunks[number].start == at:
            chunk = chunks[number]
            cost = costs[at] + _cost(chunk, entries, heads)
            if cost < costs[chunk.end]:
                costs[chunk.end], last[chunk.end] = cost, chunk
            number += 1
    nodes = []
    while count > 0:
        chosen = last[count]
        if chosen is None:
            nodes.append(Node(entries[count - 1].tag, "PUNCT", False, count - 1, count, []))
        else:
            nodes.append(_chunk_node(chosen, lattice, entries))
        count = nodes[-1].start
    return nodes[::-1]


def _cost(chunk: Chunk, entries: list[Entry], heads: list[int]) -> int:
    start, end = int(chunk.start), int(chunk.end)
    cost = int(chunk.cost) - _TORN + (0 if chunk.entry.tag == entries[chunk.head].tag else _OTHER_TAG)
    for at in range(start, end):
        cost += 0 if start <= heads[at] < end else _TORN
    return cost


def _chunk_node(chunk: Chunk, lattice: Lattice, entries: list[Entry]) -> Node:
    words = _words(lattice, entries, chunk.start, chunk.end, chunk.head, lattice.inner)
    node = Node(chunk.cat, "", False, chunk.start, chunk.end, words)
    label = "CONJP" if chunk.cat == "CONJ" and len(words) > 1 else _PENN.get(chunk.cat, "")
    node.penn = (label,) if label else ()
    return node


def _words(
    lattice: Lattice, entries: list[Entry], start: int, end: int, head: int, inner: list[tuple[str, int, int]]
) -> list[Node]:
    """The children of a chunk or of a phrase inside one."""
    children = []
    while start < end:
        number = 0
        while number < len(inner) and (inner[number][1] != start or inner[number][2] > end):
            number += 1
        if number == len(inner):
            function = "HEAD" if start == head else "PUNCT" if lattice.skipped[start] else ""
            children.append(Node(entries[start].tag, function, start == head, start, start + 1, []))
        else:
            label, _, stop = inner[number]
            heads = start <= head < stop
            words = _words(lattice, entries, start, stop, head if heads else stop - 1, inner[number + 1 :])
            function = "HEAD" if heads else "PRE" if stop <= head else "POST"
            children.append(Node(label, function, heads, start, stop, words))
            children[-1].penn = (label,)
        start = children[-1].end
    return children
