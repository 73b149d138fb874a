"""The sentences of a file that is either a stored run or text to parse, as a stream."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING

from rhframe.errors import InputError
from rhframe.formats.stored import is_run, parse_sentence
from rhframe.results import Sentence
from rhframe.scaling.corpus import Document
from rhframe.text.passages import batches

if TYPE_CHECKING:
    from rhframe.parser import Parser
    from rhframe.specs import InputKind


def sentences_of(
    document: Document, parser: Callable[[], Parser], input: InputKind = "text"
) -> Iterator[Sentence]:
    """The parser is built only if the document turns out to be text."""
    rest = iter(document.blocks)
    opening = ""
    while len(opening.lstrip()) < 2 and (block := next(rest, None)) is not None:
        opening += block
    blocks = chain([opening] if opening else [], rest)
    if is_run(opening):
        for number, line in enumerate(_lines(blocks), 1):
            if line.strip():
                place = f"{document.source or 'standard input'}:{number}"
                yield parse_sentence(line.removeprefix("\ufeff"), place)
        return
    for batch in batches(parser().cutter(input).cut(blocks, document.source)):
        for parsed in parser().parse_passages(batch, input):
            if isinstance(parsed, InputError):
                raise parsed
            yield from parsed


def _lines(blocks: Iterable[str]) -> Iterator[str]:
    pieces: list[str] = []
    for block in blocks:
        *ended, unfinished = block.split("\n")
        for last in ended:
            yield "".join([*pieces, last])
            pieces = []
        pieces.append(unfinished)
    yield "".join(pieces)
