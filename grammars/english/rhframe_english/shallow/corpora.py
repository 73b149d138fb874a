"""Training examples from treebanks, and from corpora that have only some of the labels."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from rhframe.evaluation.treebank import Tree
from rhframe.text.files import read_text
from rhframe.training.chunker import Example
from rhframe_english.shallow.features import network_form
from rhframe_english.shallow.labeller import Span, analyse, chunk_labels, head_labels
from rhframe_english.shallow.labels import BRACKETS, SKIPPED, VERB_CHUNKS, standard_tag

_CONLL_CHUNKS = {
    "NP": "NP",
    "PP": "P",
    "SBAR": "SUB",
    "ADJP": "AP",
    "ADVP": "ADV",
    "PRT": "PRT",
    "CONJP": "CONJ",
}
_CONLL_WORDS = {**VERB_CHUNKS, **BRACKETS, "TO": "TO", "CC": "CONJ"}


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


def _blocks(path: Path, separator: str) -> Iterator[list[list[str]]]:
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
    """The sentences of a CoNLL-U file."""
    return [
        [Dependent(r[1], standard_tag(r[4]), r[3], int(r[6]) - 1, r[7]) for r in rows if r[0].isdigit()]
        for rows in _blocks(path, "\t")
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


def read_conll2000(path: Path) -> Iterator[Example]:
    """CoNLL-2000, with its chunks as far as they are ours."""
    for rows in _blocks(path, " "):
        tags = [standard_tag(row[1]) for row in rows]
        chunks = _convert_chunks(tags, [row[2] for row in rows])
        yield _tagged_example([row[0] for row in rows], tags, chunk=chunk_labels(chunks, tags))


def _convert_chunks(tags: list[str], marks: list[str]) -> list[Span]:
    """CoNLL-2000 has whole verb groups as chunks, and starts a new chunk at a possessive."""
    chunks: list[Span] = []
    for at, (tag, mark) in enumerate(zip(tags, marks, strict=True)):
        cat = _CONLL_CHUNKS.get(mark[2:])
        if tag in SKIPPED:
            continue
        if cat is None:
            if tag in _CONLL_WORDS:
                chunks.append((_CONLL_WORDS[tag], at, at + 1))
        elif (mark[0] == "I" or tag == "POS") and chunks and chunks[-1][0].endswith(cat):
            chunks[-1] = (chunks[-1][0], chunks[-1][1], at + 1)
        else:
            chunks.append((f"WH{cat}" if tag.startswith("W") and cat in ("NP", "ADV") else cat, at, at + 1))
    # Verbs around a conjunction inside one verb group may be one chunk of ours, or three.
    doubtful = {
        at + side for at, tag in enumerate(tags) if (tag, marks[at]) == ("CC", "I-VP") for side in (-1, 0, 1)
    }
    return [chunk for chunk in chunks if chunk[1] not in doubtful]
