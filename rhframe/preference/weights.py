"""The learned weights of hybrid scoring, and the file that holds them."""

from __future__ import annotations

import json
import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Final

import numpy as np

from rhframe.base.errors import SetupError
from rhframe.packs.pack import Pack
from rhframe.preference.rule import Rule

FORMAT = 1
WEIGHTS_FILE = Path("models", "weights.npz")
TABLE_SIZE: Final = 1 << 18
# The table holds each weight as a byte, raised by this much.
BIAS: Final = 128
# What a hint's verdict weighs: as much as three nats of the chunker's join costs.
HINT_WEIGHT: Final = 96


def rule_key(rule: Rule) -> str:
    """The name of a rule's weights. It changes with what the rule says, so an edited rule is untrained."""
    verdict = rule.verdict if isinstance(rule.verdict, int) else getattr(rule.verdict, "__name__", "")
    guard = sorted((slot, sorted(clauses.split())) for slot, clauses in rule.when.items())
    return f"{rule.id}@{zlib.crc32(json.dumps([rule.block, sorted(rule.on), guard, verdict]).encode()):08x}"


@dataclass
class Weights:
    """Feature weights by hash, and for each rule key the weights of its +1 and its -1."""

    table: bytes = bytes([BIAS]) * TABLE_SIZE
    rules: dict[str, tuple[int, int]] = field(default_factory=dict)
    # What one unit of the chunker's costs weighs.
    join_price: int = 2
    chunk_price: int = 3

    def save(self, path: Path) -> None:
        header = {
            "format": FORMAT,
            "rules": self.rules,
            "join_price": self.join_price,
            "chunk_price": self.chunk_price,
        }
        path.parent.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(".partial.npz")
        np.savez_compressed(
            partial,
            header=np.frombuffer(json.dumps(header).encode(), np.uint8),
            table=np.frombuffer(self.table, np.uint8),
        )
        partial.replace(path)


def read_weights(path: Path, with_table: bool = True) -> Weights:
    """The weights in one file."""
    try:
        with np.load(path, allow_pickle=False) as data:
            header = json.loads(data["header"].tobytes())
            if header["format"] != FORMAT:
                raise SetupError(
                    f"{path} has weights of format {header['format']}, not {FORMAT}. Upgrade rhframe."
                )
            rules = {key: (int(plus), int(minus)) for key, (plus, minus) in header["rules"].items()}
            weights = Weights(
                rules=rules, join_price=int(header["join_price"]), chunk_price=int(header["chunk_price"])
            )
            if with_table:
                weights.table = data["table"].tobytes()
            if len(weights.table) != TABLE_SIZE:
                raise ValueError("its table has the wrong size")
            return weights
    except (
        OSError,
        ValueError,
        KeyError,
        TypeError,
        AttributeError,
        EOFError,
        zipfile.BadZipFile,
        zlib.error,
    ) as error:
        raise SetupError(
            f"{path} is not a weights file ({error}). Reinstall the pack, or train it again."
        ) from error


def load_weights(packs: Sequence[Pack]) -> Weights:
    """The features of the strongest pack that has weights. A rule is trained if any pack weighed it."""
    paths = [path for pack in packs if (path := pack.folder / WEIGHTS_FILE).is_file()]
    if not paths:
        return Weights()
    weights = read_weights(paths[-1])
    for path in reversed(paths[:-1]):
        weights.rules = read_weights(path, with_table=False).rules | weights.rules
    return weights
