"""The trained weights, and their file."""

from __future__ import annotations

import json
import os
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from rhframe.base.errors import SetupError
from rhframe.packs.pack import Pack
from rhframe.prules.states import ACTIONS
from rhframe.prules.table import BIAS, WeightTable

# It stands for the features too, so it must change when they do.
FORMAT = 1
MODEL_FILE = Path("models", "prules.npz")

_RULE_BITS = 20
_RELATION_BITS = 14


@dataclass(frozen=True)
class PRuleModel:
    """The weights of the rules, and those that choose a link's relation among `names`."""

    rules: WeightTable
    relations: WeightTable
    names: tuple[str, ...]
    # The mean cost of a word in the readings of the training sentences.
    word_cost: int = 0
    # Whether the rules weigh semantic classes and expectations.
    semantic: bool = True

    @classmethod
    def untrained(cls, names: Sequence[str], semantic: bool = True) -> PRuleModel:
        """A model whose weights are all zero."""
        return cls(_blank(_RULE_BITS, ACTIONS), _blank(_RELATION_BITS, len(names)), tuple(names), 0, semantic)

    def save(self, path: Path) -> None:
        """Replaces the file in one step, so that a parser that starts meanwhile never reads half of it."""
        about = {
            "format": FORMAT,
            "names": self.names,
            "word_cost": self.word_cost,
            "semantic": self.semantic,
        }
        arrays = {"about": np.frombuffer(json.dumps(about).encode(), np.uint8)}
        arrays |= {"rules": rows_of(self.rules), "relations": rows_of(self.relations)}
        path.parent.mkdir(parents=True, exist_ok=True)
        partial = path.with_name(f"{path.name}.{os.getpid()}.partial")
        with partial.open("wb") as file:
            # Unpacking would cost as much as parsing a hundred sentences, and a wheel is compressed anyway.
            np.savez(file, **arrays)  # type: ignore[arg-type]
        partial.replace(path)


def rows_of(table: WeightTable) -> NDArray[np.uint8]:
    """A table's rows, read-only."""
    return np.frombuffer(table.rows, np.uint8).reshape(-1, table.width + 1)


def _blank(bits: int, width: int) -> WeightTable:
    return WeightTable(bits, width, bytes([BIAS]) * ((width + 1) << bits))


def _read_table(file: Mapping[str, NDArray[np.uint8]], name: str, bits: int, width: int) -> WeightTable:
    """Older files hold only the rows that are in use."""
    rows = file[name]
    if f"{name}_used" in file:
        return _unpacked(bits, width, file[f"{name}_used"], rows)
    if rows.shape != (1 << bits, width + 1) or rows.dtype != np.uint8:
        raise ValueError("its arrays do not fit one another")
    return WeightTable(bits, width, rows.tobytes())


def _unpacked(bits: int, width: int, used: NDArray[np.uint8], columns: NDArray[np.uint8]) -> WeightTable:
    places = np.flatnonzero(np.unpackbits(used).view(bool))
    if columns.shape != (width + 1, len(places)) or columns.dtype != np.uint8 or len(used) << 3 != 1 << bits:
        raise ValueError("its arrays do not fit one another")
    rows = bytearray([BIAS]) * ((width + 1) << bits)
    # Moving each row as one item is several times quicker than moving its bytes.
    row = np.dtype((np.void, width + 1))
    np.frombuffer(rows, row)[places] = np.stack(list(columns), axis=1).view(row)[:, 0]
    return WeightTable(bits, width, bytes(rows))


def read_model(path: Path) -> PRuleModel:
    """The model in one file."""
    fix = "Reinstall its pack, or train it again with `rh train --engine prules`."
    try:
        with path.open("rb") as stream, np.load(stream) as file:
            about = json.loads(file["about"].tobytes())
            if about["format"] != FORMAT:
                fix = "Upgrade rhframe." if about["format"] > FORMAT else fix
                raise SetupError(
                    f"{path} has format {about['format']}, and this rhframe reads {FORMAT}. {fix}"
                )
            names = tuple(map(str, about["names"]))
            rules = _read_table(file, "rules", _RULE_BITS, ACTIONS)
            relations = _read_table(file, "relations", _RELATION_BITS, len(names))
            return PRuleModel(rules, relations, names, int(about["word_cost"]), bool(about["semantic"]))
    except (OSError, EOFError, ValueError, LookupError, TypeError, zipfile.BadZipFile, zlib.error) as error:
        raise SetupError(f"{path} is not a readable P-rule model ({error}). {fix}") from error


def load_model(packs: Sequence[Pack]) -> PRuleModel:
    """The model of the last pack that has one."""
    for pack in reversed(packs):
        if (pack.folder / MODEL_FILE).exists():
            return read_model(pack.folder / MODEL_FILE)
    raise SetupError(f"No pack has a {MODEL_FILE.as_posix()}, not even the base one. Reinstall rhframe.")
