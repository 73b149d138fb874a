"""Files of labelled sentences, from which a stopped run goes on."""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from rhframe.base.replacing import replacing
from rhframe.shallow.costs import Labelled


def write_shard(path: Path, sentences: Sequence[Labelled], trees: Sequence[str] = ()) -> None:
    words, brackets = (
        np.frombuffer(json.dumps(part).encode(), np.uint8) for part in ([s.words for s in sentences], trees)
    )
    with replacing(path) as file:
        np.savez(file, words=words, trees=brackets, costs=np.concatenate([s.costs for s in sentences]))


def read_shard(path: Path) -> tuple[list[Labelled], list[str]]:
    """The sentences, and their trees if any were stored."""
    with path.open("rb") as stream, np.load(stream) as file:
        words, costs = json.loads(file["words"].tobytes()), file["costs"]
        trees = json.loads(file["trees"].tobytes()) if "trees" in file else []
    return list(map(Labelled, words, np.split(costs, np.cumsum(list(map(len, words)))[:-1]))), trees
