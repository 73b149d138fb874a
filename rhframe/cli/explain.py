"""`rh explain`."""

from __future__ import annotations

from itertools import islice
from pathlib import Path
from typing import Annotated

import typer

from rhframe.cli import options, sources
from rhframe.cli.parse import Input
from rhframe.cli.runs import segments_of
from rhframe.errors import InputError
from rhframe.explanation.explainer import RIVALS


def explain(
    file: Annotated[
        Path | None,
        typer.Argument(
            metavar="[FILE | -]",
            readable=False,
            help="Text, or a stored run (json), which is parsed again. Default: standard input.",
        ),
    ] = None,
    text: Annotated[str | None, typer.Option("--text", metavar="TEXT", help="Explain this text.")] = None,
    want: Annotated[
        str | None,
        typer.Option(
            "--want", metavar="PHRASE", help="Why is this phrase absent? As in '[a soup with dumplings]'."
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
    input: Annotated[Input, typer.Option("--input", help="How text is laid out, as for parse.")] = Input.text,
    encoding: options.EncodingOption = None,
    chunker: options.ChunkerOption = "builtin",
    model: options.ModelOption = None,
    pack: options.PackOption = None,
    scoring: options.ScoringOption = options.Scoring.hybrid,
    no_prune: options.NoPruneOption = False,
    corrections: options.CorrectionsOption = None,
) -> None:
    """Show why a sentence got its tree, and what would give another."""
    if file and text is not None:
        raise typer.BadParameter("give a file or --text, not both.", param_hint="--text")
    if text is None:
        document = sources.file_document(file or sources.STDIN, encoding, lambda _: None)
    else:
        document = sources.text_document(text, encoding)
    parser = options.build_parser(chunker, model, pack, scoring, no_prune=no_prune, corrections=corrections)
    segments = segments_of(document, parser, input.value)
    if sentence is not None:
        chosen = list(islice(segments, sentence - 1, sentence))
        if not chosen:
            raise InputError(f"There is no sentence {sentence}: the text has fewer. Check --sentence.")
        segments = iter(chosen)
    for number, explanation in enumerate(parser.explain_segments(segments, want, rivals=rivals)):
        print("\n" * bool(number), explanation, sep="", end="", flush=True)
