"""`rh find`."""

from __future__ import annotations

import json
import sys
from enum import StrEnum
from functools import cache, partial
from pathlib import Path
from typing import Annotated

import typer

from rhframe.base.errors import InputError
from rhframe.cli import options, sources
from rhframe.cli.runs import sentences_of
from rhframe.formats.captions import printable
from rhframe.formats.ptb import brackets
from rhframe.search.matching import Search
from rhframe.trees.phrases import Phrase
from rhframe.trees.results import Node


class Shown(StrEnum):
    """How a match is written."""

    text = "text"
    ptb = "ptb"
    json = "json"


class TreeShape(StrEnum):
    """Which trees are searched."""

    auto = "auto"
    penn = "penn"
    rh = "rh"


_NO_FEATURES = "rh: warning: --format json stores no features, so feature: matches nothing. Search the text."


def find(
    pattern: Annotated[str, typer.Argument(metavar="PATTERN", help="As in Tregex: 'VP < (NP < PP)'.")],
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[FILE... | -]",
            readable=False,
            help="Text to parse, or stored runs (json). Default: standard input.",
        ),
    ] = None,
    text: Annotated[str | None, typer.Option("--text", metavar="TEXT", help="Search this text.")] = None,
    input: options.InputOption = options.Input.auto,
    field: options.FieldOption = None,
    keep: options.KeepOption = None,
    sheet: options.SheetOption = None,
    format: Annotated[Shown, typer.Option("--format", "-f", help="How to write a match.")] = Shown.text,
    count: Annotated[bool, typer.Option("--count", "-c", help="Print only the number of matches.")] = False,
    shape: Annotated[
        TreeShape, typer.Option("--shape", help="Search Penn trees or rh's own. auto goes by the pattern.")
    ] = TreeShape.auto,
    encoding: options.EncodingOption = None,
    chunker: options.ChunkerOption = "builtin",
    model: options.ModelOption = None,
    pack: options.PackOption = None,
    scoring: options.ScoringOption = options.Scoring.hybrid,
    engine: options.EngineOption = options.EngineName.overlay,
    no_prune: options.NoPruneOption = False,
    corrections: options.CorrectionsOption = None,
) -> None:
    """Print the phrases that match a pattern, one a line."""
    if files and text is not None:
        raise typer.BadParameter("give files or --text, not both.", param_hint="--text")
    try:
        search = Search(pattern, None if shape is TreeShape.auto else shape is TreeShape.penn)
    except InputError as error:
        raise typer.BadParameter(str(error), param_hint="PATTERN") from None
    settings = chunker, model, pack, scoring, engine, no_prune
    parser = cache(partial(options.build_parser, *settings, corrections=corrections))
    documents = sources.documents(files, text, options.reading(input, encoding, field, keep, sheet))
    total, failed, featureless = 0, False, search.reads_features

    def refuse(error: InputError) -> None:
        nonlocal failed
        failed = True
        print(f"rh: {error}", file=sys.stderr)

    for document in documents:
        try:
            for number, sentence in enumerate(sentences_of(document, parser, refuse), 1):
                featureless = featureless and not any(token.features for token in sentence.tokens)
                for phrase, label in search.matches(sentence).items():
                    total += 1
                    if not count:
                        print(_line(format, document.source, number, label, phrase))
        except InputError as error:
            refuse(error)
    if count:
        print(total)
    elif not total and not failed:
        print("rh: nothing matches.", file=sys.stderr)
    if featureless and not parser.cache_info().currsize:
        print(_NO_FEATURES, file=sys.stderr)
    if failed:
        raise typer.Exit(1)


def _line(shown: Shown, file: str, number: int, label: str, phrase: Phrase) -> str:
    if shown is Shown.ptb:
        node = phrase.node
        top = node if phrase.parent is None else Node("ROOT", "", True, node.start, node.end, [node])
        return brackets(top, phrase.sentence.tokens)
    if shown is Shown.json:
        return json.dumps(
            {
                "source": phrase.sentence.source,
                "sentence": number,
                "cat": label,
                "fun": phrase.fun,
                "text": phrase.text,
                "head": phrase.head.text if phrase.tokens else "",
                "start": phrase.start_char,
                "end": phrase.end_char,
            }
        )
    place = f"{file}:{number}" if file else str(number)
    return "\t".join(map(printable, (place, label, phrase.fun, phrase.text)))
