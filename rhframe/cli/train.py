"""`rh train`."""

from __future__ import annotations

import gc
import math
import sys
from pathlib import Path
from typing import Annotated

import typer

from rhframe.cli import options
from rhframe.evaluation.gold import read_gold
from rhframe.training.pack import Plan, train_pack


def train(
    treebank: Annotated[
        list[Path],
        typer.Argument(metavar="TREEBANK...", help="Penn Treebank files, TextTrees, or folders of them."),
    ],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="PACK_FOLDER", help="The pack to write.")],
    dev: Annotated[
        Path | None,
        typer.Option("--dev", metavar="FILE", help="Trees to report scores on. They are not learned from."),
    ] = None,
    pack: options.PackOption = None,
    rules: Annotated[
        int, typer.Option("--rules", metavar="N", min=0, help="The most rules to induce.")
    ] = Plan.rules,
    epochs: Annotated[
        int, typer.Option("--epochs", metavar="N", min=1, help="Passes over the trees.")
    ] = Plan.epochs,
    sample: Annotated[
        int | None,
        typer.Option("--sample", metavar="N", min=1, help="Take at most N trees, evenly, of each treebank."),
    ] = None,
    keep_chunker: Annotated[
        bool,
        typer.Option("--keep-chunker", help="Learn only rules and weights; leave words and chunker alone."),
    ] = False,
    encoding: options.EncodingOption = None,
) -> None:
    """Learn a pack from a treebank: words, tagger and chunker, readable rules, and weights."""
    golds = []
    for path in treebank:
        found = read_gold(path, encoding)
        count = min(sample or len(found), len(found))
        golds += [found[math.floor(index * len(found) / count)] for index in range(count)]
    held_out = read_gold(dev, encoding) if dev else []
    # Training keeps millions of objects and makes few cycles, so frequent collections are wasted.
    gc.set_threshold(200_000, 50, 1000)
    train_pack(golds, output, Plan(tuple(pack or ()), rules, epochs, keep_chunker), held_out, _tell)
    _tell(f"wrote {output}; use it with {' '.join(f'--pack {name}' for name in [*(pack or ()), output])}")


def _tell(message: str) -> None:
    print(f"rh: {message}", file=sys.stderr, flush=True)
