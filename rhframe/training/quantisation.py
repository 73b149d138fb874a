"""Between a chunker's network in floating point, which learns, and in integers, which parses."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rhframe.shallow.lattice import COST_UNIT
from rhframe.shallow.model import (
    GAIN_SHIFT,
    LARGEST_INPUT,
    LARGEST_WEIGHT,
    LSTM,
    Floats,
    Format1Model,
    Heads,
    Integers,
    Layer,
    Model,
    Product,
)
from rhframe.shallow.network import EMBEDDING_UNIT, STATE_UNIT
from rhframe.training.layers import run_layer

_ONE = 1 << GAIN_SHIFT
# The share of a channel's values, at each end, that may be clipped for the sake of finer steps.
_CLIPPED = 0.0002
_LARGEST_MULTIPLIER = 255


@dataclass
class Parameters:
    """A network in real units. For each layer and then the heads, `values` has weights, biases and so on."""

    keys: NDArray[np.uint32]
    embeddings: Floats
    dilations: tuple[int, ...]
    values: list[list[Floats]]
    # Of a network that came from integers: for each layer, the least and greatest inputs that it could read.
    ranges: list[Floats] = field(default_factory=list)


@dataclass(frozen=True)
class _Scale:
    """A product's integer inputs are its real ones times `slopes`, plus `zeros`."""

    slopes: NDArray[np.floating[Any]]
    zeros: NDArray[np.floating[Any]]


def _scales(layer: Layer, number: int, is_last: bool) -> list[_Scale]:
    unit = STATE_UNIT if number else EMBEDDING_UNIT
    slopes, zeros = layer.gains * (unit / _ONE), layer.offsets / _ONE - 0.5
    if is_last:
        return [_Scale(slopes, zeros)]
    if layer.dilation == LSTM:
        middle = np.full(len(slopes) // 2, 64.0)
        return [_Scale(slopes, zeros), _Scale(middle, middle)] * 2
    return [_Scale(np.tile(slopes, 3), np.tile(zeros, 3))]


def in_floats(model: Model | Format1Model) -> Parameters:
    if isinstance(model, Format1Model):
        pairs = zip(model.float_weights(), model.biases, strict=True)
        values = [[weights, (biases / COST_UNIT).astype(np.float32)] for weights, biases in pairs]
        return Parameters(
            model.keys, (model.embeddings / COST_UNIT).astype(np.float32), model.dilations, values
        )
    dilations = tuple(layer.dilation for layer in model.layers[:-1])
    found = Parameters(model.keys, (model.embeddings / EMBEDDING_UNIT).astype(np.float32), dilations, [])
    for number, layer in enumerate(model.layers):
        is_last = number == len(dilations)
        found.values.append([])
        for product, scale in zip(layer.products, _scales(layer, number, is_last), strict=True):
            unit = (COST_UNIT if is_last else STATE_UNIT) * 2.0**product.shift
            weights = product.weights * (product.multipliers / unit)
            biases = scale.zeros @ weights + (product.biases - (1 << product.shift >> 1)) / unit
            found.values[-1] += [
                (weights * scale.slopes[:, None]).astype(np.float32),
                biases.astype(np.float32),
            ]
        (scale,) = _scales(layer, number, True)
        found.ranges.append(
            ((np.array([[0], [LARGEST_INPUT]]) - scale.zeros) / scale.slopes).astype(np.float32)
        )
    return found


def in_integers(parameters: Parameters, heads: Heads, vectors: Floats, lengths: Sequence[int]) -> Model:
    """The model, without the features whose vectors round to zero.

    `vectors` are the inputs of some sentences, which show what range each layer has to read.
    """
    layers = []
    inputs = vectors
    for number, values in enumerate(parameters.values):
        is_last = number == len(parameters.dilations)
        layer = Layer(
            0 if is_last else parameters.dilations[number], *_reading(parameters, number, inputs), ()
        )
        if not is_last:
            inputs = run_layer(layer.dilation, values, inputs, lengths).outputs + (inputs if number else 0)
        parts = zip(values[::2], values[1::2], _scales(layer, number, is_last), strict=True)
        unit = COST_UNIT if is_last else STATE_UNIT
        layers.append(layer._replace(products=tuple(_product(w * unit, b * unit, s) for w, b, s in parts)))
    embeddings = np.rint(parameters.embeddings * EMBEDDING_UNIT).clip(-127, 127).astype(np.int8)
    kept = np.asarray(embeddings.any(axis=1))
    kept[:2] = True
    return Model(heads, parameters.keys[kept[1:]], embeddings[kept], tuple(layers))


def _reading(parameters: Parameters, number: int, inputs: Floats) -> tuple[Integers, Integers]:
    """A layer's gains and offsets. Zero is always in range, since it stands beyond a sentence's edges."""
    low, high = np.quantile(inputs, [_CLIPPED, 1 - _CLIPPED], axis=0)
    if parameters.ranges:
        low, high = (
            np.minimum(low, parameters.ranges[number][0]),
            np.maximum(high, parameters.ranges[number][1]),
        )
    else:
        # A small sample may never have stirred some channels.
        low, high = np.minimum(low, np.quantile(low, 0.75)), np.maximum(high, np.quantile(high, 0.25))
    low, high = np.minimum(low, 0), np.maximum(high, 0)
    unit = STATE_UNIT if number else EMBEDDING_UNIT
    gains = np.rint(_ONE * LARGEST_INPUT / np.maximum((high - low) * unit, LARGEST_INPUT)).clip(1)
    zeros = np.rint(-low * unit * gains / _ONE)
    return gains.astype(np.int32), (zeros * _ONE + _ONE // 2).astype(np.int32)


def _product(real: Floats, biases: Floats, scale: _Scale) -> Product:
    """Each output has its own step, so that its largest weight comes out near the limit."""
    weights = real / scale.slopes[:, None]
    steps = np.maximum(np.abs(weights).max(axis=0), 1e-9) / LARGEST_WEIGHT
    shift = min(18, max(0, math.floor(math.log2(_LARGEST_MULTIPLIER / steps.max()))))
    multipliers = np.ceil(steps * 2**shift)
    rounded = np.rint(weights * 2**shift / multipliers)
    # Rounding errors would add up over inputs that are far from zero, so the bias is for the rounded weights.
    offsets = np.rint(biases * 2.0**shift - scale.zeros @ rounded * multipliers) + (1 << shift >> 1)
    integers = offsets.astype(np.int64).astype(np.int32)
    return Product(rounded.astype(np.int8, order="C"), multipliers.astype(np.int32), integers, shift)
