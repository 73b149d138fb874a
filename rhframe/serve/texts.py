"""What is open in the workbench: files, and the text that is being typed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from rhframe.base import limits
from rhframe.base.errors import InputError
from rhframe.corrections.spelling import sentence_key
from rhframe.formats.stored import parse_sentence
from rhframe.parser import Parser
from rhframe.readers.document import Document
from rhframe.readers.lines import lines_of
from rhframe.scaling.corpus import locate, passages_of, words_of
from rhframe.text.passages import Passage
from rhframe.text.segment import Segment
from rhframe.trees.results import Sentence
from rhframe.trees.treebank import Bracket

TYPED = 0
# Of all open files together, since each is held in memory with its tree.
MOST_SENTENCES = 50_000

_STEP_TOKENS = 200
_STEP_SENTENCES = 200
_MOST_NOTES = 20


@dataclass(eq=False, slots=True)
class Entry:
    """A sentence, with its `number` in its file, from 1. It is parsed when it is first needed."""

    file: int
    number: int
    segment: Segment
    passage: Passage
    # What corrections know it by: with its footnote marks and the like, and without them.
    keys: tuple[str, ...]
    sentence: Sentence | None = None
    # The phrases that the other chunker gives it.
    second_opinion: list[Bracket] | None = None

    def forget(self) -> None:
        """The parser has changed."""
        self.sentence = self.second_opinion = None


@dataclass
class OpenText:
    """`notes` are the reader's warnings, and the lines that it refused."""

    id: int
    name: str
    entries: list[Entry] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def note(self, message: str) -> None:
        """Only the first few are kept."""
        if len(self.notes) <= _MOST_NOTES:
            self.notes.append(message if len(self.notes) < _MOST_NOTES else "There are further warnings.")

    def read(self, document: Document, parser: Parser, room: int) -> Iterator[int]:
        """Takes in up to `room` sentences, in steps. Raises `InputError` if the fault leaves none."""
        document.tell = self.note
        try:
            for passage, segment in self._segments(document, parser):
                if len(self.entries) >= room:
                    raise InputError(
                        f"{self.name}: only {room:,} sentences are open, since the workbench holds "
                        f"{MOST_SENTENCES:,} in all. Close a file, or split this one."
                    )
                versions = [segment, segment.plain] if segment.plain else [segment]
                keys = tuple(sentence_key([token.text for token in one.tokens]) for one in versions)
                self.entries.append(Entry(self.id, len(self.entries) + 1, segment, passage, keys))
                if len(self.entries) % _STEP_SENTENCES == 0:
                    yield len(self.entries)
        except InputError as error:
            if not self.entries:
                raise
            self.notes.insert(0, str(error))

    def _segments(self, document: Document, parser: Parser) -> Iterator[tuple[Passage, Segment]]:
        layout = document.options.layout
        passages = passages_of(document, parser.cutter(layout), parser.setup.grammar)
        for passage in self._stored(document) if document.is_run else passages:
            try:
                if passage.spans:
                    segments = parser.token_segments([(words_of(passage), None)])
                else:
                    segments = parser.passage_segments([passage], layout)
            except InputError as error:
                self.note(str(error))
            else:
                yield from ((passage, segment) for segment in segments if segment.tokens)

    def _stored(self, document: Document) -> Iterator[Passage]:
        """The sentences of a stored run keep their tokens, as a treebank's do, and are parsed again."""
        lines = filter(None, lines_of(document.blocks, document.name, limits.FILE_CHARACTERS))
        for number, line in enumerate(lines, 1):
            if not line.strip():
                continue
            try:
                stored = parse_sentence(line.removeprefix("\ufeff"), f"{document.name}:{number}")
            except InputError as error:
                self.note(str(error))
                continue
            text, spans = "", []
            for index, token in enumerate(stored.tokens):
                text += " " * (index > 0 and token.start > stored.tokens[index - 1].end) + token.text
                spans.append((len(text) - len(token.text), len(text)))
            yield Passage(
                text, 0, number, stored.source, row=stored.row, fields=stored.fields, spans=tuple(spans)
            )


def parse(parser: Parser, entries: list[Entry]) -> list[Sentence]:
    """The sentences as `rh parse` would give them."""
    sentences = parser.parse_segments([entry.segment for entry in entries])
    for entry, sentence in zip(entries, sentences, strict=True):
        locate(sentence, entry.passage)
    return sentences


def in_steps(entries: Iterable[Entry]) -> Iterator[list[Entry]]:
    """Runs that take a few milliseconds to parse."""
    step: list[Entry] = []
    tokens = 0
    for entry in entries:
        step.append(entry)
        tokens += len(entry.segment.tokens)
        if tokens >= _STEP_TOKENS:
            yield step
            step, tokens = [], 0
    if step:
        yield step
