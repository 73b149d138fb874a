"""The loop that trains or fine-tunes a chunker network on a mix of corpora."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from rhframe.base.errors import InputError
from rhframe.shallow.costs import Costs, Labelled, probabilities
from rhframe.shallow.encoded import encoder_heads
from rhframe.shallow.model import (
    Heads,
    Indices,
    Model,
    feature_keys,
    feature_rows,
    given_feature,
    head_columns,
)
from rhframe.training.network import Batch, Shape, Start, TrainableNetwork

# Called with the words learned from so far, the words planned, and the recent loss per word.
Progress = Callable[[int, int, float], None]

_REPORTS = 50
# The words on which the layers' ranges are measured at the end.
_SAMPLE = 8000
# A feature seen this many times is hidden half of the time.
_HIDING = 4.0
# A feature of the model that is being fine-tuned counts as seen this many times more.
_KNOWN = 40
_SECONDS_BETWEEN_CHECKPOINTS = 20


@dataclass
class Example:
    """A sentence, with each token's label in those heads that its corpus can supply. None is no label."""

    words: list[str]
    labels: Mapping[str, Sequence[str | None]]


@dataclass
class Corpus:
    """`share` is its weight in the mix, whatever its size. A mix has only one kind of example."""

    examples: Sequence[Example] | Sequence[Labelled]
    share: float = 1.0


@dataclass(frozen=True)
class Schedule:
    """How long and how hard to train. The rate climbs briefly and then falls in a line to zero."""

    words: int
    rate: float = 0.003
    batch: int = 768
    dropout: float = 0.1
    decay: float = 0.1
    seed: int = 0
    feature_dropout: float = 0.12
    # The share of the way back to the starting model that the weights go at the end.
    back: float = 0.0


def train(
    heads: Heads,
    describe: Callable[[str], Sequence[str]],
    corpora: Sequence[Corpus],
    start: Start,
    schedule: Schedule,
    progress: Progress | None = None,
    checkpoint: Path | None = None,
) -> Model:
    """A new model, or one fine-tuned from `start`. With a `checkpoint`, a stopped run goes on.

    `describe` gives a word's features, the same number for each word. The first head must be the tags.
    """
    corpora = [corpus for corpus in corpora if any(example.words for example in corpus.examples)]
    if not corpora:
        raise InputError("There is no sentence to train the chunker on. Check that the treebank has trees.")
    counts = Counter(word for corpus in corpora for example in corpus.examples for word in example.words)
    keys = feature_keys(feature for word in counts for feature in describe(word)).reshape(len(counts), -1)
    given = feature_keys(given_feature(tag) for tag in next(iter(heads.values())))
    distinct, places = np.unique(keys, return_inverse=True)
    totals = np.bincount(places.ravel(), np.repeat(list(counts.values()), keys.shape[1]))
    known = np.concatenate([distinct[totals > 1], given])
    network = TrainableNetwork(heads, known, start, schedule.seed)

    if not isinstance(start, Shape):
        totals += _KNOWN * (feature_rows(start.keys, distinct) > 0)
    # A rare feature is hidden more often, so that the network learns what to do with unknown words.
    hiding = _HIDING / (_HIDING + totals[places.reshape(keys.shape)])
    vocabulary = _Vocabulary(
        {word: i for i, word in enumerate(counts)},
        feature_rows(network.keys, keys),
        hiding,
        np.append(feature_rows(network.keys, given), 0),
    )
    sampler = _Sampler(network, corpora, vocabulary, schedule)

    if checkpoint:
        network.restore(checkpoint)
    done = reported = sum(len(sampler.batch(schedule.batch).rows) for _ in range(network.steps))
    loss, saved = 0.0, time.monotonic()
    while done < schedule.words:
        batch = sampler.batch(schedule.batch)
        part = (done + len(batch.rows) / 2) / (schedule.words + len(batch.rows))
        rate = schedule.rate * min(part / 0.03, 1 - part)
        loss += network.learn(batch, rate, schedule.dropout, schedule.decay)
        done += len(batch.rows)
        if checkpoint and time.monotonic() - saved > _SECONDS_BETWEEN_CHECKPOINTS:
            network.save(checkpoint)
            saved = time.monotonic()
        if progress and (done >= schedule.words or done - reported >= schedule.words / _REPORTS):
            progress(min(done, schedule.words), schedule.words, loss / (done - reported))
            reported, loss = done, 0.0
    if schedule.back and not isinstance(start, Shape):
        network.move_towards(start, schedule.back)
    return network.model(sampler.batch(_SAMPLE))


