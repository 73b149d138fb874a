"""`rh adapt`."""

from __future__ import annotations

import os
import shlex
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from rhframe.base.errors import InputError
from rhframe.cli import options, sources
from rhframe.cli.progress import Steps
from rhframe.cli.runs import segments_of
from rhframe.evaluation.diff import Diff
from rhframe.parser import Parser
from rhframe.text.segment import Segment
from rhframe.training.adaptation.run import Adaptation, AdaptationPlan

_SHOWN = 3
# A smaller gain in agreement is within the noise of the sentences set aside.
_CLEAR_GAIN = 0.3
_MOST_JOBS = 4


def adapt(
    files: Annotated[
        list[Path], typer.Argument(metavar="TEXT...", help="Files or folders that `rh parse` reads, or -.")
    ],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FOLDER", help="The pack to write.")],
    words: Annotated[
        int, typer.Option("--words", metavar="N", min=1000, help="The most words to label and learn from.")
    ] = AdaptationPlan.words,
    pack: options.PackOption = None,
    corrections: options.CorrectionsOption = None,
    chunker: Annotated[
        str, typer.Option("--chunker", metavar="NAME", help="The teacher: a backend with an encoder.")
    ] = AdaptationPlan.chunker,
    model: options.ModelOption = None,
    jobs: Annotated[
        int | None,
        typer.Option(
            "--jobs", "-j", metavar="N", min=1, help="Label in N processes. Default: a core each, up to 4."
        ),
    ] = None,
    input: options.InputOption = options.Input.auto,
    field: options.FieldOption = None,
    sheet: options.SheetOption = None,
    encoding: options.EncodingOption = None,
) -> None:
    """Learn a pack from plain text, which the roberta chunker labels. A stopped run goes on."""
    reading, inputs = options.reading(input, encoding, field, None, sheet), _inputs(files, output)
    faults: list[InputError] = []

    def read(parser: Parser) -> Iterator[Segment]:
        for source in inputs:
            try:
                yield from segments_of(sources.document_of(source, reading), parser, report)
            except InputError as error:
                if len(inputs) == 1:
                    raise
                report(error)

    def report(error: InputError) -> None:
        faults.append(error)
        sources.tell(str(error))

    base = tuple(pack or ())
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    plan = AdaptationPlan(
        base, words, tuple(corrections or ()), chunker, model, jobs or min(cores, _MOST_JOBS)
    )
    print(_report(Adaptation(output, plan, sources.tell, Steps(["labelling", "training"])).run(read)))
    named = str(output) if len(output.parts) > 1 else os.path.join(".", output)
    flags = " ".join(f"--pack {shlex.quote(name)}" for name in (*base, named))
    sources.tell(f"wrote {output}; use it with {flags}")
    sources.tell("the pack holds words and names from your text. If the text is private, so is the pack.")
    if faults:
        raise typer.Exit(1)


def _inputs(files: list[Path], output: Path) -> list[sources.Source]:
    """The pack of an earlier run is no text, though it may lie in the text's folder."""
    home, inputs = output.resolve(), sources.list_inputs(files)
    if any(file.resolve().is_relative_to(home) for file in files):
        return inputs
    return [source for source in inputs if not source.path.resolve().is_relative_to(home)]


def _report(found: Diff) -> str:
    before, after = found.before.f1, found.after.f1
    closer = [change for change in reversed(found.changes) if change.gain > 0]
    further = [change for change in found.changes if change.gain < 0]
    lines = [
        f"Agreement with the teacher on {found.after.sentences:,} sentences set aside: "
        f"{before:.1f} before, {after:.1f} after.",
        f"That is labelled F1 against a model's trees, which have errors too. "
        f"{len(closer):,} parses moved closer to them, and {len(further):,} further away.",
    ]
    # Short sentences are the easiest to check by eye.
    for change in sorted(closer or further, key=lambda change: len(change.after.tokens))[:_SHOWN]:
        heading, _, *phrases = str(change).splitlines()
        lines += ["", heading, *phrases]
    if after - before < _CLEAR_GAIN:
        lines += [
            "",
            "The pack is no clear gain. Try more text and a higher --words, or text of one kind only. "
            "If the agreement was high already, correct the parses that matter and pass --corrections.",
        ]
    return "\n".join(lines)
