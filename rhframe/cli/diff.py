"""`rh diff`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from rhframe.cli import options
from rhframe.cli.listing import GoldOption, LimitOption, warn_of_unmatched
from rhframe.evaluation.diff import diff as diff_runs
from rhframe.evaluation.gold import read_gold
from rhframe.formats.captions import heading
from rhframe.formats.stored import read_run


def diff(
    first: Annotated[Path, typer.Argument(metavar="A", help="A run stored with --format json.")],
    second: Annotated[Path, typer.Argument(metavar="B", help="The run to compare it with.")],
    gold: GoldOption = None,
    limit: LimitOption = 0,
    encoding: options.EncodingOption = None,
) -> None:
    """Compare two stored runs, sentence by sentence."""
    golds = [sentence for path in gold or () for sentence in read_gold(path, encoding)]
    result = diff_runs(read_run(first), read_run(second), golds)
    if golds:
        warn_of_unmatched(result.before.sentences, result.same + len(result.changes))
    entries = [str(change) for change in result.changes]
    for path, unpaired in ((first, result.removed), (second, result.added)):
        entries += [f"{heading(number, sentence)}\n  only in {path}" for number, sentence in unpaired]
    print(*entries[: limit or None], result.summary(), sep="\n\n")
