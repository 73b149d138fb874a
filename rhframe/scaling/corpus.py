"""Streams documents through workers to an output. One bad document or line never ends the run."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from rhframe.base.errors import InputError
from rhframe.plugins.registry import registry
from rhframe.plugins.specs import InputKind
from rhframe.scaling.batch_parser import BatchParser
from rhframe.scaling.outputs import Output
from rhframe.scaling.workers import Workers
from rhframe.text.passages import Cutter, Passage, batches


class Document(NamedTuple):
    """A file's name, or "" if there is none, and its text in blocks, which may raise `InputError`."""

    source: str
    blocks: Iterable[str]


@dataclass
class Report:
    """What became of one batch."""

    sentences: int
    warnings: list[str]
    errors: list[str]


def parse_corpus(
    documents: Iterable[Document],
    input: InputKind,
    workers: Workers,
    output: Output,
    on_batch: Callable[[Report], None],
) -> None:
    """Parse and write all the documents, in order."""
    work = partial(_render, input=input, format_name=output.form.name, grammar=output.form.grammar)
    try:
        for batch, (results, report) in workers.map(
            work, batches(_passages(documents, workers.parser.cutter(input)))
        ):
            for passage, sentences in zip(batch, results, strict=True):
                if sentences:
                    output.write(passage.source, sentences)
                if passage.last:
                    output.end_document(passage.source, whole=not passage.fault)
            output.flush()
            on_batch(report)
        output.finish()
    finally:
        output.abandon()


def _passages(documents: Iterable[Document], cutter: Cutter) -> Iterator[Passage]:
    for source, blocks in documents:
        try:
            yield from cutter.cut(blocks, source)
        except InputError as error:
            yield Passage("", source=source, fault=str(error), last=True)


def _render(
    parser: BatchParser, batch: list[Passage], input: InputKind, format_name: str, grammar: str
) -> tuple[list[list[str]], Report]:
    """A worker's whole share, formatting included, so that the main process only reads and writes."""
    write = registry().format(format_name, grammar).write
    results, report = [], Report(0, [], [])
    for passage, parsed in zip(batch, parser.parse_passages(batch, input), strict=True):
        written = []
        if isinstance(parsed, InputError):
            report.errors.append(str(parsed))
        elif passage.fault:
            report.errors.append(passage.fault)
        else:
            for sentence in parsed:
                report.warnings += [f"{passage.place(sentence.start)}: {text}" for text in sentence.warnings]
                try:
                    written.append(write(sentence))
                except Exception as error:  # a format is anyone's plugin
                    place = passage.place(sentence.start)
                    report.errors.append(
                        f"{place}: format {format_name} cannot write this sentence ({error!r})."
                    )
        report.sentences += len(written)
        results.append(written)
    return results, report
