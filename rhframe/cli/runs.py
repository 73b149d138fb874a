"""The sentences of a file that is either a stored run or text to parse, as a stream."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING

from rhframe.base.errors import InputError
from rhframe.formats.stored import is_run, parse_sentence
from rhframe.scaling.corpus import Document
from rhframe.text.passages import batches
from rhframe.text.segment import Segment
from rhframe.trees.results import Sentence, Token

if TYPE_CHECKING:
    from rhframe.parser import Parser
    from rhframe.plugins.specs import InputKind

_ARRAY = re.compile(r'\s*\[\s*\{\s*"version"')


def _raise(error: InputError) -> None:
    raise error


def sentences_of(
    document: Document,
    parser: Callable[[], Parser],
    input: InputKind = "text",
    refuse: Callable[[InputError], None] = _raise,
) -> Iterator[Sentence]:
    """The parser is built only if the document turns out to be text. `refuse` gets each unusable line."""
    stored, blocks = _opened(document)
    if stored:
        yield from _stored(blocks, document.source, refuse)
        return
    for batch in batches(parser().cutter(input).cut(blocks, document.source)):
        for parsed in parser().parse_passages(batch, input):
            if isinstance(parsed, InputError):
                refuse(parsed)
            else:
                yield from parsed


def segments_of(document: Document, parser: Parser, input: InputKind = "text") -> Iterator[Segment]:
    """The same sentences, not yet parsed. Those of a stored run keep their tokens, but not their tags."""
    stored, blocks = _opened(document)
    if stored:
        for sentence in _stored(blocks, document.source):
            tokens = [Token(token.text, token.start, token.end) for token in sentence.tokens]
            segment = Segment(sentence.text, sentence.start, sentence.end, tokens)
            parser.backend.annotate([segment])
            yield segment
        return
    for batch in batches(parser.cutter(input).cut(blocks, document.source)):
        yield from parser.passage_segments(batch, input)


def _opened(document: Document) -> tuple[bool, Iterator[str]]:
    """Whether a document is a stored run, and all its blocks."""
    rest = iter(document.blocks)
    opening = ""
    while len(opening.lstrip()) < 2 and (block := next(rest, None)) is not None:
        opening += block
    if _ARRAY.match(opening):
        place = document.source or "standard input"
        raise InputError(
            f"{place}: this run is one JSON array. Write an object a line: jq -c '.[]' does that."
        )
    return is_run(opening), chain([opening] if opening else [], rest)


def _stored(
    blocks: Iterable[str], source: str, refuse: Callable[[InputError], None] = _raise
) -> Iterator[Sentence]:
    for number, line in enumerate(_lines(blocks), 1):
        try:
            if line.strip():
                yield parse_sentence(line.removeprefix("\ufeff"), f"{source or 'standard input'}:{number}")
        except InputError as error:
            refuse(error)


def _lines(blocks: Iterable[str]) -> Iterator[str]:
    pieces: list[str] = []
    for block in blocks:
        *ended, unfinished = block.split("\n")
        for last in ended:
            yield "".join([*pieces, last])
            pieces = []
        pieces.append(unfinished)
    yield "".join(pieces)
