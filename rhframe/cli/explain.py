"""`rh explain`."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path
from typing import Annotated

import typer

from rhframe.base.errors import InputError
from rhframe.cli import options, sources
from rhframe.cli.runs import segments_of
from rhframe.evaluation.gold import read_gold
from rhframe.explanation.explainer import RIVALS
from rhframe.explanation.report import write
from rhframe.text.segment import Segment


def explain(
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[FILE... | -]",
            readable=False,
            help="Text, or stored runs (json), which are parsed again. Default: standard input.",
        ),
    ] = None,
    text: Annotated[str | None, typer.Option("--text", metavar="TEXT", help="Explain this text.")] = None,
    gold: Annotated[
        list[Path] | None,
        typer.Option("--gold", metavar="FILE", help="Take the sentences from Penn trees or TextTrees."),
    ] = None,
    want: Annotated[
        list[str] | None,
        typer.Option(
            "--want",
            metavar="WISH",
            help="Why is the parse not so, and what would fix it? As in '[a soup]', 'no-phrase: [a soup]', "
            "'tag NN: [soup]' or 'function OBJ: [a soup]'. Repeatable.",
        ),
    ] = None,
    sentence: Annotated[
        int | None,
        typer.Option("--sentence", metavar="N", min=1, help="Only this one, as `rh review` numbers them."),
    ] = None,
    rivals: Annotated[
        int | None,
        typer.Option(
            "--rivals", metavar="K", min=0, help=f"Rivals to show. Default: {RIVALS}, or 0 with --want."
        ),
    ] = None,
    input: options.InputOption = options.Input.auto,
    field: options.FieldOption = None,
    sheet: options.SheetOption = None,
    encoding: options.EncodingOption = None,
    chunker: options.ChunkerOption = "builtin",
    model: options.ModelOption = None,
    pack: options.PackOption = None,
    scoring: options.ScoringOption = options.Scoring.hybrid,
    no_prune: options.NoPruneOption = False,
    corrections: options.CorrectionsOption = None,
) -> None:
    """Show why a sentence got its tree, and what would give another."""
    if bool(files) + bool(gold) + (text is not None) > 1:
        raise typer.BadParameter("give only one of files, --text and --gold.", param_hint="FILE")
    parser = options.build_parser(chunker, model, pack, scoring, no_prune=no_prune, corrections=corrections)
    segments: Iterator[Segment]
    if gold:
        given = [(one.tokens, None) for path in gold for one in read_gold(path, encoding)]
        segments = iter(parser.token_segments(given))
    else:
        documents = sources.documents(files, text, options.reading(input, encoding, field, sheet=sheet))
        segments = chain.from_iterable(segments_of(document, parser) for document in documents)
    if sentence is not None:
        chosen = list(islice(segments, sentence - 1, sentence))
        if not chosen:
            raise InputError(f"There is no sentence {sentence}: the text has fewer. Check --sentence.")
        segments = iter(chosen)
    for number, explanation in enumerate(parser.explain_segments(segments, want, rivals=rivals)):
        print("\n" * bool(number), write(explanation, key=number == 0), sep="", end="", flush=True)
