"""Training examples from treebanks, and from corpora that have only some of the labels."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from rhframe.base.files import read_text
from rhframe.training.chunker import Example
from rhframe.trees.conllu import read_conllu
from rhframe.trees.treebank import Tree
from rhframe_english.shallow.features import network_form
from rhframe_english.shallow.labeller import analyse, head_labels
from rhframe_english.shallow.labels import standard_tag


def tree_example(tree: Tree) -> Example:
    analysis = analyse(tree)
    return Example([network_form(word) for word in analysis.words], head_labels(analysis))


def _tagged_example(words: list[str], tags: list[str]) -> Example:
    labels = {"tag": [standard_tag(tag) or None for tag in tags]}
    return Example([network_form(word) for word in words], labels)


def read_tagged(path: Path) -> Iterator[Example]:
    """A sentence a line, as `word_TAG`."""
    for line in read_text(path).splitlines():
        pairs = [token.rpartition("_") for token in line.split()]
        if pairs and all(word for word, _, _ in pairs):
            yield _tagged_example([word for word, _, _ in pairs], [tag for _, _, tag in pairs])


def read_rows(path: Path, separator: str) -> Iterator[list[list[str]]]:
    """The rows of each sentence in a file that has a token a line and a blank line between sentences."""
    for filled, lines in groupby(read_text(path).split("\n"), bool):
        if filled:
            yield [line.split(separator) for line in lines]


class Dependent(NamedTuple):
    """A token of a dependency tree. `part` is its universal part of speech; the root's `governor` is -1."""

    word: str
    tag: str
    part: str
    governor: int
    relation: str


def read_dependencies(path: Path) -> list[list[Dependent]]:
    """The sentences of a CoNLL-U file, token by token."""
    return [
        list(map(Dependent, s.words, map(standard_tag, s.tags), s.universal_tags, s.heads, s.relations))
        for s in read_conllu(path)
    ]


def dependency_example(sentence: list[Dependent]) -> Example:
    """Of a phrase tree's labels, a dependency tree has only the tags."""
    return _tagged_example([word.word for word in sentence], [word.tag for word in sentence])
