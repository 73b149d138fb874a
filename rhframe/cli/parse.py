"""`rh parse`."""

from __future__ import annotations

import gc
import sys
from contextlib import AbstractContextManager, ExitStack
from dataclasses import replace
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from rhframe.cli import destinations, options, sources
from rhframe.cli.progress import Monitor
from rhframe.parser import Parser
from rhframe.plugins.registry import registry
from rhframe.scaling.corpus import parse_corpus
from rhframe.scaling.jobs import local_workers
from rhframe.scaling.workers import Workers

# These have no place for the fields of a row.
_BARE_FORMATS = ("ptb", "texttree", "html", "svg")
_PACK_PARTS = ("pack.toml", "abbreviations.txt", "labels.toml", "rules", "shallow", "prules", "models")


class Style(StrEnum):
    """How a tree is drawn."""

    branching = "branching"
    bars = "bars"
    arcs = "arcs"


class Labels(StrEnum):
    """Whose labels a picture has."""

    rh = "rh"
    penn = "penn"


def parse(
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[FILE... | -]", readable=False, help="Files or folders. Default: standard input."
        ),
    ] = None,
    text: Annotated[str | None, typer.Option("--text", metavar="TEXT", help="Parse this text.")] = None,
    output: Annotated[
        str | None,
        typer.Option("--output", "-o", metavar="FILE", help="A file, or a FOLDER/ for one result an input."),
    ] = None,
    input: options.InputOption = options.Input.auto,
    field: options.FieldOption = None,
    keep: options.KeepOption = None,
    sheet: options.SheetOption = None,
    encoding: options.EncodingOption = None,
    format: Annotated[
        str | None,
        typer.Option(
            "--format",
            "-f",
            metavar="NAME",
            help="tree, ptb, json, csv, texttree, conllu, html or svg. Default: as --output ends, or tree.",
        ),
    ] = None,
    style: Annotated[
        Style | None, typer.Option("--style", help="How svg and html draw a tree. Default: branching.")
    ] = None,
    labels: Annotated[
        Labels | None, typer.Option("--labels", help="The labels of svg and html. Default: rh.")
    ] = None,
    chunker: options.ChunkerOption = "builtin",
    model: options.ModelOption = None,
    pack: options.PackOption = None,
    scoring: options.ScoringOption = options.Scoring.hybrid,
    engine: options.EngineOption = options.EngineName.overlay,
    no_prune: options.NoPruneOption = False,
    corrections: options.CorrectionsOption = None,
    all: Annotated[bool, typer.Option("--all", help="Show every parse that was kept.")] = False,
    best: Annotated[int, typer.Option("--best", metavar="K", min=1, help="Show the K best parses.")] = 1,
    jobs: options.JobsOption = 1,
    scheduler: Annotated[
        str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Parse on this Dask cluster.")
    ] = None,
) -> None:
    """Parse text, and print a tree for each sentence."""
    if files and text is not None:
        raise typer.BadParameter("give files or --text, not both.", param_hint="--text")
    if scheduler and jobs > 1:
        raise typer.BadParameter("the cluster's workers take the place of --jobs.", param_hint="--scheduler")
    arguments = files or ([sources.STDIN] if text is None else [])
    folder = destinations.folder_of(output, arguments)
    format = format or destinations.format_of(None if folder else output)
    grammar = registry().grammar_for(pack or ()).name
    form = registry().format(format, grammar)
    if keep and format in _BARE_FORMATS:
        sources.tell(f"warning: the {format} format has no place for --keep. Use json, csv, conllu or tree.")
    reading = options.reading(input, encoding, field, keep, sheet)
    if format == "csv":
        from rhframe.formats import csv

        form = replace(form, header=partial(csv.header, reading.keep))
    look = {name: choice.value for name, choice in (("style", style), ("labels", labels)) if choice}
    if look and format not in ("svg", "html"):
        raise typer.BadParameter("it is for pictures. Add --format svg or html.", param_hint=f"--{min(look)}")
    if format == "html":
        form = replace(form, header=partial(form.header, **(look | {"grammar": grammar})))
    inputs = sources.list_inputs(arguments)
    if folder:
        inputs = destinations.without_results(inputs, folder)
    parser = options.build_parser(
        chunker, model, pack, scoring, engine, no_prune, best=best, all=all, corrections=corrections
    )
    # The tables stay for good. Frozen, they are not searched for cycles, nor copied after a fork.
    gc.freeze()

    def settings() -> list[str]:
        from rhframe.cli.settings import settings_of

        return settings_of(parser, reading, " ".join([form.name, *look.values()]))

    also_read = [*(corrections or ()), *_files_of(parser)]
    # A bar would get in the way of trees that go to the same terminal.
    monitor = Monitor(show_bar=sys.stderr.isatty() and (output is not None or not sys.stdout.isatty()))
    with ExitStack() as stack:
        stack.callback(monitor.close)
        sink = destinations.open_output(output, folder, form, inputs, also_read, settings, monitor.tell)
        stack.callback(sink.abandon)
        due = [source for source in inputs if not sink.is_finished(str(source.path))]
        monitor.total = sources.total_size(due)
        if skipped := len(inputs) - len(due):
            monitor.tell(f"skipped {skipped} of {len(inputs)} files, already finished in {output}")
        documents = (
            (sources.document_of(source, reading, monitor.tell, monitor.on_read) for source in due)
            if text is None
            else sources.documents(None, text, reading)
        )
        workers = stack.enter_context(_workers(parser, jobs, scheduler, monitor))
        readings = parser.recipe.options.readings
        parse_corpus(
            documents, reading.layout, workers, sink, monitor.on_batch, parser.setup.grammar, readings, look
        )
    if not skipped:  # or else a correction's sentence may be in a file that was skipped
        options.warn_of_unused_corrections(parser)
    if monitor.failed:
        raise typer.Exit(1)


def _files_of(parser: Parser) -> list[Path]:
    """The files of its packs and its model. A pack's folder may hold other things too, such as results."""
    files = [Path(parser.recipe.model)] if parser.recipe.model else []
    for pack in parser.setup.packs:
        files += [pack.folder / name for name in _PACK_PARTS]
        files += pack.folder.glob("*.py")
    return files


def _workers(
    parser: Parser, jobs: int, scheduler: str | None, monitor: Monitor
) -> AbstractContextManager[Workers]:
    if scheduler is None:
        return local_workers(parser, jobs)
    from rhframe.scaling.cluster import cluster_workers

    return cluster_workers(parser, scheduler, monitor.tell)
