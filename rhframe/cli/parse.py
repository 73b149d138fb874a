"""`rh parse`."""

from __future__ import annotations

import gc
import sys
from contextlib import AbstractContextManager, ExitStack
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from rhframe.cli import options, sources
from rhframe.cli.progress import Monitor
from rhframe.parser import Parser
from rhframe.plugins.registry import registry
from rhframe.scaling.corpus import parse_corpus
from rhframe.scaling.jobs import local_workers
from rhframe.scaling.workers import Workers


class Input(StrEnum):
    """How the input is laid out."""

    text = "text"
    lines = "lines"
    tokens = "tokens"
    tagged = "tagged"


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
    input: Annotated[
        Input,
        typer.Option("--input", help="Prose, or a sentence a line: raw, split at spaces, or as word/TAG."),
    ] = Input.text,
    encoding: options.EncodingOption = None,
    format: Annotated[
        str,
        typer.Option(
            "--format", "-f", metavar="NAME", help="tree, ptb, json, texttree, conllu, html or svg."
        ),
    ] = "tree",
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
    form = registry().format(format, registry().grammar_for(pack or ()).name)
    inputs = sources.list_inputs(arguments, output)
    parser = options.build_parser(
        chunker, model, pack, scoring, engine, no_prune, best=best, all=all, corrections=corrections
    )
    # The tables stay for good. Frozen, they are not searched for cycles, nor copied after a fork.
    gc.freeze()

    with ExitStack() as stack:
        sink = sources.open_output(output, form, arguments, inputs)
        stack.callback(sink.abandon)
        paths = [path for path, _ in inputs if not sink.is_finished(str(path))]
        # A bar would get in the way of trees that go to the same terminal.
        show_bar = sys.stderr.isatty() and (output is not None or not sys.stdout.isatty())
        monitor = Monitor(sources.total_size(paths), show_bar=show_bar)
        stack.callback(monitor.close)
        if len(paths) < len(inputs):
            monitor.tell(
                f"skipped {len(inputs) - len(paths)} of {len(inputs)} files, already finished in {output}"
            )
        documents = [sources.file_document(path, encoding, monitor.on_read) for path in paths]
        if text is not None:
            documents.append(sources.text_document(text, encoding))
        workers = stack.enter_context(_workers(parser, jobs, scheduler, monitor))
        parse_corpus(documents, input.value, workers, sink, monitor.on_batch)
    options.warn_of_unused_corrections(parser)
    if monitor.failed:
        raise typer.Exit(1)


def _workers(
    parser: Parser, jobs: int, scheduler: str | None, monitor: Monitor
) -> AbstractContextManager[Workers]:
    if scheduler is None:
        return local_workers(parser, jobs)
    from rhframe.scaling.cluster import cluster_workers

    return cluster_workers(parser, scheduler, monitor.tell)
