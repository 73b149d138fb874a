"""The branching tree of the textbooks: each phrase over its children, and each word under its tag.

Subtrees are pushed together until their outlines touch, as Reingold and Tilford do, but never so far that
the words are out of order from left to right.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import accumulate

from rhframe.formats.captions import nodes
from rhframe.formats.layout import BAR_HEIGHT, WORD_HEIGHT, Cell, Layout, label_of, shown, word_width
from rhframe.trees.results import Node, Token

_GAP = 4
# The least distance from the middle of one word to that of the next.
_STEP = 30
# The room for branches between two levels. Wide branches get more, or they would run into each other.
_DROP, _WIDEST_DROP, _SLOPE = 15, 44, 14


@dataclass(slots=True)
class _Subtree:
    """All is measured from the middle of its top node."""

    node: Node
    width: int
    # Its outline, level by level.
    left: list[int]
    right: list[int]
    # The middles of its first and last word.
    first: int = 0
    last: int = 0
    children: list[tuple[int, _Subtree]] = field(default_factory=list)


def lay_out(tree: Node, tokens: list[Token]) -> Layout:
    """The cells of a tree, each phrase before its children, and its branches."""
    if not tokens:
        return Layout([], 0, 0)
    done: dict[int, _Subtree] = {}
    for node in reversed(nodes(tree)):
        parts = [done.pop(id(child)) for child in node.children]
        done[id(node)] = _phrase(node, parts) if parts else _word(node, shown(tokens[node.start]))
    top = done[id(tree)]
    placed = []
    drops = [_DROP] * len(top.left)
    pending = [(top, -min(top.left), 0)]
    while pending:
        part, middle, depth = pending.pop()
        placed.append((part, middle, depth))
        for offset, child in reversed(part.children):
            drops[depth] = max(drops[depth], min(abs(offset) // _SLOPE, _WIDEST_DROP))
            pending.append((child, middle + offset, depth + 1))
    levels = [0, *accumulate(BAR_HEIGHT + drop for drop in drops)]
    cells = []
    branches: dict[str, list[str]] = {"branch": [], "head": []}
    for part, middle, depth in placed:
        node, x, y = part.node, middle - part.width // 2, levels[depth]
        height, word = (BAR_HEIGHT, "") if node.children else (WORD_HEIGHT, shown(tokens[node.start]))
        cells.append(Cell(node, depth, x, y, part.width, height, label_of(node), word))
        for offset, child in part.children:
            branch = f"M{middle} {y + BAR_HEIGHT - 1}l{offset} {drops[depth] + 2}"
            branches["head" if child.node.head else "branch"].append(branch)
    width, height = max(top.right) - min(top.left), max(cell.y + cell.height for cell in cells)
    return Layout(cells, width, height, {name: "".join(paths) for name, paths in branches.items()})


def _word(node: Node, word: str) -> _Subtree:
    """It counts for the next level too, so that no branch crosses it."""
    half = (max(word_width(word) - 2 * _GAP, label_of(node).width - 2 * _GAP) + 1) // 2
    return _Subtree(node, 2 * half, [-half, -half], [half, half])


def _phrase(node: Node, parts: list[_Subtree]) -> _Subtree:
    left, right, last = list(parts[0].left), list(parts[0].right), parts[0].last
    offsets = [0]
    for part in parts[1:]:
        touching = max(edge - own for edge, own in zip(right, part.left, strict=False))
        offset = max(touching + _GAP, last + _STEP - part.first)
        left += [own + offset for own in part.left[len(left) :]]
        right[: len(part.right)] = [own + offset for own in part.right]
        last = part.last + offset
        offsets.append(offset)
    middle, half = offsets[-1] // 2, (label_of(node).width + 1) // 2
    return _Subtree(
        node,
        2 * half,
        [-half, *(edge - middle for edge in left)],
        [half, *(edge - middle for edge in right)],
        parts[0].first - middle,
        last - middle,
        [(offset - middle, part) for offset, part in zip(offsets, parts, strict=True)],
    )
