"""The chunker's network in floating point, with its gradients and its optimiser."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import numpy as np
from numpy.typing import NDArray

from rhframe.base.replacing import replacing
from rhframe.shallow.model import (
    Floats,
    Format1Model,
    Heads,
    Indices,
    Model,
    feature_rows,
    head_columns,
    product_shapes,
)
from rhframe.shallow.pointers import Pointing, points
from rhframe.training.layers import Convolution, Lstm, run_layer
from rhframe.training.quantisation import Parameters, in_floats, in_integers

_BETA1, _BETA2 = 0.9, 0.98
# Embeddings are larger than weights and are updated less often, so they take longer steps.
_EMBEDDING_RATE = 1.5
# Longer still in fine-tuning, whose steps are short: a word's own vector can change without harm to others.
_TUNED_EMBEDDING_RATE = 9.0
_MASK_POOL = 1 << 20


@dataclass(frozen=True)
class Shape:
    """The sizes of a new network. Each dilation is one convolution, or with 0 a bidirectional LSTM."""

    embedding: int = 64
    width: int = 128
    dilations: tuple[int, ...] = (1, 1, 2, 4, 8, 1)


@dataclass
class Batch:
    """Tokens of whole sentences: their embedding rows, and their label in each head, or -1 for none.

    `odds` has for each head a row of probabilities for each token. With it, the labels are not read.
    """

    rows: Indices
    labels: Indices
    lengths: Sequence[int]
    odds: Sequence[Floats] = ()


Start = Model | Format1Model | Shape


class TrainableNetwork:
    """Computes what the chunker's network does, unrounded and in real units."""

    def __init__(self, heads: Heads, keys: NDArray[np.uint32], start: Start, seed: int) -> None:
        """`keys` are the features to know, besides those of a model to start from."""
        self.heads = heads
        self._seed, self._random = seed, np.random.default_rng(seed)
        self._columns = list(head_columns(heads).values())
        self._parameters = self._new(keys, start) if isinstance(start, Shape) else self._grown(keys, start)
        self.keys, self.embeddings = self._parameters.keys, self._parameters.embeddings
        self.values = [array for layer in self._parameters.values for array in layer]
        self._means = [np.zeros_like(array) for array in self.values]
        self._squares = [np.zeros_like(array) for array in self.values]
        self._row_squares = np.zeros(len(self.embeddings), np.float32)
        self._embedding_rate = _TUNED_EMBEDDING_RATE if isinstance(start, Model) else _EMBEDDING_RATE
        self.steps = 0
        self._masks: dict[float, Floats] = {}

    def _new(self, keys: NDArray[np.uint32], shape: Shape) -> Parameters:
        keys = np.unique(keys)
        # At zero, a rare feature stays close to an unknown one.
        found = Parameters(keys, np.zeros((len(keys) + 1, shape.embedding), np.float32), shape.dilations, [])
        for sizes in product_shapes(shape.embedding, shape.width, shape.dilations, self.heads):
            gain = 0.4 if found.values else 1.0
            found.values.append([])
            for inputs, outputs in sizes:
                weights = self._random.standard_normal((inputs, outputs), np.float32)
                found.values[-1] += [weights * (gain / math.sqrt(inputs)), np.full(outputs, 0.01, np.float32)]
        return found

    def _grown(self, keys: NDArray[np.uint32], model: Model | Format1Model) -> Parameters:
        """The model with room for more features."""
        found = in_floats(model)
        found.keys = np.union1d(model.keys, keys)
        found.embeddings = found.embeddings[np.concatenate([[0], feature_rows(model.keys, found.keys)])]
        return found

    def _vectors(self, batch: Batch) -> Floats:
        vectors: Floats = self.embeddings.take(batch.rows.T, axis=0).sum(axis=0)
        return vectors

    def gradients(self, batch: Batch, dropout: float) -> tuple[float, list[Floats], Floats]:
        """The summed loss, its gradients for `values`, and that for each token's input vector."""
        state = self._vectors(batch)
        input_mask = self._mask(state.shape, dropout)
        state = state * input_mask
        passes: list[tuple[Convolution | Lstm, Floats]] = []
        for dilation, values in zip(self._parameters.dilations, self._parameters.values, strict=False):
            layer = run_layer(dilation, values, state, batch.lengths)
            mask = self._mask(layer.outputs.shape, dropout)
            state = layer.outputs * mask + (state if passes else 0)
            passes.append((layer, mask))
        weights, biases = self._parameters.values[-1]
        # Labels go down the rows because numpy reduces across rows far faster than along short ones.
        scores = weights.T @ state.T
        scores += biases[:, None]
        loss = self._to_errors(scores, batch)

        gradients = [state.T @ scores.T, scores.sum(axis=1)]
        upstream = scores.T @ weights.T
        while passes:
            layer, mask = passes.pop()
            own, back = layer.backward(upstream * mask)
            gradients[:0] = own
            upstream = back + upstream if passes else back
        return loss, gradients, upstream * input_mask

    def _to_errors(self, scores: Floats, batch: Batch) -> float:
        """Turns scores into the gradient of the cross-entropy, in place, and returns that loss."""
        loss = 0.0
        answers = batch.odds or list(batch.labels.T)
        for columns, labels, gold in zip(self._columns, self.heads.values(), answers, strict=True):
            if points(labels):
                pointing = Pointing(scores[columns], batch.lengths, points(labels))
                errors = np.ascontiguousarray(pointing.scores)
                loss += _cross_entropy(errors, gold)
                scores[columns] = pointing.gradient(errors)
            else:
                loss += _cross_entropy(scores[columns], gold)
        return loss

    def _mask(self, shape: tuple[int, ...], dropout: float) -> Floats:
        """A dropout mask, cut from a pool at a random place, since drawing each number anew is slow."""
        size = math.prod(shape)
        if dropout not in self._masks or len(self._masks[dropout]) < 2 * size:
            kept = np.random.default_rng(self._seed).random(max(_MASK_POOL, 2 * size)) >= dropout
            self._masks[dropout] = (kept / (1 - dropout)).astype(np.float32)
        pool = self._masks[dropout]
        start = self._random.integers(len(pool) - size)
        return pool[start : start + size].reshape(shape)

    def learn(self, batch: Batch, rate: float, dropout: float, decay: float) -> float:
        """One step of Adam with decoupled weight decay. Returns the summed loss."""
        self._random = np.random.default_rng([self._seed, self.steps])
        loss, gradients, input_gradient = self.gradients(batch, dropout)
        self.steps += 1
        step = rate * math.sqrt(1 - _BETA2**self.steps) / (1 - _BETA1**self.steps)
        for values, gradient, mean, square in zip(
            self.values, gradients, self._means, self._squares, strict=True
        ):
            mean *= _BETA1
            mean += (1 - _BETA1) * gradient
            square *= _BETA2
            square += (1 - _BETA2) * gradient * gradient
            values *= 1 - rate * decay
            values -= step * mean / (np.sqrt(square) + 1e-4)
        self._learn_embeddings(batch.rows, input_gradient, rate, decay)
        return loss

    def _learn_embeddings(self, rows: Indices, gradient: Floats, rate: float, decay: float) -> None:
        """Updates only the rows in use, each scaled by one running mean of its squared gradient."""
        used, places = np.unique(rows, return_inverse=True)
        width = gradient.shape[1]
        sums = np.zeros((len(used), width), np.float32)
        for column in places.reshape(rows.shape).T:
            np.add.at(
                sums.reshape(-1), (column[:, None] * width + np.arange(width)).ravel(), gradient.ravel()
            )
        squares = np.einsum("ij,ij->i", sums, sums) / width
        before = self._row_squares[used]
        squares = self._row_squares[used] = np.where(before > 0, 0.95 * before + 0.05 * squares, squares)
        sums *= (self._embedding_rate * rate / np.sqrt(squares + 1e-3))[:, None]
        self.embeddings[used] = self.embeddings[used] * np.float32(1 - rate * decay) - sums
        self.embeddings[0] = 0

    def _state(self) -> list[Floats]:
        return [self.embeddings, *self.values, *self._means, *self._squares, self._row_squares]

    def save(self, checkpoint: Path) -> None:
        """All that `restore` needs to go on as if there had been no break."""
        with replacing(checkpoint) as file:
            np.savez(file, np.array(self.steps), *self._state())

    def restore(self, checkpoint: Path) -> None:
        """A checkpoint that is missing or damaged changes nothing."""
        try:
            with checkpoint.open("rb") as stream, np.load(stream) as file:
                steps, *arrays = file.values()
        except (OSError, EOFError, ValueError, BadZipFile):
            return
        if [array.shape for array in arrays] == [array.shape for array in self._state()]:
            self.steps = int(steps)
            for own, stored in zip(self._state(), arrays, strict=True):
                own[...] = stored

    def move_towards(self, start: Model | Format1Model, share: float) -> None:
        """Takes back a share of all that was learned since `start`, which undoes most of the forgetting."""
        before = self._grown(self.keys, start)
        olds = [before.embeddings, *(array for layer in before.values for array in layer)]
        for new, old in zip([self.embeddings, *self.values], olds, strict=True):
            new += share * (old - new)

    def model(self, sample: Batch) -> Model:
        """The network in integers, with ranges that fit the sample."""
        return in_integers(self._parameters, self.heads, self._vectors(sample), sample.lengths)


def _cross_entropy(head: Floats, gold: NDArray[Any]) -> float:
    """`gold` has a label or a row of probabilities for each token."""
    head -= head.max(axis=0)
    # The floor keeps denormal numbers, which are very slow, out of the products that follow.
    np.exp(head.clip(-30, 0, out=head), out=head)
    if gold.ndim == 2:
        head /= head.sum(axis=0)
        loss = -float(np.vdot(np.log(head), gold.T))
        head *= gold.sum(axis=1)
        head -= gold.T
        return loss
    known = np.flatnonzero(gold >= 0)
    head *= (gold >= 0) / head.sum(axis=0)
    loss = -float(np.log(head[gold[known], known]).sum())
    head[gold[known], known] -= 1
    return loss
