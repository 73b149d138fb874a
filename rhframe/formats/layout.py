"""Where the parts of a drawn tree go.

As in Newman's figure, a phrase is a bar that spans its words, directly under its parent's bar. A long
sentence wraps like text, and a phrase that runs over the end of a row goes on in the next.
"""

from __future__ import annotations

import math
import unicodedata
from dataclasses import dataclass

from rhframe.formats.captions import category, function, nodes, printable, signed
from rhframe.trees.results import Node, Token

WIDTH = 1000
WORD_SIZE = 15
LABEL_SIZE = 11
BAR_HEIGHT = 21
WORD_HEIGHT = 40

_THIN_BAR_HEIGHT = 5
_ROW_GAP = 18
_PADDING = 14
_LONGEST_WORD = 40
_CONTINUED = "… "


@dataclass(frozen=True, slots=True)
class Label:
    """What a cell says of its node. A part that there is no room for is empty."""

    category: str = ""
    function: str = ""
    score: str = ""

    @property
    def width(self) -> int:
        text = " ".join(part for part in (self.category, self.function, self.score) if part)
        return text_width(text, LABEL_SIZE) + _PADDING


@dataclass(frozen=True, slots=True)
class Cell:
    """A node, or the part of it that lies in one row. A word's cell reaches down to the row's last line."""

    node: Node
    x: int
    y: int
    width: int
    height: int
    label: Label
    word: str = ""
    continued: bool = False


@dataclass(frozen=True, slots=True)
class Layout:
    cells: list[Cell]
    width: int
    height: int


def text_width(text: str, size: int) -> int:
    """A generous guess at the width of sans-serif text, since the font is the viewer's choice."""
    return round(size * sum(map(_advance, text)))


def _advance(character: str) -> float:
    if character in " ijlft.,:;'!|()[]-*I`":
        return 0.34
    if character in "mwMW%@—…":
        return 0.95
    if not character.isascii() and unicodedata.east_asian_width(character) in "WF":
        return 1.2
    return 0.73 if character.isupper() else 0.57


def lay_out(tree: Node, tokens: list[Token]) -> Layout:
    """The cells of a tree, row by row, each phrase before its children."""
    if not tokens:
        return Layout([], 0, 0)
    everything = nodes(tree)
    words = [_shortened(printable(token.text)) for token in tokens]
    edges = _edges(everything, words)
    cells: list[Cell] = []
    bottom = -_ROW_GAP
    for start, end in _rows(everything, edges):
        # The last column grows until the phrases that the row's end cuts short have room for their labels.
        cut = (node for node in everything if start <= node.start < end < node.end)
        right = max([edges[end], *(edges[node.start] + _label(node).width for node in cut)])
        bottom = _add_row(tree, words, [*edges[:end], right], start, end, bottom + _ROW_GAP, cells)
    return Layout(cells, max(cell.x + cell.width for cell in cells), bottom)


def _shortened(word: str) -> str:
    return word if len(word) <= _LONGEST_WORD else word[: _LONGEST_WORD - 1] + "…"


def _label(node: Node) -> Label:
    return Label(category(node), printable(function(node)), signed(node.score) if node.score else "")


def _edges(everything: list[Node], words: list[str]) -> list[int]:
    """The left edge of each word's column, and the right edge of the last, as if there were one row."""
    widths = [text_width(word, WORD_SIZE) + _PADDING for word in words]
    for node in reversed(everything):
        lack = _label(node).width - sum(widths[node.start : node.end])
        if lack > 0:
            for index in range(node.start, node.end):
                widths[index] += math.ceil(lack / (node.end - node.start))
    edges = [0]
    for width in widths:
        edges.append(edges[-1] + width)
    return edges


def _rows(everything: list[Node], edges: list[int]) -> list[tuple[int, int]]:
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
        while end < count and edges[end + 1] - edges[start] <= WIDTH:
            end += 1
        if end < count:
            late = [gap for gap in range(end, start, -1) if edges[gap] - edges[start] >= WIDTH * 3 // 4]
            end = min(late, key=cuts.__getitem__, default=end)
        rows.append((start, end))
        start = end
    return rows


def _add_row(
    tree: Node, words: list[str], edges: list[int], start: int, end: int, top: int, cells: list[Cell]
) -> int:
    """Add the cells over tokens `start` to `end`, and return the row's lower edge."""
    leaves = []
    pending = [(tree, top)]
    while pending:
        node, y = pending.pop()
        x = edges[max(node.start, start)] - edges[start]
        width = edges[min(node.end, end)] - edges[start] - x
        if not node.children:
            leaves.append((node, x, y, width))
            continue
        children = [child for child in node.children if child.start < end and child.end > start]
        continued = node.start < start
        if not continued:
            choices = [_label(node)]
        elif children[-1].start >= start:
            choices = [Label(_CONTINUED + category(node), printable(function(node))), Label(category(node))]
        else:
            # Nothing attaches to it in this row, so it only passes through.
            choices = []
        height = BAR_HEIGHT if choices else _THIN_BAR_HEIGHT
        label = next((choice for choice in choices if choice.width <= width), Label())
        cells.append(Cell(node, x, y, width, height, label, continued=continued))
        pending += [(child, y + height) for child in reversed(children)]
    bottom = max(y for _, _, y, _ in leaves) + WORD_HEIGHT
    cells += [
        Cell(node, x, y, width, bottom - y, _label(node), words[node.start]) for node, x, y, width in leaves
    ]
    return bottom
