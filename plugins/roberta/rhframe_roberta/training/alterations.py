"""Trees for sentences as people type them: with no commas, no apostrophes, or run together."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random

from rhframe_english.shallow.labels import SKIPPED

from rhframe.trees.treebank import Tree

_CLAUSES = frozenset({"S", "SQ", "SBARQ"})
_SHORT = 14


def without(tree: Tree, tags: frozenset[str]) -> Tree:
    """The tree less the words that have these tags."""
    kept = [without(child, tags) for child in tree.children if child.word is None or child.label not in tags]
    return Tree(tree.label, kept, tree.word)


def _as_chat(tree: Tree, apostrophes: bool) -> Tree:
    word = tree.word
    if word is not None and word.lower() == word.upper():
        return tree
    if word is not None and not word.startswith("-"):
        word = word.lower() if apostrophes else word.lower().replace("'", "")
    return Tree(tree.label, [_as_chat(child, apostrophes) for child in tree.children], word)


def _is_short_clause(tree: Tree) -> bool:
    return len(tree.children) == 1 and tree.children[0].category in _CLAUSES and len(tree.leaves()) <= _SHORT


def altered(trees: Sequence[Tree], random: Random) -> Iterator[Tree]:
    """Most trees as they are, and some altered."""
    short = [tree for tree in trees if _is_short_clause(tree)]
    for tree in trees:
        chance = random.random()
        if chance < 0.08 and _is_short_clause(tree):
            tree = Tree("ROOT", [Tree("S", [*tree.children, *random.choice(short).children])])
            yield _as_chat(without(tree, SKIPPED), random.random() < 0.5)
        elif chance < 0.05 and len(tree.leaves()) < 2 * _SHORT:
            yield _as_chat(without(tree, SKIPPED), random.random() < 0.5)
        elif chance > 0.94:
            yield without(tree, frozenset({","}))
        else:
            yield tree
