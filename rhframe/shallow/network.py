"""The chunker's network, run forward on the tokens of several sentences at once.

All values are integers, or integers times a power of two, held in float32 and kept below 2**24. No sum
is ever rounded, so its order, and with it the batch, the processor and the BLAS, cannot change a result.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Final

import numpy as np
from numpy.typing import NDArray

from rhframe.shallow.lattice import COST_UNIT
from rhframe.shallow.model import Floats, Indices, Model, feature_keys, feature_rows, head_columns

# Activations count in the same parts as costs, so that the heads' outputs are costs without scaling.
UNIT: Final = COST_UNIT
# The most that one layer adds to an activation. With the weights' limit it bounds every sum.
CAP: Final = 255

# exp(-cost) in parts of 2**16, and the totals at which the logarithm of a sum of these steps up by one.
_ODDS: Final = np.rint(65536 * np.exp(-np.arange(256) / COST_UNIT)).astype(np.float32)
_LOG_STEPS: Final = np.rint(65536 * np.exp((np.arange(80) + 0.5) / COST_UNIT)).astype(np.float32)


def windows(lengths: Sequence[int], dilations: Iterable[int]) -> dict[int, Indices]:
    """For each dilation, every token's left neighbour, itself and its right neighbour.

    Beyond a sentence's edge stands the row after the last token, which callers keep at zero.
    """
    sizes = np.array(lengths)
    ends = np.repeat(sizes.cumsum(), sizes)
    starts = ends - np.repeat(sizes, sizes)
    at = np.arange(len(ends))
    found = {}
    for dilation in set(dilations):
        window = found[dilation] = np.empty((len(at), 3), np.intp)
        window[:, 0] = np.where(at - dilation >= starts, at - dilation, len(at))
        window[:, 1] = at
        window[:, 2] = np.where(at + dilation < ends, at + dilation, len(at))
    return found


def gather(rows: Floats, window: Indices) -> Floats:
    """Each token's three rows side by side."""
    return rows.take(window, axis=0, mode="clip").reshape(len(window), -1)


class NeuralNetwork:
    """With `noise`, that share of each layer's outputs is dropped at random, as in training."""

    def __init__(self, model: Model, noise: float = 0.0, seed: int = 0) -> None:
        self._model = model
        self._weights = [
            weights * np.float32(2.0**-shift)
            for weights, shift in zip(model.weights, model.shifts, strict=True)
        ]
        self._biases = [biases.astype(np.float32) for biases in model.biases]
        self._noise = noise
        self._random = np.random.default_rng(seed) if noise else None
        self.columns = head_columns(model.heads)
        self.embedding_width: int = model.embeddings.shape[1]

    def embed(self, features: Sequence[Sequence[str]]) -> NDArray[np.int16]:
        """The sum of the features' vectors for each word. All words have the same number of features."""
        keys = feature_keys(feature for row in features for feature in row).reshape(len(features), -1)
        vectors = self._model.embeddings[feature_rows(self._model.keys, keys.T)]
        sums: NDArray[np.int16] = vectors.sum(axis=0, dtype=np.int16)
        return sums

    def scores(self, vectors: NDArray[np.int16], lengths: Sequence[int]) -> Floats:
        """The heads' outputs in cost units: a row for each label and a column for each token."""
        count = len(vectors)
        window = windows(lengths, self._model.dilations)
        source = np.zeros((count + 1, self.embedding_width), np.float32)
        source[:count] = vectors
        state = np.zeros((count + 1, len(self._biases[0])), np.float32)
        for dilation, weights, biases in zip(
            self._model.dilations, self._weights, self._biases, strict=False
        ):
            added = gather(source, window[dilation]) @ weights
            added += biases
            if self._random is not None:
                added *= (self._random.random(added.shape, np.float32) >= self._noise) / (1 - self._noise)
            np.rint(added, out=added)
            added.clip(0, CAP, out=added)
            state[:count] += added
            source = state
        # Labels go down the rows because numpy reduces across rows far faster than along short ones.
        scores: Floats = self._weights[-1].T @ state[:count].T
        scores += self._biases[-1][:, None]
        np.rint(scores, out=scores)
        return scores


def relative_costs(scores: Floats) -> NDArray[np.uint8]:
    """For one head's scores, how much dearer each label is than the token's best, up to 255."""
    costs: Floats = scores.max(axis=0) - scores
    return costs.clip(0, 255, out=costs).astype(np.uint8)


def absolute_costs(scores: Floats) -> NDArray[np.uint8]:
    """For one head's scores, each label's negative log probability, up to 255."""
    costs = relative_costs(scores)
    best = _LOG_STEPS.searchsorted(_ODDS.take(costs, mode="clip").sum(axis=0)).astype(np.uint8)
    np.minimum(costs, 255 - best, out=costs)
    costs += best
    return costs
