"""Runs the network on sentences of any number and length."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path
from threading import Lock

import numpy as np
from rhframe_english.shallow.labels import TAG_NUMBERS

from rhframe.shallow.lattice import REACH
from rhframe_roberta import design, files
from rhframe_roberta.graph import Floats
from rhframe_roberta.network import OUTPUTS, load_network
from rhframe_roberta.pieces import END, START, Coded, Pieces

_BATCH_PIECES = 512
# A longer sentence is read in windows that overlap by twice the margin. RoBERTa's own limit is 512 pieces,
# but the adapters never saw more than 200.
_WINDOW, _MARGIN = 256, 48
# A sentence comes again when a rule or a correction settles a tag, and only the heads read tags.
_REMEMBERED_WORDS = 20_000

_Words = tuple[str, ...]


class RobertaEncoder:
    """Safe to share among threads."""

    def __init__(self, pretrained: Path, conventions: str) -> None:
        self._pieces = Pieces(pretrained / files.TOKENIZER)
        self._network = load_network(pretrained.resolve())
        style = design.STYLES.index(design.CONVENTIONS[conventions])
        self._additions = self._network.given + self._network.styles[style]
        self._recent: dict[_Words, Floats] = {}
        self._remembered = 0
        self._lock = Lock()

    def scores(
        self, words: Sequence[Sequence[str]], tags: Sequence[Sequence[str]]
    ) -> list[dict[str, Floats]]:
        """As `rhframe.specs.Encoder` describes."""
        sentences = list(map(tuple, words))
        known = {sentence: self._recent.get(sentence) for sentence in sentences}
        states = {sentence: found for sentence, found in known.items() if found is not None}
        new = [sentence for sentence in known if sentence not in states]
        for sentence, found in zip(new, self.states([self._pieces.code(s) for s in new]), strict=True):
            states[sentence] = found
            self._remember(sentence, found)
        return [self._heads(states[sentence], given) for sentence, given in zip(sentences, tags, strict=True)]

    def _remember(self, sentence: _Words, states: Floats) -> None:
        with self._lock:
            if sentence not in self._recent:
                self._recent[sentence] = states
                self._remembered += len(sentence)
            while self._remembered > _REMEMBERED_WORDS:
                self._remembered -= len(self._recent.pop(next(iter(self._recent))))

    def states(self, sentences: Sequence[Coded]) -> list[Floats]:
        """For each sentence, a row for each word."""
        windows = [list(_windows(sentence)) for sentence in sentences]
        found = (
            rows for batch in _batches([w for each in windows for w in each]) for rows in self._run(batch)
        )
        return [np.concatenate([next(found) for _ in each]) for each in windows]

    def _run(self, batch: list[Coded]) -> list[Floats]:
        lengths = [len(coded.ids) for coded in batch]
        starts = accumulate(lengths, initial=0)
        inputs = {
            "ids": [piece for coded in batch for piece in coded.ids],
            "places": [place for length in lengths for place in range(length)],
            "lengths": lengths,
            "lasts": [
                start + last for coded, start in zip(batch, starts, strict=False) for last in coded.lasts
            ],
        }
        (rows,) = self._network.roberta.run(None, {k: np.array(v, np.int64) for k, v in inputs.items()})
        return np.split(rows, np.cumsum([len(coded.lasts) for coded in batch[:-1]], dtype=int))

    def _heads(self, states: Floats, tags: Sequence[str]) -> dict[str, Floats]:
        given = [TAG_NUMBERS.get(tag, -1) + 1 for tag in tags]
        (outputs,) = self._network.heads.run(None, {"words": states + self._additions[given]})
        scores = dict(zip(OUTPUTS, np.hsplit(outputs, self._network.ends[:-1]), strict=True))
        for head, direction in design.POINTERS.items():
            scores[head] = _by_distance(scores[head], direction)
        return scores


def _windows(sentence: Coded) -> Iterator[Coded]:
    """Each word's last piece is in the `lasts` of exactly one window."""
    ids, lasts = sentence
    done = 0
    while done < len(lasts):
        first = max(1, lasts[done] - _MARGIN)
        end = min(first + _WINDOW, len(ids) - 1)
        until = bisect_left(lasts, end if end == len(ids) - 1 else end - _MARGIN)
        yield Coded([START, *ids[first:end], END], [last - first + 1 for last in lasts[done:until]])
        done = until


def _batches(windows: list[Coded]) -> Iterator[list[Coded]]:
    start = size = 0
    for end, window in enumerate(windows, 1):
        size += len(window.ids)
        if size >= _BATCH_PIECES or end == len(windows):
            yield windows[start:end]
            start, size = end, 0


def _by_distance(outputs: Floats, direction: int) -> Floats:
    """A pointer's score for each distance. The last stands for all that is further, and so has no key."""
    queries, keys, scores = np.hsplit(outputs, [design.POINTER, 2 * design.POINTER])
    count = len(outputs)
    places = np.arange(count)[:, None] + direction * np.arange(REACH)
    near = min(count, REACH - 1)
    products = np.einsum("wk,wdk->wd", queries, keys[places[:, :near].clip(0, count - 1)])
    scores[:, :near] += products / design.POINTER**0.5
    return np.where((places < 0) | (places >= count), -np.inf, scores).astype(np.float32)
