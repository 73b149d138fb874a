"""Penn Treebank brackets, one tree a line."""

from __future__ import annotations

from typing import Final

from rhframe.trees.escapes import escape, leaf
from rhframe.trees.results import Node, Sentence, Token

_CACHE_SIZE: Final = 4096
# Labels and punctuation recur, so their escaped forms are kept.
_openings: Final[dict[str, str]] = {}
_marks: Final[dict[str, str]] = {}


def write(sentence: Sentence) -> str:
    """One line for each distinct reading, the best first."""
    line = brackets(sentence.tree, sentence.tokens) + "\n"
    if not sentence.alternatives:
        return line
    # Readings that differ only in heads or functions have the same Penn tree.
    others = [brackets(other.tree, sentence.tokens) + "\n" for other in sentence.alternatives]
    return "".join(dict.fromkeys([line, *others]))


def brackets(tree: Node, tokens: list[Token]) -> str:
    """A tree in Penn shape, under `ROOT`."""
    parts = ["(ROOT"]
    # None stands for a closing bracket. There is no recursion, because trees can be deep.
    pending: list[Node | None] = [None]
    for label in tree.penn:
        if label != "ROOT":
            parts.append(_opening(label))
            pending.append(None)
    for child in reversed(tree.children):
        pending.append(child)
    while pending:
        node = pending.pop()
        if node is None:
            parts.append(")")
            continue
        for label in node.penn:
            parts.append(_opening(label))
            pending.append(None)
        if node.children:
            for child in reversed(node.children):
                pending.append(child)
        else:
            parts.append(_opening(node.cat))
            parts.append(" ")
            parts.append(_leaf(tokens[node.start].text))
            parts.append(")")
    return "".join(parts)


def _opening(label: str) -> str:
    opening = _openings.get(label)
    if opening is None:
        opening = " (" + escape(label or "X")
        if len(_openings) < _CACHE_SIZE:
            _openings[label] = opening
    return opening


def _leaf(word: str) -> str:
    if word.isalnum():
        return word
    written = _marks.get(word)
    if written is None:
        written = leaf(word)
        if len(_marks) < _CACHE_SIZE and len(word) < 16:
            _marks[word] = written
    return written
