"""Draws the small network's batches from a mix of corpora."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple

import numpy as np
import torch
from rhframe_english.adaptation.alterations import altered
from rhframe_english.adaptation.labels import COLUMNS, POINTERS
from rhframe_english.shallow.labels import SKIPPED, TAG_NUMBERS
from torch import Tensor

from rhframe.shallow.costs import Labelled, probabilities
from rhframe_roberta.distillation.vocabulary import Vocabulary

_WORDS = 720
# A feature seen this many times is hidden half of the time, so that the network learns to do without it.
_HIDING = 3.0
_FEATURE_DROPOUT, _WORD_DROPOUT = 0.04, 0.015
_SKIPPED = [TAG_NUMBERS[tag] for tag in SKIPPED]


class Corpus(NamedTuple):
    """`share` is its weight in the mix. One whose conventions are not those wanted has a `style` above 0."""

    sentences: Sequence[Labelled]
    share: float
    style: int = 0


class Batch(NamedTuple):
    """Sentences of one length. `targets` holds each head's probabilities, or zeros where it has no label."""

    rows: Tensor
    words: Tensor
    styles: Tensor
    targets: dict[str, Tensor]


def _drawn(corpus: Corpus, words: float, random: Random) -> Iterator[Labelled]:
    while True:
        for sentence in altered(random.sample(corpus.sentences, len(corpus.sentences)), random):
            yield sentence
            words -= len(sentence.words)
            if words <= 0:
                return


class Batches:
    """The same arguments give the same batches, so a stopped run can go on."""

    def __init__(self, corpora: Sequence[Corpus], words: int, vocabulary: Vocabulary) -> None:
        random, total = Random(0), sum(corpus.share for corpus in corpora)
        # Each sentence has its place in time, so that a corpus is read through before it is read again.
        timed = []
        for corpus in corpora:
            drawn = list(_drawn(corpus, words * corpus.share / total, random))
            timed += [(at / len(drawn), sentence, corpus.style) for at, sentence in enumerate(drawn)]
        timed.sort(key=lambda item: item[0])
        self._batches: list[list[tuple[Labelled, int]]] = []
        filling: dict[int, list[tuple[Labelled, int]]] = {}
        for _, sentence, style in timed:
            length = len(sentence.words)
            filling.setdefault(length, []).append((sentence, style))
            if len(filling[length]) * length >= _WORDS:
                self._batches.append(filling.pop(length))
        types = dict.fromkeys(word for _, sentence, _ in timed for word in sentence.words)
        self._numbers = {word: number for number, word in enumerate(types)}
        self._rows, self._given = vocabulary.rows(list(types)), vocabulary.given
        seen = [
            self._numbers.get(word, 0) for c in corpora for sentence in c.sentences for word in sentence.words
        ]
        counts = np.bincount(seen, minlength=len(types)).repeat(self._rows.shape[1])
        self._hiding = _HIDING / (_HIDING + np.bincount(self._rows.ravel(), counts))

    def __len__(self) -> int:
        return len(self._batches)

    def __getitem__(self, number: int) -> Batch:
        random = np.random.default_rng(number).random
        sentences, styles = zip(*self._batches[number], strict=True)
        costs = np.stack([sentence.costs for sentence in sentences])
        rows = self._rows[[[self._numbers[word] for word in sentence.words] for sentence in sentences]]
        shape = rows.shape[:2]
        rows[..., :2] *= random((*shape, 1)) > _WORD_DROPOUT
        words = rows[..., :2].copy()
        rows *= (random((*shape, 1)) > self._hiding[rows]) & (random(rows.shape) > _FEATURE_DROPOUT)
        targets = {head: probabilities(costs[..., at]) for head, at in COLUMNS.items()}
        # The teacher has learned nothing about punctuation but its tag, nor about pointers inside a chunk.
        is_word = 1 - targets["tag"][..., _SKIPPED].sum(2, keepdims=True)
        for head in list(targets)[1:]:
            targets[head] *= is_word
        for head in POINTERS:
            targets[head] *= (is_word - targets["left"][..., :1]).clip(0)
        # Backends give every tag, rules give a few, and the lexicon settles most punctuation.
        chance = np.where(is_word[..., 0] < 0.5, 0.5, 0.015)
        told = ((random((shape[0], 1)) < 0.04) | (random(shape) < chance)) & targets["tag"].any(axis=2)
        given = self._given[np.where(told, targets["tag"].argmax(axis=2), -1)]
        tensors = {head: torch.from_numpy(target) for head, target in targets.items()}
        return Batch(
            torch.from_numpy(np.dstack([rows, given])), torch.from_numpy(words), torch.tensor(styles), tensors
        )
