"""The sentences of a file that is either a stored run or text to parse, as a stream."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from rhframe.base import limits
from rhframe.base.errors import InputError
from rhframe.formats.stored import parse_sentence
from rhframe.readers.document import Document
from rhframe.readers.lines import lines_of
from rhframe.scaling.corpus import parse_batch, passages_of, words_of
from rhframe.text.passages import Passage, batches
from rhframe.text.segment import Segment
from rhframe.trees.results import Sentence, Token

if TYPE_CHECKING:
    from rhframe.parser import Parser


def _raise(error: InputError) -> None:
    raise error


def sentences_of(
    document: Document, parser: Callable[[], Parser], refuse: Callable[[InputError], None] = _raise
) -> Iterator[Sentence]:
    """The parser is built only if the document turns out to be text. `refuse` gets each unusable line."""
    if document.is_run:
        yield from _stored(document, refuse)
        return
    for batch in _batches(document, parser()):
        for parsed, _ in parse_batch(parser(), batch, document.options.layout):
            if isinstance(parsed, InputError):
                refuse(parsed)
            else:
                yield from parsed


def segments_of(
    document: Document, parser: Parser, refuse: Callable[[InputError], None] = _raise
) -> Iterator[Segment]:
    """The same sentences, not yet parsed. Those of a stored run keep their tokens, but not their tags."""
    if document.is_run:
        for sentence in _stored(document, refuse):
            yield _segment(sentence, parser)
        return
    for batch in _batches(document, parser):
        prose, layout = [one for one in batch if not one.spans], document.options.layout
        try:
            yield from parser.passage_segments(prose, layout)
        except InputError:
            for passage in prose:
                try:
                    yield from parser.passage_segments([passage], layout)
                except InputError as error:
                    refuse(error)
        yield from parser.token_segments([(words_of(one), None) for one in batch if one.spans])


def _segment(sentence: Sentence, parser: Parser) -> Segment:
    words = [token.text for token in sentence.tokens]
    if any(token.tag == parser.setup.grammar.mark_tag for token in sentence.tokens) or "\n" in sentence.text:
        # Only the text tells which tokens are marks, or parts of one word.
        again = parser.segments(sentence.text)
        if len(again) == 1 and [token.text for token in again[0].tokens] == words:
            return again[0]
    tokens = [Token(token.text, token.start, token.end) for token in sentence.tokens]
    segment = Segment(sentence.text, sentence.start, sentence.end, tokens)
    parser.backend.annotate([segment])
    return segment


def _batches(document: Document, parser: Parser) -> Iterator[list[Passage]]:
    return batches(passages_of(document, parser.cutter(document.options.layout), parser.setup.grammar))


def _stored(document: Document, refuse: Callable[[InputError], None] = _raise) -> Iterator[Sentence]:
    lines = filter(None, lines_of(document.blocks, document.name, limits.FILE_CHARACTERS))
    for number, line in enumerate(lines, 1):
        if number == 1 and line.lstrip().startswith("["):
            raise InputError(
                f"{document.name}: this run is one JSON array. Write an object a line: jq -c '.[]' does that."
            )
        try:
            if line.strip():
                yield parse_sentence(line.removeprefix("\ufeff"), f"{document.name}:{number}")
        except InputError as error:
            refuse(error)
