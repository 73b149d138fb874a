"""Other ways of writing a training sentence: treebanks are tidier than the text that users have."""

from __future__ import annotations

from collections.abc import Iterable
from random import Random

from rhframe.training.chunker import Example
from rhframe.trees.treebank import Tree
from rhframe_english.shallow.labels import NOUNS

_WORD_PHRASES = frozenset({"NML", "ADJP", "ADVP", "QP"})


def join_hyphens(tree: Tree) -> Tree:
    """The tree with words that the treebank split at a hyphen made one token, where they are siblings."""
    if tree.word is not None:
        return tree
    children: list[Tree] = []
    for child in tree.children:
        joined = join_hyphens(child)
        is_one_word = len(joined.children) == 1 < len(child.children) and joined.children[0].word is not None
        if is_one_word and joined.category in _WORD_PHRASES and tree.category in _WORD_PHRASES | {"NP"}:
            joined = joined.children[0]
        if len(children) > 1 and (children[-1].label, children[-1].word) == ("HYPH", "-"):
            first = children[-2]
            if _is_part(first) and _is_part(joined):
                modifies = tree.category in ("ADJP", "NML") and joined.label not in ("NNP", "NNPS")
                tag = "JJ" if modifies else first.label if joined.label in ("CD", "RP") else joined.label
                tag = "NN" if tree.category == "NP" and joined.label == "RP" and tag not in NOUNS else tag
                joined = Tree(tag, [], f"{first.word}-{joined.word}")
                del children[-2:]
        children.append(joined)
    return Tree(tree.label, children)


def _is_part(tree: Tree) -> bool:
    return tree.label != "-NONE-" and (tree.word or "")[:1].isalnum()


def varied(examples: Iterable[Example]) -> list[Example]:
    """The examples, some of them in one case throughout, with straight quotes, or without a full stop."""
    random = Random(0)
    return [_vary(example, random) for example in examples]


def _vary(example: Example, random: Random) -> Example:
    words, labels = example.words, example.labels
    if random.random() < 0.3:
        words = ['"' if word in ("``", "''") else word for word in words]
    case = random.random()
    if case < 0.025:
        words = [word.lower() for word in words]
    elif case < 0.04:
        words = [word.upper() for word in words]
    if len(words) > 1 and words[-1] in (".", "?") and random.random() < 0.06:
        words, labels = words[:-1], {head: row[:-1] for head, row in labels.items()}
    return Example(words, labels)
