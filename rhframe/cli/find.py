"""`rh find`."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from enum import StrEnum
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rhframe.base.errors import InputError
from rhframe.cli import options, sources
from rhframe.cli.runs import sentences_of
from rhframe.formats import csv
from rhframe.formats.captions import printable
from rhframe.readers.document import Document
from rhframe.search.expressions import PatternError
from rhframe.search.matching import Match, Search

if TYPE_CHECKING:
    from rhframe.parser import Parser


class Shown(StrEnum):
    """How a match is written."""

    text = "text"
    ptb = "ptb"
    json = "json"
    csv = "csv"


class TreeShape(StrEnum):
    """Which trees are searched."""

    auto = "auto"
    penn = "penn"
    rh = "rh"


_COLUMNS = ("source", "row", "sentence", "cat", "fun", "text", "head", "start", "end")
_NO_FEATURES = "warning: --format json stores no features, so feature: matches nothing. Search the text."


def find(
    pattern: Annotated[str, typer.Argument(metavar="PATTERN", help="As in Tregex: 'VP < (NP < PP)'.")],
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[FILE... | -]",
            readable=False,
            help="Text to parse, stored runs (json) or treebanks. Default: standard input.",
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
    reading = options.reading(input, encoding, field, keep, sheet)
    documents = sources.documents(files, text, reading)
    total, failed = 0, False

    def refuse(error: InputError) -> None:
        nonlocal failed
        failed = True
        sources.tell(str(error))

    if format is Shown.csv and not count:
        print(csv.heading(_COLUMNS, reading.keep), end="")
    for document in documents:
        try:
            for number, matches in enumerate(_searched(document, search, parser, refuse), 1):
                total += len(matches)
                for match in () if count else matches:
                    print(_line(format, document, number, match), end="")
        except PatternError as error:
            raise typer.BadParameter(str(error), param_hint="PATTERN") from None
        except InputError as error:
            refuse(error)
    if count:
        print(total)
    elif not total and not failed:
        sources.tell("nothing matches.")
    if failed:
        raise typer.Exit(1)


def _searched(
    document: Document, search: Search, parser: Callable[[], Parser], refuse: Callable[[InputError], None]
) -> Iterator[list[Match]]:
    """The matches in each sentence."""
    if document.kind == "ptb":
        from rhframe.readers.treebanks import penn_trees

        for line, tree in filter(None, penn_trees(document.blocks, document.source)):
            if isinstance(tree, str):
                refuse(InputError(f"{document.name}:{line}: {tree}"))
            yield [] if isinstance(tree, str) else search.treebank_matches(tree, document.source)
        return
    featureless = search.reads_features and document.is_run
    for sentence in sentences_of(document, parser, refuse):
        featureless = featureless and not any(token.features for token in sentence.tokens)
        yield search.matches(sentence)
    if featureless:
        sources.tell(_NO_FEATURES)


def _line(shown: Shown, document: Document, number: int, match: Match) -> str:
    phrase, sentence = match.phrase, match.phrase.sentence
    if shown is Shown.ptb:
        return f"{phrase.to_penn()}\n" if phrase.parent is None else f"(ROOT {phrase.to_penn()})\n"
    if shown is Shown.text:
        place = f"{document.source}:{number}" if document.source else str(number)
        row = () if sentence.row is None else (f"row {sentence.row}",)
        kept = (f"{name}={value}" for name, value in sentence.fields.items())
        return "\t".join(map(printable, (place, match.label, phrase.fun, phrase.text, *row, *kept))) + "\n"
    # A treebank marks no heads.
    head = phrase.head.text if phrase.tokens and (phrase.is_word or document.kind != "ptb") else ""
    place_in_text = phrase.start_char, phrase.end_char
    values = sentence.source, sentence.row, number, match.label, phrase.fun, phrase.text, head, *place_in_text
    if shown is Shown.csv:
        return csv.line([*values, *sentence.fields.values()])
    record = {name: value for name, value in zip(_COLUMNS, values, strict=True) if value is not None}
    return json.dumps(record | ({"fields": sentence.fields} if sentence.fields else {})) + "\n"
