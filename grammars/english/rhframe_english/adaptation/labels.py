"""A cost for every label of every word, from an encoder or from a treebank."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from rhframe.shallow.costs import NEVER, Costs, Labelled, relative_costs
from rhframe.shallow.encoded import encoder_scores
from rhframe.shallow.encoder import Encoder
from rhframe.shallow.model import head_columns
from rhframe.shallow.pointers import points
from rhframe.training.chunker import Example
from rhframe_english.shallow.labels import HEADS, SKIPPED, TAG_NUMBERS
from rhframe_english.shallow.scorers import ENCODER_HEADS

COLUMNS = head_columns(ENCODER_HEADS)
WIDTH = sum(map(len, ENCODER_HEADS.values()))
POINTERS = {head: points(labels) for head, labels in HEADS.items() if points(labels)}
_NUMBERS = {head: {label: i for i, label in enumerate(labels)} for head, labels in ENCODER_HEADS.items()}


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


def from_encoder(
    teacher: Encoder, words: Sequence[list[str]], tags: Sequence[Sequence[str]]
) -> list[Labelled]:
    """`tags` has those that are known, and "" for the others."""
    scores = encoder_scores(teacher, ENCODER_HEADS, words, tags)
    costs = np.hstack([relative_costs(scores[:, columns]) for columns in COLUMNS.values()])
    for row, tag in zip(costs, (tag for each in tags for tag in each), strict=True):
        if tag in TAG_NUMBERS:
            settle(row, "tag", tag)
    return list(map(Labelled, words, np.split(costs, np.cumsum(list(map(len, words)))[:-1])))


def trusted(sentence: Labelled) -> Labelled:
    """Without what no treebank taught the teacher: all of a mark but its tag, and pointers inside a chunk."""
    costs = sentence.costs.copy()
    is_mark = np.isin(costs[:, COLUMNS["tag"]].argmin(axis=1), [TAG_NUMBERS[tag] for tag in SKIPPED])
    is_inside = costs[:, COLUMNS["left"]].argmin(axis=1) == _NUMBERS["left"][""]
    costs[is_mark, COLUMNS["tag"].stop :] = NEVER
    for head in POINTERS:
        costs[is_inside, COLUMNS[head]] = NEVER
    return Labelled(sentence.words, costs)