@dataclass
class _Vocabulary:
    """By word number, the embedding rows and the chance of hiding each; by tag number, its given row."""

    numbers: dict[str, int]
    rows: Indices
    hiding: NDArray[np.float64]
    given: Indices


class _Sampler:
    """Draws batches from the corpora, with some features hidden and some tags given."""

    def __init__(
        self,
        network: TrainableNetwork,
        corpora: Sequence[Corpus],
        vocabulary: _Vocabulary,
        schedule: Schedule,
    ) -> None:
        self._vocabulary, self._dropout = vocabulary, schedule.feature_dropout
        self._random = np.random.default_rng(schedule.seed)
        heads = encoder_heads(network.heads)
        self._columns = list(head_columns(heads).values())
        numbers = {head: {label: i for i, label in enumerate(labels)} for head, labels in heads.items()}
        self._streams = []
        sentence_shares = []
        for corpus in corpora:
            tables = [
                (_table(example, vocabulary.numbers, numbers), getattr(example, "costs", None))
                for example in corpus.examples
                if example.words
            ]
            self._streams.append(self._shuffled(tables))
            sentence_shares.append(corpus.share * len(tables) / sum(len(table) for table, _ in tables))
        self._bounds = np.cumsum(sentence_shares)

    def _shuffled(self, tables: list[tuple[Indices, Costs | None]]) -> Iterator[tuple[Indices, Costs | None]]:
        while True:
            for at in self._random.permutation(len(tables)):
                yield tables[at]

    def batch(self, size: int) -> Batch:
        random = self._random.random
        tables, costs = [], []
        while size > 0:
            table, own = next(self._streams[self._bounds.searchsorted(random() * self._bounds[-1])])
            tables.append(table)
            costs += [] if own is None else [own]
            size -= len(table)
        lengths = [len(table) for table in tables]
        table = np.concatenate(tables)
        words, labels = table[:, 0], table[:, 1:]
        rows = self._vocabulary.rows[words]
        rows[random((len(words), 1)) < self._vocabulary.hiding[words]] = 0
        rows[random(rows.shape) < self._dropout] = 0
        # Backends give every tag, and rules a few.
        told = np.repeat(random(len(tables)) < 0.05, lengths) | (random(len(words)) < 0.01)
        given = self._vocabulary.given[np.where(told, labels[:, 0], -1)]
        batch = Batch(np.column_stack([rows, given]), labels, lengths)
        if costs:
            joined = np.concatenate(costs)
            batch.odds = [probabilities(joined[:, columns]) for columns in self._columns]
        return batch


def _table(example: Example | Labelled, words: dict[str, int], numbers: dict[str, dict[str, int]]) -> Indices:
    """A row for each token: its word's number, and its label in each head, or from costs its best tag."""
    size = len(example.words)
    columns = [[words[word] for word in example.words]]
    if isinstance(example, Labelled):
        tags = example.costs[:, : len(next(iter(numbers.values())))]
        columns.append(np.where(tags.min(axis=1) == 0, tags.argmin(axis=1), -1).tolist())
    else:
        for head, number in numbers.items():
            labels = example.labels.get(head, [None] * size)
            columns.append([-1 if label is None else number[label] for label in labels])
    return np.array(columns, np.intp).T
