"""`rh review`."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rhframe.base.errors import InputError
from rhframe.cli import options, sources
from rhframe.cli.listing import GoldOption, LimitOption, warn_of_unmatched
from rhframe.cli.runs import sentences_of
from rhframe.evaluation.gold import read_gold
from rhframe.evaluation.review import MANY_TIES
from rhframe.evaluation.review import review as review_sentences
from rhframe.readers.document import Document
from rhframe.trees.results import Sentence

if TYPE_CHECKING:
    from rhframe.parser import Parser


def review(
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[FILE... | -]",
            help="Stored runs (json), or prose to parse. Default: the gold's sentences.",
        ),
    ] = None,
    gold: GoldOption = None,
    limit: LimitOption = 20,
    ties: Annotated[
        int, typer.Option("--ties", metavar="N", min=2, help="List a sentence with this many best parses.")
    ] = MANY_TIES,
    input: options.InputOption = options.Input.auto,
    field: options.FieldOption = None,
    sheet: options.SheetOption = None,
    encoding: options.EncodingOption = None,
    chunker: options.ChunkerOption = "builtin",
    model: options.ModelOption = None,
    pack: options.PackOption = None,
    scoring: options.ScoringOption = options.Scoring.hybrid,
    engine: options.EngineOption = options.EngineName.overlay,
    no_prune: options.NoPruneOption = False,
    corrections: options.CorrectionsOption = None,
) -> None:
    """List the sentences that need a look, worst first."""
    if not files and not gold:
        raise typer.BadParameter("name a stored run, a text, or --gold.", param_hint="FILE")
    golds = [sentence for path in gold or () for sentence in read_gold(path, encoding)]
    # A stored run needs no parser.
    parser = cache(
        partial(
            options.build_parser, chunker, model, pack, scoring, engine, no_prune, corrections=corrections
        )
    )
    faults: list[InputError] = []
    if corrections:
        # A fault in them must end the run, and not pass for one in a file that is reviewed.
        parser()
    sentences = (
        _sentences(
            sources.documents(files, None, options.reading(input, encoding, field, sheet=sheet)),
            parser,
            faults,
        )
        if files
        else parser().pipe_tokens(g.tokens for g in golds)
    )
    result = review_sentences(sentences, golds, ties)
    if corrections:
        options.warn_of_unused_corrections(parser())
    if golds:
        warn_of_unmatched(result.compared, result.sentences)
    print(*result.findings[: limit or None], result.summary(), sep="\n\n")
    for fault in faults:
        print(f"rh: {fault}", file=sys.stderr)
    if faults:
        raise typer.Exit(1)


def _sentences(
    documents: Iterator[Document], parser: Callable[[], Parser], faults: list[InputError]
) -> Iterator[Sentence]:
    """A file or line that cannot be used is added to `faults`, and the rest is still reviewed."""
    for document in documents:
        try:
            yield from sentences_of(document, parser, faults.append)
        except InputError as error:
            faults.append(error)
