"""A trained chunker network, and its file."""

from __future__ import annotations

import json
import os
import zipfile
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from rhframe.base.errors import SetupError

FORMAT = 1

Floats = NDArray[np.float32]
Indices = NDArray[np.intp]
Heads = Mapping[str, tuple[str, ...]]


@dataclass
class Model:
    """Every weight is a small integer times a power of two, which is what makes the sums exact."""

    heads: Heads
    # The sorted hashes of the known features. Row i + 1 of `embeddings` is for keys[i]; row 0 is zero.
    keys: NDArray[np.uint32]
    embeddings: NDArray[np.int8]
    dilations: tuple[int, ...]
    # One of each for every convolution, and a last one for all heads together.
    weights: list[NDArray[np.int8]]
    shifts: list[int]
    biases: list[NDArray[np.int32]]

    def __post_init__(self) -> None:
        width = len(self.biases[0])
        outputs = [*[width] * len(self.dilations), sum(map(len, self.heads.values()))]
        inputs = [3 * self.embeddings.shape[-1], *[3 * width] * (len(self.dilations) - 1), width]
        if (
            [weights.shape for weights in self.weights] != list(zip(inputs, outputs, strict=True))
            or [len(biases) for biases in self.biases] != outputs
            or len(self.embeddings) != len(self.keys) + 1
        ):
            raise ValueError("its arrays do not fit one another")

    def save(self, path: Path) -> None:
        """Replaces the file in one step, so that a parser that starts meanwhile never reads half of it."""
        about = {"format": FORMAT, "heads": self.heads, "dilations": self.dilations, "shifts": self.shifts}
        arrays = {
            "about": np.frombuffer(json.dumps(about).encode(), np.uint8),
            "keys": self.keys,
            "embeddings": self.embeddings,
            **{f"weights{i}": weights for i, weights in enumerate(self.weights)},
            **{f"biases{i}": biases for i, biases in enumerate(self.biases)},
        }
        path.parent.mkdir(parents=True, exist_ok=True)
        partial = path.with_name(f"{path.name}.{os.getpid()}.partial")
        with partial.open("wb") as file:
            np.savez_compressed(file, **arrays)  # type: ignore[arg-type]
        partial.replace(path)


def read_model(path: Path, heads: Heads) -> Model:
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
            layers = range(len(about["shifts"]))
            return Model(
                heads,
                file["keys"],
                file["embeddings"],
                tuple(about["dilations"]),
                [file[f"weights{i}"] for i in layers],
                about["shifts"],
                [file[f"biases{i}"] for i in layers],
            )
    except (OSError, EOFError, ValueError, LookupError, TypeError, zipfile.BadZipFile, zlib.error) as error:
        raise SetupError(f"{path} is not a readable chunker model ({error}). {fix}") from error


def given_feature(tag: str) -> str:
    """The input that tells the network a token's tag."""
    return f"given={tag}"


def feature_keys(features: Iterable[str]) -> NDArray[np.uint32]:
    return np.array([zlib.crc32(feature.encode("utf-8", "surrogatepass")) for feature in features], np.uint32)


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
