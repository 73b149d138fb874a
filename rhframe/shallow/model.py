"""A trained chunker network, and its file."""

from __future__ import annotations

import json
import zipfile
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any, Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rhframe.base.errors import SetupError
from rhframe.base.replacing import replacing

FORMAT = 2

# Inputs go up to 127 and weights to 63, so that processors can add four products in 16 bits.
LARGEST_INPUT: Final = 127
LARGEST_WEIGHT: Final = 63
GAIN_SHIFT: Final = 12
# With no more inputs than this, a product's sums stay below 2**24, and so are exact in float32.
_MOST_INPUTS: Final = 2048
_MOST_LAYERS: Final = 32
_LARGEST_DILATION: Final = 1024
# The dilation that marks a layer as a bidirectional LSTM.
LSTM: Final = 0

Floats = NDArray[np.float32]
Indices = NDArray[np.intp]
Integers = NDArray[np.int32]
Heads = Mapping[str, tuple[str, ...]]


class Product(NamedTuple):
    """Gives `(inputs @ weights * multipliers + biases) >> shift`, in 32 bits."""

    weights: NDArray[np.int8]
    multipliers: Integers
    biases: Integers
    shift: int


class Layer(NamedTuple):
    """It reads the state as `(state * gains + offsets) >> GAIN_SHIFT`, clipped to the inputs' range.

    A convolution has one product. An LSTM has four: from the input and from its own last output, forward
    and then backward. The last layer has one product, for all heads together.
    """

    dilation: int
    gains: Integers
    offsets: Integers
    products: tuple[Product, ...]


