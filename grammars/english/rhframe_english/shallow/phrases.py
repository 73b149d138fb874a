"""A treebank's tree, cut down to the words and brackets that the parser is to find."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from rhframe.trees.treebank import Tree
from rhframe_english.shallow.labels import SKIPPED, standard_tag

_NOMINALS = frozenset({"NML", "NX"})
_UNSCORED = _NOMINALS | {"", "ROOT", "TOP", "S1", "TITLE", "HEADING", "CAPTION", "CIT"}


@dataclass(slots=True)
class TreebankPhrase:
    """A bracket over tokens `start` to `end`, or a word: then `label` is its tag and it has no children."""

    label: str
    start: int
    end: int
    children: list[TreebankPhrase] = field(default_factory=list)
    # Whether it stood in an NML or NX, and so belongs to the noun's own material.
    nominal: bool = False

    @property
    def is_word(self) -> bool:
        return not self.children

    def words(self) -> list[TreebankPhrase]:
        return [self] if self.is_word else [word for child in self.children for word in child.words()]


def simplify(tree: Tree) -> TreebankPhrase | None:
    """The tree without traces, skipped punctuation, unscored brackets and X over X. None if no word is left.

    Where several phrases stand side by side at the top, they get a parent labelled "?".
    """
    top = _simplify(tree, iter(range(len(tree.leaves()))))
    if len(top) > 1:
        return TreebankPhrase("?", top[0].start, top[-1].end, top)
    return top[0] if top else None


def _simplify(tree: Tree, positions: Iterator[int]) -> list[TreebankPhrase]:
    if tree.word is not None:
        if tree.label == "-NONE-":
            return []
        at, tag = next(positions), standard_tag(tree.label)
        return [] if tag in SKIPPED else [TreebankPhrase(tag, at, at + 1)]
    children = [phrase for child in tree.children for phrase in _simplify(child, positions)]
    label = tree.category
    if label in _NOMINALS:
        for child in children:
            child.nominal = True
    if label in _UNSCORED or not children:
        return children
    if len(children) == 1 and children[0].label == label and not children[0].is_word:
        return children
    return [TreebankPhrase(label, children[0].start, children[-1].end, children)]
