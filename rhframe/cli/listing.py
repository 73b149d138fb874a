"""What the commands that list sentences share."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

GoldOption = Annotated[
    list[Path] | None,
    typer.Option("--gold", metavar="FILE", help="Penn trees or TextTrees to compare with. Repeatable."),
]
LimitOption = Annotated[
    int, typer.Option("--limit", metavar="N", min=0, help="Sentences to show; 0 for all.")
]


def warn_of_unmatched(compared: int, total: int) -> None:
    """Say so if the gold covers only some sentences, since the others could pass for correct."""
    if compared < total:
        print(
            f"rh: warning: the gold has the tokens of only {compared} of {total} sentences.", file=sys.stderr
        )
