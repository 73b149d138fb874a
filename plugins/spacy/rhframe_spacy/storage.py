"""Keeps trees in `Doc.user_data`, as plain data, which spaCy saves and sends between processes.

Places are counted in characters, which merging and splitting tokens leave alone. Each sentence is stored as
a span's extension would be, so `Span.as_doc` and `Doc.from_docs` move it with its text.
"""

from __future__ import annotations

import zlib
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from spacy.tokens import Doc

from rhframe.errors import InputError
from rhframe.results import Sentence

FORMAT = 2
# Format 1 had all of a document's trees under this key, by token numbers.
_OLD_KEY = "rhframe"
_PREFIX = "rhframe_tree_"


class Constituent(NamedTuple):
    """Characters `start` to `end`, with the labels over them, outermost first. A word has a `tag`."""

    start: int
    end: int
    labels: Sequence[str]
    tag: str
    word: str


# For each document: the size of its user data when it was read, where each tree starts, and the trees.
_read: WeakKeyDictionary[Doc, tuple[int, list[int], list[list[Constituent]]]] = WeakKeyDictionary()


def store(doc: Doc, sentences: Iterable[Sentence]) -> None:
    """Keep each sentence's tree, in place of any that the document had."""
    data: dict[Any, Any] = doc.user_data
    for key in [key for key in data if key == _OLD_KEY or _is_tree(key)]:
        del data[key]
    _read.pop(doc, None)
    for sentence in sentences:
        start, end = sentence.tokens[0].start, sentence.tokens[-1].end
        text = sentence.text[start - sentence.start : end - sentence.start]
        # `as_doc` copies the trees of other sentences too, and these must never replace one in `from_docs`.
        name = f"{_PREFIX}{zlib.crc32(text.encode(errors='replace')):08x}"
        data["._.", name, start, end] = {
            "format": FORMAT,
            "text": text,
            "nodes": _rows(sentence, start),
        }


def _rows(sentence: Sentence, offset: int) -> list[tuple[int, int, list[str], str]]:
    """Each before its children. Phrases over the same words share a row."""
    rows: list[tuple[int, int, list[str], str]] = []
    for phrase in sentence.walk():
        start, end = phrase.start_char - offset, phrase.end_char - offset
        labels = [label for label in phrase.penn if label != "ROOT"]
        if rows and rows[-1][:2] == (start, end):
            labels = rows.pop()[2] + labels
        if labels or phrase.is_word or not rows:
            rows.append((start, end, labels, phrase.cat if phrase.is_word else ""))
    if not rows[0][2] and not rows[0][3]:
        rows[0][2].append("ROOT")
    return rows


def tree_at(doc: Doc, character: int) -> list[Constituent]:
    """The constituents of the sentence that has this character, each before its children."""
    if doc not in _read or _read[doc][0] != len(doc.user_data):
        trees = sorted(_trees(doc), key=lambda tree: tree[0].start)
        _read[doc] = len(doc.user_data), [tree[0].start for tree in trees], trees
    _, starts, trees = _read[doc]
    at = bisect_right(starts, character) - 1
    if at < 0 or character >= trees[at][0].end:
        raise InputError(
            'This text has not been parsed. Add the component: nlp.add_pipe("rh"). '
            "To keep the trees of a span, use as_doc(copy_user_data=True)."
        )
    return trees[at]


def _is_tree(key: object) -> bool:
    return isinstance(key, tuple) and len(key) == 4 and str(key[1]).startswith(_PREFIX)


def _trees(doc: Doc) -> Iterable[list[Constituent]]:
    text = doc.text
    data: dict[Any, Any] = doc.user_data
    for key, stored in data.items():
        if key != _OLD_KEY and not _is_tree(key):
            continue
        if stored["format"] > FORMAT:
            raise InputError(f"This document's trees have format {stored['format']}. Upgrade rhframe-spacy.")
        if key == _OLD_KEY:
            yield from _old_trees(doc, stored["constituents"])
            continue
        start, own = key[2], stored["text"]
        inside = own[max(-start, 0) : max(len(text) - start, 0)]
        if inside and text.startswith(inside, max(start, 0)):
            yield [
                Constituent(start + first, start + last, labels, tag, own[first:last] if tag else "")
                for first, last, labels, tag in stored["nodes"]
            ]


def _old_trees(doc: Doc, table: dict[str, dict[str, Any]]) -> list[list[Constituent]]:
    bounds = {tuple(map(int, name.split(":"))): entry for name, entry in table.items()}
    trees: list[list[Constituent]] = []
    for first, last in sorted(bounds, key=lambda pair: (pair[0], -pair[1])):
        span, entry = doc[first:last], bounds[first, last]
        if last > len(doc):
            raise InputError("This document's tokens changed after an older rh parsed it. Parse it again.")
        if entry["parent"] is None:
            trees.append([])
        trees[-1].append(
            Constituent(span.start_char, span.end_char, entry["labels"], entry["tag"], span.text)
        )
    return trees
