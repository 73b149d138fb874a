"""The teacher's labels for much text, in shards."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path

from rhframe_english.adaptation.labels import from_encoder

from rhframe.shallow.costs import Labelled
from rhframe.specs import Encoder
from rhframe.training.shards import read_shard, write_shard
from rhframe_roberta import files
from rhframe_roberta.encoder import RobertaEncoder

_SHARD_WORDS = 20_000


def _shards(sentences: Sequence[tuple[list[str], list[str]]]) -> list[list[tuple[list[str], list[str]]]]:
    shards: dict[int, list[tuple[list[str], list[str]]]] = {}
    for sentence, end in zip(sentences, accumulate(len(words) for words, _ in sentences), strict=True):
        shards.setdefault(end // _SHARD_WORDS, []).append(sentence)
    return list(shards.values())


def write_shards(
    teacher: Encoder, sentences: Sequence[tuple[list[str], list[str]]], words: int, folder: Path, part: slice
) -> None:
    """Labels about so many words of sentences, each with its known tags. Shards that exist are left.

    `part` picks this process's shards, so that several can work side by side.
    """
    folder.mkdir(parents=True, exist_ok=True)
    shards = _shards(sentences)[: -(-words // _SHARD_WORDS)]
    for number, shard in list(enumerate(shards))[part]:
        path = folder / f"{number:04}.npz"
        if not path.exists():
            write_shard(path, from_encoder(teacher, *zip(*shard, strict=True)))
            print(f"{folder.name}: labelled shard {number + 1} of {len(shards)}", file=sys.stderr)


def label_part(sentences: list[tuple[list[str], list[str]]], words: int, folder: Path, part: slice) -> None:
    """What one worker does. A spawned process could not import it from `__main__`."""
    write_shards(RobertaEncoder(files.pretrained(None), "penn"), sentences, words, folder, part)


def read_shards(folder: Path) -> Iterator[Labelled]:
    for path in sorted(folder.glob("*.npz")):
        yield from read_shard(path)[0]
