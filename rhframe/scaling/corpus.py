"""Streams documents through workers to an output. One bad document or line never ends the run."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from rhframe.base.errors import InputError
from rhframe.plugins.registry import registry
from rhframe.plugins.specs import Grammar, InputKind
from rhframe.readers.document import Document
from rhframe.scaling.batch_parser import BatchParser
from rhframe.scaling.outputs import Output
from rhframe.scaling.workers import Workers
from rhframe.text.passages import BATCH_CHARACTERS, Cutter, Passage, batches
from rhframe.trees.results import Sentence

# The characters of a document that its language is judged by.
_LANGUAGE_SAMPLE = 4000
# With many readings a sentence, a paragraph is cut after this many characters, to keep few in memory.
_SHORT_PARAGRAPH = 2000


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
    grammar: Grammar,
    readings: int = 1,
    look: Mapping[str, str] | None = None,
) -> None:
    """Parse and write all the documents, in order.

    `readings` is how many trees a sentence may get. `look` has keywords for the format's `write`.
    """
    form = output.form
    work = partial(_render, input=input, format_name=form.name, grammar=form.grammar, look=look or {})
    cutter = workers.parser.cutter(input)
    size = BATCH_CHARACTERS // max(1, readings // 8)
    if size < _SHORT_PARAGRAPH // 2:
        cutter.paragraph = _SHORT_PARAGRAPH
    passages = (passage for document in documents for passage in _guarded(document, cutter, grammar))
    refused = False
    try:
        for batch, (results, report) in workers.map(work, batches(passages, size)):
            for passage, (sentences, failed) in zip(batch, results, strict=True):
                refused = refused or failed
                if sentences:
                    output.write(passage.source, sentences)
                if passage.last:
                    output.end_document(passage.source, whole=not passage.fault, refused=refused)
                    refused = False
            output.flush()
            on_batch(report)
        output.finish()
    finally:
        output.abandon()


def passages_of(document: Document, cutter: Cutter, grammar: Grammar) -> Iterator[Passage]:
    """A document's passages. If they are not in the grammar's language, it is told so once."""
    sample: list[str] = []
    room = _LANGUAGE_SAMPLE if grammar.is_foreign else 0
    for passage in document.passages(cutter):
        if room > 0:
            sample.append(passage.text[:room])
            room -= len(passage.text)
            if (room <= 0 or passage.last) and grammar.is_foreign and grammar.is_foreign("\n".join(sample)):
                document.tell(
                    f"warning: {document.name}: this does not look like {grammar.name.title()}, so its trees "
                    "will mean little. If it is, check --encoding and --input."
                )
        yield passage


def parse_batch(
    parser: BatchParser, batch: Sequence[Passage], input: InputKind
) -> Iterator[tuple[list[Sentence] | InputError, list[str]]]:
    """For each passage of any kind of document its sentences, or why it is refused, and their warnings."""
    prose = iter(parser.parse_passages([passage for passage in batch if not passage.spans], input))
    given = [(words_of(passage), None) for passage in batch if passage.spans]
    trees = iter(parser.parse_segments(parser.token_segments(given)) if given else ())
    for passage in batch:
        parsed = [next(trees)] if passage.spans else next(prose)
        warnings = []
        for sentence in parsed if isinstance(parsed, list) else ():
            warnings += [f"{passage.place(sentence.start)}: {text}" for text in sentence.warnings]
            locate(sentence, passage)
        yield parsed, warnings


def words_of(passage: Passage) -> list[str]:
    """The tokens that a treebank gave."""
    return [passage.text[start:end] for start, end in passage.spans]


def locate(sentence: Sentence, passage: Passage) -> None:
    """Says where in its document a sentence stands."""
    sentence.source, sentence.row = passage.source, passage.row
    if passage.fields:
        sentence.fields = dict(passage.fields)
    if passage.spans:
        sentence.text, spans = passage.text, passage.spans
    elif passage.excerpt and sentence.tokens:
        spans = tuple(passage.excerpt.span(token.start, token.end) for token in sentence.tokens)
    else:
        return
    for token, span in zip(sentence.tokens, spans, strict=True):
        token.start, token.end = span
    sentence.start, sentence.end = spans[0][0], spans[-1][1]


def _guarded(document: Document, cutter: Cutter, grammar: Grammar) -> Iterator[Passage]:
    try:
        yield from passages_of(document, cutter, grammar)
    except InputError as error:
        yield Passage("", source=document.source, fault=str(error), last=True)


def _render(
    parser: BatchParser,
    batch: list[Passage],
    input: InputKind,
    format_name: str,
    grammar: str,
    look: Mapping[str, str],
) -> tuple[list[tuple[list[str], bool]], Report]:
    """A worker's whole share, formatting included, so that the main process only reads and writes.

    Each passage gets its sentences, and whether any of it was refused.
    """
    write = partial(registry().format(format_name, grammar).write, **look)
    results, report = [], Report(0, [], [])
    for passage, (parsed, warnings) in zip(batch, parse_batch(parser, batch, input), strict=True):
        written, errors = [], len(report.errors)
        report.warnings += warnings
        if isinstance(parsed, InputError):
            report.errors.append(str(parsed))
        elif passage.fault:
            report.errors.append(passage.fault)
        else:
            for sentence in parsed:
                try:
                    written.append(write(sentence))
                except MemoryError:
                    raise
                except Exception as error:  # a format is anyone's plugin
                    place = passage.place(sentence.start)
                    report.errors.append(
                        f"{place}: format {format_name} cannot write this sentence ({error!r})."
                    )
        report.sentences += len(written)
        results.append((written, len(report.errors) > errors))
    return results, report
