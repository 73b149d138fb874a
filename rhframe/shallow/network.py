"""The chunker's network in numpy: the reference for the C kernel, and what runs without it.

All values are integers. Products go through float32 but stay below 2**24, so no sum is ever rounded, and
neither the batch, the processor nor the BLAS can change a result.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Final, TypeVar

import numpy as np
from numpy.typing import NDArray

from rhframe.shallow.model import (
    GAIN_SHIFT,
    LARGEST_INPUT,
    LSTM,
    Floats,
    Format1Model,
    Indices,
    Integers,
    Layer,
    Model,
    Product,
)

# The heads' outputs in cost units: a row for each token and a column for each label.
Scores = NDArray[np.int16]
Vectors = NDArray[np.int16]
_Rows = TypeVar("_Rows", bound=NDArray[Any])

# What stands for 1 in an embedding, and in the state and the gates.
EMBEDDING_UNIT: Final = 32
STATE_UNIT: Final = 128
LARGEST_SCORE: Final = 16_000
_LARGEST_ADDITION: Final = 4095
_LARGEST_CELL: Final = 1 << 18
_FORMAT1_ADDITION: Final = 255

# In 4096ths, for arguments from -8 up to 8.
_ARGUMENTS: Final = np.arange(-1024, 1024) / STATE_UNIT
SIGMOID: Final = np.rint(4096 / (1 + np.exp(-_ARGUMENTS))).astype(np.int16)
TANH: Final = np.rint(4096 * np.tanh(_ARGUMENTS)).astype(np.int16)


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


def gather(rows: _Rows, window: Indices) -> _Rows:
    """Each token's three rows side by side."""
    gathered: _Rows = rows.take(window, axis=0, mode="clip").reshape(len(window), 3 * rows.shape[1])  # type: ignore[assignment]
    return gathered


def time_steps(lengths: Sequence[int], backward: bool) -> list[Indices]:
    """The tokens that an LSTM reads at each step. Sentences go longest first, so the last drop out."""
    sizes = np.array(lengths)
    order = np.argsort(-sizes, kind="stable")
    ends, sizes = sizes.cumsum()[order], sizes[order]
    return [(ends - 1 - at if backward else ends - sizes + at)[sizes > at] for at in range(sizes[0])]


class Dropout:
    """Drops a share of a layer's outputs at random, so that a network errs on text that it has learned."""

    def __init__(self, share: float = 0.0, seed: int = 0) -> None:
        self._share = share
        self._random = np.random.default_rng(seed) if share else None

    def apply(self, outputs: NDArray[Any]) -> None:
        if self._random is not None:
            outputs[...] = outputs * (self._random.random(outputs.shape) >= self._share) / (1 - self._share)


class NumpyNetwork:
    def __init__(self, model: Model, dropout: Dropout | None = None) -> None:
        self._layers = model.layers
        self._weights = [[p.weights.astype(np.float32) for p in layer.products] for layer in model.layers]
        self._dropout = dropout or Dropout()

    def scores(self, vectors: Vectors, lengths: Sequence[int]) -> Scores:
        """`vectors` has a row for each token of sentences with these lengths."""
        source = np.pad(vectors.astype(np.int32), ((0, 1), (0, 0)))
        state = np.zeros((len(source), len(self._layers[-1].gains)), np.int32)
        window = windows(lengths, (layer.dilation for layer in self._layers))
        for layer, weights in zip(self._layers[:-1], self._weights, strict=False):
            inputs = _read(layer, source)
            if layer.dilation == LSTM:
                directions = [(layer.products[i : i + 2], weights[i : i + 2], i > 0) for i in (0, 2)]
                added = np.hstack(
                    [_recur(p, w, inputs[:-1], time_steps(lengths, b)) for p, w, b in directions]
                )
            else:
                added = _multiply(layer.products[0], weights[0], gather(inputs, window[layer.dilation]))
                added.clip(0, _LARGEST_ADDITION, out=added)
            self._dropout.apply(added)
            state[:-1] += added
            source = state
        heads = self._layers[-1]
        return as_scores(_multiply(heads.products[0], self._weights[-1][0], _read(heads, state[:-1])))


def _read(layer: Layer, state: Integers) -> Floats:
    return ((state * layer.gains + layer.offsets) >> GAIN_SHIFT).clip(0, LARGEST_INPUT).astype(np.float32)


def _multiply(product: Product, weights: Floats, inputs: Floats) -> Integers:
    return ((inputs @ weights).astype(np.int32) * product.multipliers + product.biases) >> product.shift


def _recur(
    products: Sequence[Product], weights: Sequence[Floats], inputs: Floats, steps: list[Indices]
) -> Integers:
    """One direction of an LSTM. Its gates come in the order input, forget, candidate, output."""
    size = len(weights[1])
    from_inputs = _multiply(products[0], weights[0], inputs)
    found = np.zeros((len(inputs), size), np.int32)
    cells = np.zeros((len(inputs), size), np.int32)
    last = np.full(cells.shape, 64, np.float32)
    for tokens in steps:
        gates = _place(from_inputs[tokens] + _multiply(products[1], weights[1], last[: len(tokens)]))
        admit, keep, _, emit = np.hsplit(SIGMOID[gates].astype(np.int32), 4)
        cells = (keep * cells[: len(tokens)] + admit * TANH[gates[:, 2 * size : 3 * size]] + 2048) >> 12
        cells.clip(-_LARGEST_CELL, _LARGEST_CELL, out=cells)
        outputs = emit * TANH[_place((cells + 16) >> 5)]
        found[tokens] = (outputs + (1 << 16)) >> 17
        last = np.minimum(((outputs + (1 << 17)) >> 18) + 64, LARGEST_INPUT).astype(np.float32)
    return found


def _place(arguments: Integers) -> Integers:
    places: Integers = arguments.clip(-1024, 1023) + 1024
    return places


def as_scores(outputs: NDArray[Any]) -> Scores:
    """Whole numbers of cost units, within the limit that lets them be subtracted in 16 bits."""
    return outputs.clip(-LARGEST_SCORE, LARGEST_SCORE).astype(np.int16, order="C")


class Format1Network:
    """Its state does not fit the kernel's bytes, so it always runs in numpy."""

    def __init__(self, model: Format1Model, dropout: Dropout | None = None) -> None:
        self._dilations = model.dilations
        self._weights = model.float_weights()
        self._biases = [biases.astype(np.float32) for biases in model.biases]
        self._dropout = dropout or Dropout()

    def scores(self, vectors: Vectors, lengths: Sequence[int]) -> Scores:
        window = windows(lengths, self._dilations)
        source = np.pad(vectors.astype(np.float32), ((0, 1), (0, 0)))
        state = np.zeros((len(source), len(self._biases[0])), np.float32)
        for dilation, weights, biases in zip(self._dilations, self._weights, self._biases, strict=False):
            added = gather(source, window[dilation]) @ weights
            added += biases
            self._dropout.apply(added)
            state[:-1] += np.rint(added, out=added).clip(0, _FORMAT1_ADDITION, out=added)
            source = state
        return as_scores(np.rint(state[:-1] @ self._weights[-1] + self._biases[-1]))
