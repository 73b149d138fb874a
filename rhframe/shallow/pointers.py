"""Heads whose answer is another token of the sentence, such as the first word of a phrase.

A token's score for a place is its query times the key of the token there, plus its score for that
distance. Some of a key's entries are summed along the way, so that what lies between counts too.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Final

import numpy as np
from numpy.typing import NDArray

from rhframe.shallow.lattice import COST_UNIT, REACH
from rhframe.shallow.model import Floats

_SIZE: Final = 32
_SUMMED: Final = 8
# The least distance in each class. The last class is for all that lies out of reach, and has no key.
_CLASSES: Final = np.array([0, 1, 2, 3, 4, 5, 7, 9, 12, 16, 23, 36, REACH - 1])
_DISTANCES: Final = np.arange(REACH)
_CLASS_OF: Final = (
    _CLASSES.searchsorted(_DISTANCES, "right")[:, None] - 1 == np.arange(len(_CLASSES))
).astype(np.float32)
# With queries and keys within this limit, every sum stays below 2**24 and so is exact.
_LIMIT: Final = 120
_BARRED: Final = np.float32(-(2**20))

# What stands for its labels in a model's heads: one name for each of the network's outputs.
BACKWARD: Final = tuple(f"backward {column}" for column in range(2 * _SIZE + len(_CLASSES)))
FORWARD: Final = tuple(f"forward {column}" for column in range(2 * _SIZE + len(_CLASSES)))
# The labels of examples.
DISTANCE_LABELS: Final = tuple(map(str, range(REACH)))


def points(labels: Sequence[str]) -> bool:
    """Whether a head with these labels is a pointer."""
    return labels in (BACKWARD, FORWARD)


def distance_label(distance: int) -> str:
    return DISTANCE_LABELS[min(distance, REACH - 1)]


class Pointing:
    """`scores` has a row for each distance and a column for each token. `unit` stands for 1 in outputs."""

    def __init__(self, outputs: Floats, lengths: Sequence[int], labels: Sequence[str], unit: int = 1) -> None:
        self._step = -1 if labels == BACKWARD else 1
        outputs, sizes = outputs[:, :: self._step], np.array(lengths[:: self._step])
        count = self._count = outputs.shape[1]
        # Tokens go in blocks, each of which can reach only itself and the next, so the work is linear.
        blocks = -(-count // REACH)
        padded = np.zeros((2 * _SIZE, (blocks + 1) * REACH), np.float32)
        padded[:, :count] = outputs[: 2 * _SIZE]
        by_block = padded.reshape(2 * _SIZE, blocks + 1, REACH).transpose(1, 0, 2)
        self._queries = by_block[:-1, :_SIZE]
        self._keys = np.concatenate([by_block[:-1, _SIZE:], by_block[1:, _SIZE:]], axis=2)
        np.cumsum(self._keys[:, :_SUMMED], axis=2, out=self._keys[:, :_SUMMED])
        scores = _band(self._keys.transpose(0, 2, 1) @ self._queries).reshape(REACH, -1)[:, :count]
        scores -= scores[0].copy()
        scores[-1] = 0
        scores *= np.float32(1 / (4 * unit))
        scores += _CLASS_OF @ outputs[2 * _SIZE :]
        room = np.repeat(sizes.cumsum(), sizes) - np.arange(count)
        np.copyto(scores, _BARRED, where=_DISTANCES[:, None] >= room)
        self.scores: Floats = scores[:, :: self._step]

    def gradient(self, errors: Floats) -> Floats:
        """From the gradient for the scores to that for the outputs, with a unit of 1."""
        errors = errors[:, :: self._step]
        blocks = len(self._queries)
        spread = np.zeros((REACH, blocks * REACH), np.float32)
        spread[1:-1, : self._count] = errors[1:-1] / 4
        spread[0] = -spread.sum(axis=0)
        products = np.zeros((blocks, 2 * REACH, REACH), np.float32)
        _band(products)[...] = spread.reshape(REACH, blocks, REACH)
        keys = self._queries @ products.transpose(0, 2, 1)
        keys[:, :_SUMMED] = keys[:, :_SUMMED, ::-1].cumsum(axis=2)[:, :, ::-1]
        keys[1:, :, :REACH] += keys[:-1, :, REACH:]
        by_block = np.concatenate([self._keys @ products, keys[:, :, :REACH]], axis=1)
        outputs = by_block.transpose(1, 0, 2).reshape(2 * _SIZE, -1)[:, : self._count]
        return np.concatenate([outputs, _CLASS_OF.T @ errors])[:, :: self._step]


def _band(products: Floats) -> Floats:
    """A view of products[block, key, query] as [distance, block, query]."""
    block, key, query = products.strides
    return np.ndarray((REACH, len(products), REACH), np.float32, products, 0, (key, block, key + query))


def pointer_costs(outputs: Floats, lengths: Sequence[int], labels: Sequence[str]) -> NDArray[np.uint8]:
    """From outputs in cost units, how much dearer each distance is than the token's best, up to 255."""
    outputs[: 2 * _SIZE].clip(-_LIMIT, _LIMIT, out=outputs[: 2 * _SIZE])
    scores = Pointing(outputs, lengths, labels, COST_UNIT).scores
    costs: Floats = scores.max(axis=0) - scores
    return costs.clip(0, 255, out=costs).astype(np.uint8)
