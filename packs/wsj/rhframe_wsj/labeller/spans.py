"""Trees as labelled spans, and the best tree for a table of span scores."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from rhframe_english.shallow.labels import standard_tag

from rhframe.trees.escapes import escape
from rhframe.trees.treebank import Tree

_UNSCORED = frozenset({"", "ROOT", "TOP", "NML", "NX"})
# Spans are judged one by one, so where two rivals share the odds, neither would get a bracket without it.
_BRACKET_BONUS = 0.8


@dataclass
class Item:
    """What is known of a sentence. A span is (first word, last word), and its label a chain like "S VP"."""

    words: list[str]
    tags: list[str]
    spans: dict[tuple[int, int], str] = field(default_factory=dict)
    # Base phrases that the tree must agree with, as (label, first word, last word).
    chunks: list[tuple[str, int, int]] = field(default_factory=list)
    # The number of the corpus whose conventions it follows. 0 is the Penn Treebank.
    style: int = 0


def tree_item(tree: Tree, style: int = 0) -> Item:
    item = Item(tree.words(), [standard_tag(leaf.label) for leaf in tree.leaves()], style=style)
    _collect(tree, 0, item.spans)
    return item


def _collect(tree: Tree, start: int, spans: dict[tuple[int, int], str]) -> int:
    if tree.word is not None:
        return start + len(tree.leaves())
    end = start
    for child in tree.children:
        end = _collect(child, end, spans)
    below = spans.get((start, end - 1), "").split()
    if end > start and tree.category not in _UNSCORED and below[:1] != [tree.category]:
        spans[start, end - 1] = " ".join([tree.category, *below])
    return end


def best_tree(item: Item, scores: NDArray[np.float32], labels: list[str]) -> str:
    """The tree in Penn brackets. `scores[first, last, label]` is the log odds against label 0: none."""
    size = len(item.words)
    scores[:, :, 1:] += _BRACKET_BONUS
    scores[0, -1, 0] = -np.inf
    _agree(item, scores, labels)
    chosen, totals = scores.argmax(axis=2), scores.max(axis=2)
    splits = np.zeros((size, size), np.intp)
    for width in range(1, size):
        firsts = np.arange(size - width)[:, None]
        cuts = firsts + np.arange(width)
        sums = totals[firsts, cuts] + totals[cuts + 1, firsts + width]
        splits[firsts, firsts + width] = firsts + sums.argmax(axis=1, keepdims=True)
        totals[firsts, firsts + width] += sums.max(axis=1, keepdims=True)

    def written(first: int, last: int) -> str:
        if first == last:
            text = f"({item.tags[first]} {escape(item.words[first])})"
        else:
            text = f"{written(first, splits[first, last])} {written(splits[first, last] + 1, last)}"
        for label in reversed(labels[chosen[first, last]].split()):
            text = f"({label} {text})"
        return text

    return f"(ROOT {written(0, size - 1)})"


def _agree(item: Item, scores: NDArray[np.float32], labels: list[str]) -> None:
    """No phrase crosses a chunk, and a noun chunk holds no smaller noun phrase."""
    nouns = np.array([label.split()[-1:] == ["NP"] for label in labels])
    for label, first, last in item.chunks:
        scores[:first, first:last, 1:] -= 20
        scores[first + 1 : last + 1, last + 1 :, 1:] -= 20
        whole = scores[first, last].copy()
        if label == "NP":
            scores[first : last + 1, first : last + 1, nouns] -= 6
        possessive = "POS" in item.tags[max(first - 1, 0) : last + 2]
        fits = np.array([label in chain.split() for chain in labels])
        scores[first, last] = whole if possessive else whole + 3 * fits
