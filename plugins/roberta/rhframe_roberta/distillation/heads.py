"""Counts which heads take which dependents in the roberta chunker's trees. `make heads` runs it."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from rhframe_english.adaptation.labels import COLUMNS
from rhframe_english.lexicon.build.heads import count_heads, format_heads
from rhframe_english.shallow.features import network_form

from rhframe.base.replacing import replacing
from rhframe.errors import RhError
from rhframe.pipeline.options import Options
from rhframe.pipeline.pipeline import Pipeline
from rhframe.plugins.registry import registry
from rhframe.results import Sentence
from rhframe.shallow.costs import Costs
from rhframe.shallow.lattice import COST_UNIT
from rhframe.text.given import from_tokens
from rhframe_roberta.distillation.labels import read_shards

_BATCH = 128
# The table grows with the text, and it ships.
_MOST_WORDS = 1_700_000


class _Replay:
    """An encoder that gives the teacher's stored answers, so that its trees cost only the search."""

    def __init__(self) -> None:
        self.costs: dict[tuple[str, ...], Costs] = {}

    def scores(
        self, words: Sequence[Sequence[str]], tags: Sequence[Sequence[str]]
    ) -> list[Mapping[str, NDArray[np.float32]]]:
        tables = ((self.costs[tuple(sentence)] / -COST_UNIT).astype(np.float32) for sentence in words)
        return [{head: table[:, columns] for head, columns in COLUMNS.items()} for table in tables]


def teacher_trees(labels: Path, packs: Sequence[str] = ()) -> Iterator[Sentence]:
    """The parses of the first labelled sentences in a folder."""
    replay = _Replay()
    pipeline = Pipeline(replace(registry().setup(packs), encoder=replay), Options())
    # The shallow parser would ask for a sentence with a straight quote under another spelling.
    sentences = (one for one in read_shards(labels) if '"' not in one.words)
    words = 0
    while words < _MOST_WORDS and (batch := list(islice(sentences, _BATCH))):
        words += sum(len(one.words) for one in batch)
        replay.costs = {tuple(map(network_form, one.words)): one.costs for one in batch}
        yield from pipeline.run([from_tokens(one.words, None) for one in batch])


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m rhframe_roberta.distillation.heads", description=__doc__)
    parser.add_argument("labels", type=Path, help="a folder of labelled text, which `make chunkers` leaves")
    parser.add_argument("output", type=Path, help="the table to write")
    parser.add_argument("--pack", action="append", default=[], help="a pack to parse with")
    arguments = parser.parse_args()
    try:
        rows = count_heads(teacher_trees(arguments.labels, arguments.pack))
        if not rows:
            sys.exit(f"{arguments.labels} holds no labelled text. `make chunkers` writes it.")
        with replacing(arguments.output) as file:
            file.write(format_heads(rows).encode())
    except (RhError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
