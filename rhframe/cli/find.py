"""`rh find`."""

from __future__ import annotations

import json
import sys
from enum import StrEnum
from functools import cache, partial
from pathlib import Path
from typing import Annotated

import typer

from rhframe.cli import options, sources
from rhframe.cli.parse import Input
from rhframe.cli.runs import sentences_of
from rhframe.errors import InputError
from rhframe.formats.captions import printable
from rhframe.formats.ptb import brackets
from rhframe.phrases import Phrase
from rhframe.results import Node
from rhframe.search.matching import Search


class Shown(StrEnum):
    """How a match is written."""

    text = "text"
    ptb = "ptb"
    json = "json"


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
    input: Annotated[Input, typer.Option("--input", help="How text is laid out, as for parse.")] = Input.text,
    format: Annotated[Shown, typer.Option("--format", "-f", help="How to write a match.")] = Shown.text,
    count: Annotated[bool, typer.Option("--count", "-c", help="Print only the number of matches.")] = False,
    encoding: options.EncodingOption = None,
    chunker: options.ChunkerOption = "builtin",
    model: options.ModelOption = None,
    pack: options.PackOption = None,
    scoring: options.ScoringOption = options.Scoring.hybrid,
    engine: options.EngineOption = options.Engine.overlay,
    no_prune: options.NoPruneOption = False,
) -> None:
    """Print the phrases that match a pattern, one a line."""
    if files and text is not None:
        raise typer.BadParameter("give files or --text, not both.", param_hint="--text")
    try:
        search = Search(pattern)
    except InputError as error:
        raise typer.BadParameter(str(error), param_hint="PATTERN") from None
    parser = cache(partial(options.build_parser, chunker, model, pack, scoring, engine, no_prune))
    if text is None:
        inputs = sources.list_inputs(files or [sources.STDIN], None)
        documents = [sources.file_document(path, encoding, lambda _: None) for path, _ in inputs]
    else:
        documents = [sources.text_document(text, encoding)]
    total, failed = 0, False
    for document in documents:
        try:
            for number, sentence in enumerate(sentences_of(document, parser, input.value), 1):
                for phrase, label in search.matches(sentence).items():
                    total += 1
                    if not count:
                        print(_line(format, document.source, number, label, phrase))
        except InputError as error:
            print(f"rh: {error}", file=sys.stderr)
            failed = True
    if count:
        print(total)
    elif not total and not failed:
        print("rh: nothing matches.", file=sys.stderr)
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
