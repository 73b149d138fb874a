"""Sentences with a cost for every label of every word, from the teacher or from a treebank."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import numpy as np
from rhframe_english.backends import ENCODER_HEADS
from rhframe_english.shallow.labels import TAG_NUMBERS

from rhframe.shallow.costs import Costs, relative_costs
from rhframe.shallow.encoded import encoder_scores
from rhframe.shallow.model import head_columns
from rhframe.specs import Encoder
from rhframe.training.chunker import Example

COLUMNS = head_columns(ENCODER_HEADS)
WIDTH = sum(map(len, ENCODER_HEADS.values()))
# The cost of a label that is ruled out. A head in which all have it has no label.
NEVER = 255
_SHARD_WORDS = 20_000
_NUMBERS = {head: {label: i for i, label in enumerate(labels)} for head, labels in ENCODER_HEADS.items()}


class Labelled(NamedTuple):
    words: list[str]
    costs: Costs


def settle(costs: Costs, head: str, label: str) -> None:
    """Gives one word, whose row this is, just this label."""
    costs[COLUMNS[head]] = NEVER
    costs[COLUMNS[head].start + _NUMBERS[head][label]] = 0


def from_example(example: Example) -> Labelled:
    costs = np.full((len(example.words), WIDTH), NEVER, np.uint8)
    for head, labels in example.labels.items():
        places = [at for at, label in enumerate(labels) if label is not None]
        costs[places, [COLUMNS[head].start + _NUMBERS[head][labels[at] or ""] for at in places]] = 0
    return Labelled(example.words, costs)


def _label(teacher: Encoder, sentences: list[tuple[list[str], list[str]]]) -> Costs:
    words, tags = zip(*sentences, strict=True)
    scores = encoder_scores(teacher, ENCODER_HEADS, words, tags)
    costs = np.hstack([relative_costs(scores[:, columns]) for columns in COLUMNS.values()])
    for row, tag in zip(costs, (tag for each in tags for tag in each), strict=True):
        if tag in TAG_NUMBERS:
            settle(row, "tag", tag)
    return costs


def _shards(sentences: Sequence[tuple[list[str], list[str]]]) -> list[list[tuple[list[str], list[str]]]]:
    shards: dict[int, list[tuple[list[str], list[str]]]] = {}
    for sentence, end in zip(sentences, accumulate(len(words) for words, _ in sentences), strict=True):
        shards.setdefault(end // _SHARD_WORDS, []).append(sentence)
    return list(shards.values())


def write_shards(
    teacher: Encoder, sentences: Sequence[tuple[list[str], list[str]]], words: int, folder: Path, part: slice
) -> None:
    """Labels about so many words of sentences, each with its known tags. Shards that exist are left.

    `part` picks this process's shards, so that several can work side by side.
    """
    folder.mkdir(parents=True, exist_ok=True)
    shards = _shards(sentences)[: -(-words // _SHARD_WORDS)]
    for number, shard in list(enumerate(shards))[part]:
        path = folder / f"{number:04}.npz"
        if not path.exists():
            text = json.dumps([words for words, _ in shard]).encode()
            partial = path.with_suffix(f".{os.getpid()}")
            with partial.open("wb") as file:
                np.savez(file, words=np.frombuffer(text, np.uint8), costs=_label(teacher, shard))
            partial.replace(path)
            print(f"{folder.name}: labelled shard {number + 1} of {len(shards)}", file=sys.stderr)


def read_shards(folder: Path) -> Iterator[Labelled]:
    for path in sorted(folder.glob("*.npz")):
        with np.load(path) as file:
            sentences, costs = json.loads(file["words"].tobytes()), file["costs"]
        yield from map(Labelled, sentences, np.split(costs, np.cumsum(list(map(len, sentences)))[:-1]))
