"""Heads whose answer is another token of the sentence, such as the first word of a phrase.

A token's score for a place is its query times the key of the token there, plus its score for that
distance. Some of a key's entries are summed along the way, so that what lies between counts too.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Final

import numpy as np

from rhframe.shallow.lattice import REACH
from rhframe.shallow.model import Floats

KEY_SIZE: Final = 32
SUMMED: Final = 8
# The least distance in each class. The last class is for all that lies out of reach, and has no key.
_CLASSES: Final = np.array([0, 1, 2, 3, 4, 5, 7, 9, 12, 16, 23, 36, REACH - 1])
_DISTANCES: Final = np.arange(REACH)
DISTANCE_CLASSES: Final = (_CLASSES.searchsorted(_DISTANCES, "right") - 1).astype(np.uint8)
_CLASS_OF: Final = np.eye(len(_CLASSES), dtype=np.float32)[DISTANCE_CLASSES]
# With queries and keys within this limit, every sum stays below 2**24 and so is exact.
LARGEST_KEY: Final = 120
_BARRED: Final = np.float32(-(2**20))

# What stands for its labels in a model's heads: one name for each of the network's outputs.
BACKWARD: Final = tuple(f"backward {column}" for column in range(2 * KEY_SIZE + len(_CLASSES)))
FORWARD: Final = tuple(f"forward {column}" for column in range(2 * KEY_SIZE + len(_CLASSES)))
# The labels of examples.
DISTANCE_LABELS: Final = tuple(map(str, range(REACH)))


def points(labels: Sequence[str]) -> int:
    """1 or -1 if a head with these labels points forward or backward, and 0 if it is no pointer."""
    return (labels == FORWARD) - (labels == BACKWARD)


def distance_label(distance: int) -> str:
    return DISTANCE_LABELS[min(distance, REACH - 1)]


class Pointing:
    """`scores` has a row for each distance and a column for each token. `unit` stands for 1 in outputs."""

    def __init__(self, outputs: Floats, lengths: Sequence[int], step: int, unit: int = 1) -> None:
        self._step = step
        outputs, sizes = outputs[:, :: self._step], np.array(lengths[:: self._step])
        count = self._count = outputs.shape[1]
        # Tokens go in blocks, each of which can reach only itself and the next, so the work is linear.
        blocks = -(-count // REACH)
        padded = np.zeros((2 * KEY_SIZE, (blocks + 1) * REACH), np.float32)
        padded[:, :count] = outputs[: 2 * KEY_SIZE]
        by_block = padded.reshape(2 * KEY_SIZE, blocks + 1, REACH).transpose(1, 0, 2)
        self._queries = by_block[:-1, :KEY_SIZE]
        self._keys = np.concatenate([by_block[:-1, KEY_SIZE:], by_block[1:, KEY_SIZE:]], axis=2)
        np.cumsum(self._keys[:, :SUMMED], axis=2, out=self._keys[:, :SUMMED])
        scores = _band(self._keys.transpose(0, 2, 1) @ self._queries).reshape(REACH, -1)[:, :count]
        scores -= scores[0].copy()
        scores[-1] = 0
        scores *= np.float32(1 / (4 * unit))
        scores += _CLASS_OF @ outputs[2 * KEY_SIZE :]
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
        keys[:, :SUMMED] = keys[:, :SUMMED, ::-1].cumsum(axis=2)[:, :, ::-1]
        keys[1:, :, :REACH] += keys[:-1, :, REACH:]
        by_block = np.concatenate([self._keys @ products, keys[:, :, :REACH]], axis=1)
        outputs = by_block.transpose(1, 0, 2).reshape(2 * KEY_SIZE, -1)[:, : self._count]
        return np.concatenate([outputs, _CLASS_OF.T @ errors])[:, :: self._step]


def _band(products: Floats) -> Floats:
    """A view of products[block, key, query] as [distance, block, query]."""
    block, key, query = products.strides
    return np.ndarray((REACH, len(products), REACH), np.float32, products, 0, (key, block, key + query))
