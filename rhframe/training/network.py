"""The chunker's network in floating point, with its gradients and its optimiser."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rhframe.shallow.model import Floats, Heads, Indices, Model, feature_rows, head_columns
from rhframe.shallow.network import CAP, UNIT, gather, windows
from rhframe.shallow.pointers import Pointing, points

_EXACT = 2**24
_BETA1, _BETA2 = 0.9, 0.98
# Embeddings are larger than weights and are updated less often, so they take longer steps.
_EMBEDDING_RATE = 1.5
_MASK_POOL = 1 << 20


@dataclass(frozen=True)
class Shape:
    """The sizes of a new network. Each dilation is one convolution; they add up to its reach each way."""

    embedding: int = 64
    width: int = 128
    dilations: tuple[int, ...] = (1, 1, 2, 4, 8, 1)


@dataclass
class Batch:
    """Tokens of whole sentences: their embedding rows, and their label in each head, or -1 for none."""

    rows: Indices
    labels: Indices
    lengths: Sequence[int]


class TrainableNetwork:
    """Computes what `Network` does, unrounded and in real units."""

    def __init__(self, heads: Heads, keys: NDArray[np.uint32], start: Model | Shape, seed: int) -> None:
        """`keys` are the features to know, besides those of a model to start from, whose heads come first."""
        self.heads = heads
        self.dilations = start.dilations
        self._random = np.random.default_rng(seed)
        self._columns = list(head_columns(heads).values())
        if isinstance(start, Model):
            self.keys = np.union1d(start.keys, keys)
            rows = np.concatenate([[0], feature_rows(start.keys, self.keys)])
            self.embeddings = start.embeddings[rows] / np.float32(UNIT)
            self.weights = [w * np.float32(2.0**-s) for w, s in zip(start.weights, start.shifts, strict=True)]
            self.biases = [(b / UNIT).astype(np.float32) for b in start.biases]
            further = self._columns[-1].stop - len(self.biases[-1])
            self.weights[-1] = np.pad(self.weights[-1], ((0, 0), (0, further)))
            self.biases[-1] = np.pad(self.biases[-1], (0, further))
        else:
            self.keys = np.unique(keys)
            # At zero, a rare feature stays close to an unknown one.
            self.embeddings = np.zeros((len(self.keys) + 1, start.embedding), np.float32)
            sizes = [(3 * start.embedding, start.width, 1.0)]
            sizes += [(3 * start.width, start.width, 0.4)] * (len(start.dilations) - 1)
            sizes += [(start.width, self._columns[-1].stop, 0.5)]
            self.weights = [
                self._random.standard_normal((i, o), np.float32) * (gain / math.sqrt(i))
                for i, o, gain in sizes
            ]
            self.biases = [np.full(o, 0.01, np.float32) for _, o, _ in sizes]
        self._means = [np.zeros_like(p) for p in self.weights + self.biases]
        self._squares = [np.zeros_like(p) for p in self.weights + self.biases]
        self._row_squares = np.zeros(len(self.embeddings), np.float32)
        self._steps = 0
        self._masks: dict[float, Floats] = {}

    def gradients(self, batch: Batch, dropout: float) -> tuple[float, list[Floats], Floats]:
        """The summed loss, its gradients for `weights + biases`, and that for each token's input vector."""
        count = len(batch.rows)
        window = windows(batch.lengths, self.dilations)
        source = np.zeros((count + 1, self.embeddings.shape[1]), np.float32)
        input_mask = self._mask(source[:count].shape, dropout)
        source[:count] = self.embeddings.take(batch.rows.T, axis=0).sum(axis=0) * input_mask
        state = np.zeros((count + 1, len(self.biases[0])), np.float32)
        inputs, gates = [], []
        for dilation, weights, biases in zip(self.dilations, self.weights, self.biases, strict=False):
            inputs.append(source[:count].copy())
            added = gather(source, window[dilation]) @ weights
            added += biases
            gates.append(self._mask(added.shape, dropout) * (added > 0))
            added *= gates[-1]
            state[:count] += added
            source = state
        scores = self.weights[-1].T @ state[:count].T
        scores += self.biases[-1][:, None]
        loss = self._to_errors(scores, batch)

        weight_gradients, bias_gradients = [state[:count].T @ scores.T], [scores.sum(axis=1)]
        upstream = scores.T @ self.weights[-1].T
        errors = np.zeros_like(state)
        for layer in reversed(range(len(self.dilations))):
            np.multiply(upstream, gates[layer], out=errors[:count])
            # A token feeds its right neighbour's left tap, so the mirrored window collects its errors.
            spread = gather(errors, window[self.dilations[layer]][:, ::-1])
            size = inputs[layer].shape[1]
            by_tap = (inputs[layer].T @ spread).reshape(size, 3, -1)
            weight_gradients.append(by_tap.transpose(1, 0, 2).reshape(3 * size, -1))
            bias_gradients.append(errors.sum(axis=0))
            back = spread @ self.weights[layer].reshape(3, size, -1).transpose(1, 0, 2).reshape(size, -1).T
            upstream = np.add(upstream, back, out=back) if layer else back
        return loss, weight_gradients[::-1] + bias_gradients[::-1], upstream * input_mask

    def _to_errors(self, scores: Floats, batch: Batch) -> float:
        """Turns scores into the gradient of the cross-entropy, in place, and returns that loss."""
        loss = 0.0
        for columns, labels, gold in zip(self._columns, self.heads.values(), batch.labels.T, strict=True):
            if points(labels):
                pointing = Pointing(scores[columns], batch.lengths, labels)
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
            kept = self._random.random(max(_MASK_POOL, 2 * size)) >= dropout
            self._masks[dropout] = (kept / (1 - dropout)).astype(np.float32)
        pool = self._masks[dropout]
        start = self._random.integers(len(pool) - size)
        return pool[start : start + size].reshape(shape)

    def learn(self, batch: Batch, rate: float, dropout: float, decay: float) -> float:
        """One step of Adam with decoupled weight decay. Returns the summed loss."""
        loss, gradients, input_gradient = self.gradients(batch, dropout)
        self._steps += 1
        step = rate * math.sqrt(1 - _BETA2**self._steps) / (1 - _BETA1**self._steps)
        for values, gradient, mean, square in zip(
            self.weights + self.biases, gradients, self._means, self._squares, strict=True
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
        sums *= (_EMBEDDING_RATE * rate / np.sqrt(squares + 1e-3))[:, None]
        self.embeddings[used] = self.embeddings[used] * np.float32(1 - rate * decay) - sums
        self.embeddings[0] = 0

    def model(self, heads: Heads, features_per_token: int) -> Model:
        """The network in integers, with only these, its first heads, and without vectors of all zeros."""
        outputs = self._columns[len(heads) - 1].stop
        embeddings = np.rint(self.embeddings * UNIT).clip(-127, 127).astype(np.int8)
        kept = embeddings.any(axis=1)
        kept[:2] = True
        limits = [127 * features_per_token, *(CAP * (i + 1) for i in range(len(self.dilations)))]
        biases = [np.rint(b * UNIT).astype(np.int32) for b in (*self.biases[:-1], self.biases[-1][:outputs])]
        layers = zip((*self.weights[:-1], self.weights[-1][:, :outputs]), biases, limits, strict=True)
        rounded = [_round(*layer) for layer in layers]
        return Model(
            heads,
            self.keys[kept[1:]],
            embeddings[kept],
            self.dilations,
            [weights for weights, _ in rounded],
            [shift for _, shift in rounded],
            biases,
        )


def _cross_entropy(head: Floats, gold: Indices) -> float:
    known = np.flatnonzero(gold >= 0)
    head -= head.max(axis=0)
    # The floor keeps denormal numbers, which are very slow, out of the products that follow.
    np.exp(head.clip(-30, 0, out=head), out=head)
    head *= (gold >= 0) / head.sum(axis=0)
    loss = -float(np.log(head[gold[known], known]).sum())
    head[gold[known], known] -= 1
    return loss


def _round(weights: Floats, biases: NDArray[np.int32], input_limit: int) -> tuple[NDArray[np.int8], int]:
    """The finest rounding at which nearly all weights fit a byte and no input can make a sum inexact."""
    shift = min(12, math.floor(math.log2(127 / np.quantile(np.abs(weights), 0.9999))))
    while True:
        rounded = np.rint(weights * 2.0**shift).clip(-127, 127)
        if (np.abs(rounded).sum(axis=0) * input_limit + np.abs(biases) * 2.0**shift).max() < _EXACT:
            return rounded.astype(np.int8), shift
        shift -= 1
