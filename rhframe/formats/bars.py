"""A tree as bars over its words.

As in Newman's figure, a phrase is a bar that spans its words, directly under its parent's bar. A long
sentence wraps like text, and a phrase that runs over the end of a row goes on in the next.
"""

from __future__ import annotations

import math

from rhframe.formats.captions import category, function, nodes, printable
from rhframe.formats.layout import BAR_HEIGHT, WORD_HEIGHT, Cell, Label, Layout, label_of, shown, word_width
from rhframe.trees.results import Node, Token

WIDTH = 1000

_THIN_BAR_HEIGHT = 5
_ROW_GAP = 18
_CONTINUED = "… "


def lay_out(tree: Node, tokens: list[Token], width: int = WIDTH) -> Layout:
    """The cells of a tree, row by row, each phrase before its children."""
    if not tokens:
        return Layout([], 0, 0)
    everything = nodes(tree)
    words = [shown(token) for token in tokens]
    edges = _edges(everything, words)
    cells: list[Cell] = []
    bottom = -_ROW_GAP
    for start, end in _rows(everything, edges, width):
        # The last column grows until the phrases that the row's end cuts short have room for their labels.
        cut = (node for node in everything if start <= node.start < end < node.end)
        right = max([edges[end], *(edges[node.start] + label_of(node).width for node in cut)])
        bottom = _add_row(tree, words, [*edges[:end], right], start, end, bottom + _ROW_GAP, cells)
    return Layout(cells, max(cell.x + cell.width for cell in cells), bottom)


def _edges(everything: list[Node], words: list[str]) -> list[int]:
    """The left edge of each word's column, and the right edge of the last, as if there were one row."""
    widths = [word_width(word) for word in words]
    for node in reversed(everything):
        lack = label_of(node).width - sum(widths[node.start : node.end])
        if lack > 0:
            for index in range(node.start, node.end):
                widths[index] += math.ceil(lack / (node.end - node.start))
    edges = [0]
    for width in widths:
        edges.append(edges[-1] + width)
    return edges


def _rows(everything: list[Node], edges: list[int], width: int) -> list[tuple[int, int]]:
    """The tokens of each row. A row ends, in its last quarter, where the fewest phrases are cut."""
    count = len(edges) - 1
    cuts = [0] * (count + 1)
    for node in everything:
        # A cut through a chunk, or just after a phrase's first word, is the hardest to read.
        weight = 1 if any(child.children for child in node.children) else 4
        for gap in range(node.start + 1, node.end):
            cuts[gap] += weight + 2 * (gap == node.start + 1)
    rows = []
    start = 0
    while start < count:
        end = start + 1
        while end < count and edges[end + 1] - edges[start] <= width:
            end += 1
        if end < count:
            late = [gap for gap in range(end, start, -1) if edges[gap] - edges[start] >= width * 3 // 4]
            end = min(late, key=cuts.__getitem__, default=end)
        rows.append((start, end))
        start = end
    return rows


def _add_row(
    tree: Node, words: list[str], edges: list[int], start: int, end: int, top: int, cells: list[Cell]
) -> int:
    """Add the cells over tokens `start` to `end`, and return the row's lower edge."""
    leaves = []
    pending = [(tree, top, 0)]
    while pending:
        node, y, depth = pending.pop()
        x = edges[max(node.start, start)] - edges[start]
        width = edges[min(node.end, end)] - edges[start] - x
        if not node.children:
            leaves.append((node, depth, x, y, width))
            continue
        children = [child for child in node.children if child.start < end and child.end > start]
        continued = node.start < start
        if not continued:
            choices = [label_of(node)]
        elif children[-1].start >= start:
            choices = [Label(_CONTINUED + category(node), printable(function(node))), Label(category(node))]
        else:
            # Nothing attaches to it in this row, so it only passes through.
            choices = []
        height = BAR_HEIGHT if choices else _THIN_BAR_HEIGHT
        label = next((choice for choice in choices if choice.width <= width), Label())
        cells.append(Cell(node, depth, x, y, width, height, label, continued=continued))
        pending += [(child, y + height, depth + 1) for child in reversed(children)]
    bottom = max(y for _, _, _, y, _ in leaves) + WORD_HEIGHT
    cells += [
        Cell(node, depth, x, y, width, bottom - y, label_of(node), words[node.start])
        for node, depth, x, y, width in leaves
    ]
    return bottom