def product_shapes(
    embedding: int, width: int, dilations: Sequence[int], heads: Heads
) -> list[list[tuple[int, int]]]:
    """For each layer, and then for the heads, the inputs and outputs of its products."""
    shapes = [
        [(width, 2 * width), (width // 2, 2 * width)] * 2
        if dilation == LSTM
        else [(3 * (width if number else embedding), width)]
        for number, dilation in enumerate(dilations)
    ]
    return [*shapes, [(width, sum(map(len, heads.values())))]]


@dataclass
class Embedded:
    """What the models of all formats start with."""

    heads: Heads
    # The sorted hashes of the known features. Row i + 1 of `embeddings` is for keys[i]; row 0 is zero.
    keys: NDArray[np.uint32]
    embeddings: NDArray[np.int8]

    def __post_init__(self) -> None:
        _require(self.keys.ndim == 1 and self.embeddings.ndim == 2 and self.embeddings.dtype == np.int8)
        _require(len(self.embeddings) == len(self.keys) + 1 > 1 and self.embeddings.size > 0)

    def embed(self, features: Sequence[Sequence[str]]) -> NDArray[np.int16]:
        """The sum of the features' vectors for each word. All words have the same number of features."""
        keys = feature_keys(chain.from_iterable(features)).reshape(len(features), -1)
        sums: NDArray[np.int16] = self.embeddings[feature_rows(self.keys, keys.T)].sum(axis=0, dtype=np.int16)
        return sums


@dataclass
class Model(Embedded):
    """Each layer adds to a state, which starts at zero. The first reads the embeddings instead."""

    layers: tuple[Layer, ...]

    def __post_init__(self) -> None:
        super().__post_init__()
        *dilations, _ = (layer.dilation for layer in self.layers)
        embedding, width = self.embeddings.shape[1], len(self.layers[-1].gains)
        _require(0 < len(dilations) < _MOST_LAYERS and dilations[0] != LSTM and width > 0)
        _require(width % 2 == 0 or LSTM not in dilations)
        shapes = product_shapes(embedding, width, dilations, self.heads)
        for number, (layer, wanted) in enumerate(zip(self.layers, shapes, strict=True)):
            _require(type(layer.dilation) is int and 0 <= layer.dilation <= _LARGEST_DILATION)
            _require(_are_vectors(width if number else embedding, layer.gains, layer.offsets))
            _require([product.weights.shape for product in layer.products] == wanted)
            for weights, multipliers, biases, shift in layer.products:
                _require(weights.dtype == np.int8 and len(weights) <= _MOST_INPUTS)
                _require(weights.min() >= -LARGEST_WEIGHT and weights.max() <= LARGEST_WEIGHT)
                _require(_are_vectors(weights.shape[1], multipliers, biases))
                _require(type(shift) is int and 0 <= shift < 32)

    def save(self, path: Path) -> None:
        """Replaces the file in one step, so that a parser that starts meanwhile never reads half of it."""
        layers = [
            {"dilation": layer.dilation, "shifts": [product.shift for product in layer.products]}
            for layer in self.layers
        ]
        about = json.dumps({"format": FORMAT, "heads": self.heads, "layers": layers})
        arrays: dict[str, Any] = {"about": np.frombuffer(about.encode(), np.uint8)}
        arrays |= {"keys": self.keys, "embeddings": self.embeddings}
        for number, layer in enumerate(self.layers):
            arrays[f"input{number}"] = np.stack([layer.gains, layer.offsets])
            for part, product in enumerate(layer.products):
                arrays[f"weights{number}.{part}"] = product.weights
                arrays[f"output{number}.{part}"] = np.stack([product.multipliers, product.biases])
        with replacing(path) as file:
            # Unpacking would add a tenth to the start-up time, and a wheel is compressed anyway.
            np.savez(file, **arrays)


@dataclass
class Format1Model(Embedded):
    """Convolutions only. Every weight is a small integer times a power of two, so that sums are exact."""

    dilations: tuple[int, ...]
    # One of each for every convolution, and a last one for all heads together.
    weights: list[NDArray[np.int8]]
    shifts: list[int]
    biases: list[Integers]

    def __post_init__(self) -> None:
        super().__post_init__()
        _require(
            all(type(dilation) is int and 0 < dilation <= _LARGEST_DILATION for dilation in self.dilations)
        )
        shapes = product_shapes(self.embeddings.shape[1], len(self.biases[0]), self.dilations, self.heads)
        _require([[weights.shape] for weights in self.weights] == shapes)
        _require([biases.shape for biases in self.biases] == [(outputs,) for ((_, outputs),) in shapes])

    def float_weights(self) -> list[Floats]:
        return [w * np.float32(2.0**-shift) for w, shift in zip(self.weights, self.shifts, strict=True)]


def _require(holds: bool) -> None:
    if not holds:
        raise ValueError("its arrays do not fit one another")


def _are_vectors(size: int, *arrays: Integers) -> bool:
    return all(array.shape == (size,) and array.dtype == np.int32 for array in arrays)


def read_model(path: Path, heads: Heads) -> Model | Format1Model:
    """The model in a file. It must have been trained for these heads."""
    fix = "Reinstall its pack, or train it again with `rh train`."
    try:
        with path.open("rb") as stream, np.load(stream) as file:
            about = json.loads(file["about"].tobytes())
            if about["format"] > FORMAT:
                raise SetupError(
                    f"{path} has format {about['format']}, and this rhframe reads {FORMAT}. Upgrade rhframe."
                )
            if [(name, tuple(labels)) for name, labels in about["heads"].items()] != list(heads.items()):
                raise SetupError(f"{path} was trained for other labels than this grammar's. {fix}")
            start = heads, file["keys"], file["embeddings"]
            if about["format"] == FORMAT:
                layers = (_read_layer(file, *numbered) for numbered in enumerate(about["layers"]))
                return Model(*start, tuple(layers))
            numbers = range(len(about["shifts"]))
            weights, biases = ([file[f"{name}{i}"] for i in numbers] for name in ("weights", "biases"))
            return Format1Model(*start, tuple(about["dilations"]), weights, about["shifts"], biases)
    except (OSError, EOFError, ValueError, LookupError, TypeError, zipfile.BadZipFile, zlib.error) as error:
        raise SetupError(f"{path} is not a readable chunker model ({error}). {fix}") from error


def _read_layer(file: Mapping[str, Any], number: int, about: Mapping[str, Any]) -> Layer:
    products = []
    for part, shift in enumerate(about["shifts"]):
        multipliers, biases = np.ascontiguousarray(file[f"output{number}.{part}"])
        products.append(
            Product(np.ascontiguousarray(file[f"weights{number}.{part}"]), multipliers, biases, shift)
        )
    gains, offsets = np.ascontiguousarray(file[f"input{number}"])
    return Layer(about["dilation"], gains, offsets, tuple(products))


def given_feature(tag: str) -> str:
    """The input that tells the network a token's tag."""
    return f"given={tag}"


def feature_keys(features: Iterable[str]) -> NDArray[np.uint32]:
    texts = list(features)
    try:
        return np.fromiter(map(zlib.crc32, map(str.encode, texts)), np.uint32, len(texts))
    except UnicodeEncodeError:
        return np.array([zlib.crc32(text.encode("utf-8", "surrogatepass")) for text in texts], np.uint32)


def feature_rows(known: NDArray[np.uint32], keys: NDArray[np.uint32]) -> Indices:
    """The embedding row of each key, and row 0 for those that are not known."""
    places = np.minimum(known.searchsorted(keys), len(known) - 1)
    return np.where(known[places] == keys, places + 1, 0)


def head_columns(heads: Heads) -> dict[str, slice]:
    """Where each head lies among the network's outputs."""
    columns, start = {}, 0
    for name, labels in heads.items():
        columns[name] = slice(start, start + len(labels))
        start += len(labels)
    return columns
