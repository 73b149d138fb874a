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


def _tagged_example(words: list[str], tags: list[str], **more: list[str | None]) -> Example:
    labels = {"tag": [standard_tag(tag) or None for tag in tags], **more}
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
    """Each word's relation, and where and what its governor is, are labels of auxiliary heads."""
    relations: list[str | None] = []
    governors: list[str | None] = []
    for at, word in enumerate(sentence):
        distance = word.governor - at
        part = sentence[word.governor].part if word.governor >= 0 else "root"
        part = "NOUN" if part in ("PROPN", "PRON", "NUM") else part
        reach = min(abs(distance).bit_length(), 4) * (1 if distance > 0 else -1)
        governor = f"{part} {reach}" if part in ("NOUN", "VERB", "ADJ") else ""
        relations.append(None if word.relation == "punct" else word.relation.partition(":")[0])
        governors.append(None if word.relation == "punct" else governor)
    words, tags = [word.word for word in sentence], [word.tag for word in sentence]
    return _tagged_example(words, tags, relation=relations, governor=governors)
