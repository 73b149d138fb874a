"""Options that several commands share, and the parser that they describe."""

from __future__ import annotations

import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rhframe.base.decoding import check_encoding
from rhframe.base.errors import InputError
from rhframe.readers.options import ReadOptions

if TYPE_CHECKING:
    from rhframe.parser import Parser


class Scoring(StrEnum):
    """How readings are ranked."""

    hybrid = "hybrid"
    symbolic = "symbolic"
    rules = "rules"


class EngineName(StrEnum):
    """Which parser builds the trees."""

    overlay = "overlay"
    prules = "prules"


class Input(StrEnum):
    """The kind of file, or how its text is laid out."""

    auto = "auto"
    text = "text"
    lines = "lines"
    tokens = "tokens"
    tagged = "tagged"
    csv = "csv"
    tsv = "tsv"
    xlsx = "xlsx"
    json = "json"
    jsonl = "jsonl"
    html = "html"
    markdown = "markdown"
    docx = "docx"
    conllu = "conllu"
    ptb = "ptb"


def _known_encoding(name: str | None) -> str | None:
    try:
        return name and check_encoding(name)
    except InputError as error:
        raise typer.BadParameter(str(error)) from None


ChunkerOption = Annotated[
    str,
    typer.Option("--chunker", metavar="NAME", help="The backend: builtin, roberta, spacy, stanza or nltk."),
]
ModelOption = Annotated[
    str | None, typer.Option("--model", metavar="NAME_OR_PATH", help="The backend's model.")
]
PackOption = Annotated[
    list[str] | None,
    typer.Option(
        "--pack", metavar="NAME", help="A pack, by name or folder. Repeatable; later ones come first."
    ),
]
ScoringOption = Annotated[
    Scoring,
    typer.Option(
        "--scoring",
        help="Rules with learned weights, verdicts among the chunker's likely joins, or verdicts alone.",
    ),
]
EngineOption = Annotated[EngineName, typer.Option("--engine", help="The parser that builds the trees.")]
NoPruneOption = Annotated[bool, typer.Option("--no-prune", help="Keep low-scoring paths. Slower.")]
EncodingOption = Annotated[
    str | None,
    typer.Option(
        "--encoding", metavar="NAME", callback=_known_encoding, help="The input's encoding, if not detected."
    ),
]
InputOption = Annotated[
    Input,
    typer.Option(
        "--input",
        metavar="KIND",
        help="text (prose), lines (a sentence a line), tokens (the same, split at spaces), "
        "tagged (word/TAG), csv, tsv, xlsx, json, jsonl, html, markdown, docx, conllu or ptb. "
        "auto goes by extension and content.",
    ),
]
FieldOption = Annotated[
    str | None, typer.Option("--field", metavar="NAME", help="The column or key that holds the text.")
]
KeepOption = Annotated[
    list[str] | None,
    typer.Option("--keep", metavar="NAME", help="Carry this column or key into the output. Repeatable."),
]
SheetOption = Annotated[str | None, typer.Option("--sheet", metavar="NAME", help="The sheet of a workbook.")]
CorrectionsOption = Annotated[
    list[Path] | None,
    typer.Option(
        "--corrections", metavar="FILE", help="Obey these corrections, Penn trees or TextTrees. Repeatable."
    ),
]
JobsOption = Annotated[int, typer.Option("--jobs", "-j", metavar="N", min=1, help="Parse in N processes.")]


def reading(
    input: Input,
    encoding: str | None,
    field: str | None = None,
    keep: list[str] | None = None,
    sheet: str | None = None,
) -> ReadOptions:
    """How to read files, for the values of the options above."""
    return ReadOptions(input.value, encoding, field, tuple(keep or ()), sheet)


def build_parser(
    chunker: str = "builtin",
    model: str | None = None,
    pack: list[str] | None = None,
    scoring: Scoring = Scoring.hybrid,
    engine: EngineName = EngineName.overlay,
    no_prune: bool = False,
    *,
    best: int = 1,
    all: bool = False,
    corrections: list[Path] | None = None,
) -> Parser:
    """The parser for the values of the options above."""
    from rhframe.parser import Parser

    return Parser(
        chunker,
        pack or (),
        model=model,
        scoring=str(scoring),
        engine=str(engine),
        prune=not no_prune,
        best=best,
        all=all,
        corrections=corrections,
    )


def warn_of_unused_corrections(parser: Parser) -> None:
    """At the end of a run, name the corrections that matched no sentence."""
    for message in parser.unmatched_corrections():
        print(f"rh: warning: {message}", file=sys.stderr)
