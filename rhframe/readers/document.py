"""One input of any kind, as a stream of passages. Each reader is imported when a file needs it."""

from __future__ import annotations

import io
import os
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from rhframe.base.decoding import Decoding, decode
from rhframe.base.errors import InputError
from rhframe.base.files import file_bytes, joined, stream_bytes
from rhframe.readers import kinds
from rhframe.readers.options import LAYOUTS, ReadOptions
from rhframe.text.excerpt import Excerpt
from rhframe.text.passages import PAUSE, Cutter, Passage

if TYPE_CHECKING:
    from rhframe.readers.records import Record

Tell = Callable[[str], object]
_ZIP = b"PK\x03\x04"
# The bytes that are looked at to tell a file's kind. A pipe is judged by what has come when it first pauses.
_HEAD = 1 << 16


class Document:
    """A file, a stream or a string, to be read once. Nothing is opened until it is asked for.

    `source` is the file's name, or "" if there is none. `tell` gets notes and warnings for the user.
    """

    def __init__(
        self, source: str, data: Iterable[bytes], options: ReadOptions, tell: Tell = str, name: str = ""
    ) -> None:
        self.source = source
        self.name = name or source or "standard input"
        self.options = options
        self.tell = tell
        self._data = iter(data)
        # For a file, which can be read twice: its bytes again.
        self._again: Callable[[], Iterable[bytes]] | None = None

    @classmethod
    def of_file(
        cls,
        path: Path,
        options: ReadOptions,
        tell: Tell = str,
        on_read: Callable[[int], object] = int,
        size: int | None = None,
    ) -> Document:
        """A file, or its first `size` bytes. `on_read` is told each count of bytes that is read."""
        document = cls(str(path), file_bytes(path, on_read, size), options, tell)
        if os.path.isfile(path):
            document._again = lambda: file_bytes(path, size=size)
        return document

    @classmethod
    def of_text(cls, text: str, options: ReadOptions, tell: Tell = str) -> Document:
        """A string. Bytes that the locale could not decode in it are decoded as a file's would be."""
        if options.input == "auto" and options.field is None:
            options = replace(options, input="text")
        if any("\udc80" <= character <= "\udcff" for character in text):
            return cls("", stream_bytes(io.BytesIO(os.fsencode(text)), "--text"), options, tell, "--text")
        document = cls("", [text.encode(errors="replace")], options, tell, "--text")
        document.blocks = iter([text] if text else [])
        return document

    @cached_property
    def kind(self) -> str:
        """One of `kinds.NAMES`. Of an archive that was not named otherwise, it is "xlsx" or "docx"."""
        asked, field = self.options.input, self.options.field
        if asked in LAYOUTS and field is None:
            return "text"
        if asked in kinds.NAMES and asked != "text":
            return asked
        promised = kinds.by_extension(self.source)
        if self._head.startswith(_ZIP):
            return promised if promised in ("xlsx", "docx") else "docx"
        found = kinds.by_content(self._opening, promised)
        if found == "text" and field is not None and promised != "docx":
            return "csv"
        if found != promised and self._opening.strip() and found != "run" and not (field and found == "json"):
            fix = (
                f"--input {promised} says otherwise"
                if promised != "text"
                else "--input text reads it as it is"
            )
            self.tell(f"{self.name}: read as {kinds.NAMES[found]}, by its content. {fix}.")
        elif found == "text" and kinds.looks_like_a_table(self._opening):
            self.tell(f"warning: {self.name}: this looks like a table. If it is one, use --input csv.")
        return found

    @property
    def is_run(self) -> bool:
        """Whether it holds what `--format json` wrote, and no field of that was asked for."""
        return self.options.field is None and kinds.is_run(self._opening)

    @cached_property
    def blocks(self) -> Iterator[str]:
        """The decoded text, markup and all. An empty string says that the input has paused."""
        lenient = self.kind in kinds.TABLES
        declared = kinds.declared_encoding(self._head) if self.kind == "html" else ""
        encoding = self.options.encoding
        if self._again:
            # Decoding costs next to nothing, and a fault is better found now than hours into the parsing.
            for _ in decode(self._again(), self.name, encoding, Decoding(declared, lenient)):
                pass
        return decode(self._data, self.name, encoding, Decoding(declared, lenient, self.tell))

    def passages(self, cutter: Cutter) -> Iterator[Passage]:
        """The text in passages, then one that is marked `last`. A bad row is a passage with a fault.

        `cutter` is the parser's for `options.layout`. Raises `InputError` if the rest cannot be read.
        """
        if self.kind in ("xlsx", "docx"):
            yield from self._from_archive(cutter)
        elif self.kind in kinds.TABLES:
            yield from self._from_records(self._records(), cutter)
        else:
            self._warn_of_fields()
            if self.kind in ("html", "markdown"):
                yield from self._from_markup(cutter)
            elif self.kind in ("conllu", "ptb"):
                from rhframe.readers import treebanks

                if self.kind == "ptb":
                    yield from treebanks.read_penn(self.blocks, self.source)
                else:
                    yield from treebanks.read_conllu(self.blocks, self.source, self.options.keep)
            else:
                yield from self._cut(cutter, self.blocks)
        yield Passage("", source=self.source, last=True)

    @cached_property
    def _head(self) -> bytes:
        taken: list[bytes] = []
        for block in self._data:
            taken.append(block)
            if sum(map(len, taken)) >= _HEAD or (not block and b"\n" in taken[-2:][0]):
                break
        self._data = chain(taken, self._data)
        return b"".join(taken)

    @cached_property
    def _opening(self) -> str:
        """The head as text, well enough to see its markup."""
        head = self._head
        try:
            return next(decode([head], "", self.options.encoding), "")
        except InputError:
            return head.decode("latin-1")

    def _cut(self, cutter: Cutter, blocks: Iterable[str]) -> Iterator[Passage]:
        return (passage for passage in cutter.cut(blocks, self.source) if not passage.last)

    def _warn_of_fields(self) -> None:
        if self.options.field or (self.options.keep and self.kind != "conllu"):
            option = "--field" if self.options.field else "--keep"
            self.tell(f"warning: {self.name}: this is no table, so {option} does not apply to it.")

    def _records(self) -> Iterable[Record | None]:
        field = self.options.field
        if self.kind in ("csv", "tsv"):
            from rhframe.readers import delimited

            return delimited.read(self.blocks, self.name, field, self.tell, tabs=self.kind == "tsv")
        from rhframe.readers import json_records

        if json_records.is_lines(self._opening, expected=self.kind != "json" or self._is_waiting()):
            return json_records.read_lines(self.blocks, self.name)
        return json_records.read(self.blocks, self.name, field, self.tell)

    def _is_waiting(self) -> bool:
        """Whether a pipe has sent one whole record, and may want its trees before it sends the next."""
        field = self.options.field
        return (
            self._again is None
            and re.match(rf'{{[^\[]*"{re.escape(field or "")}".*}}\s*\n', self._opening) is not None
        )

    def _from_records(self, found: Iterable[Record | None], cutter: Cutter) -> Iterator[Passage]:
        from rhframe.readers import records

        for cell in records.cells(found, self.name, self.options, self.tell):
            if cell is None:
                yield PAUSE
            elif cell.fault:
                yield Passage("", source=self.source, fault=cell.fault, row=cell.row)
            else:
                for passage in self._cut(cutter, [cell.text]):
                    yield passage._replace(row=cell.row, fields=cell.fields)

    def _from_archive(self, cutter: Cutter) -> Iterator[Passage]:
        from rhframe.readers import archives

        with archives.opened(self._data, self.name) as (file, kind):
            if kind == "xlsx":
                from rhframe.readers import workbooks

                yield from self._from_records(
                    workbooks.read(file, self.name, self.options, self.tell), cutter
                )
                return
            from rhframe.readers import docx

            self._warn_of_fields()
            start = 0
            for number, paragraph in enumerate(docx.read(file, self.name), 1):
                for passage in self._cut(cutter, [paragraph] if paragraph else []):
                    yield passage._replace(start=start + passage.start, line=number)
                start += len(paragraph) + 1

    def _from_markup(self, cutter: Cutter) -> Iterator[Passage]:
        text = joined(self.blocks, self.name)
        line, counted = 1, 0
        for excerpt in self._excerpts(text):
            for passage in self._cut(cutter, [excerpt.text()]):
                start, _ = excerpt.span(passage.start, passage.start + 1)
                line, counted = line + text.count("\n", counted, start), max(counted, start)
                yield passage._replace(line=line, excerpt=excerpt)

    def _excerpts(self, text: str) -> Iterable[Excerpt]:
        if self.kind == "markdown":
            from rhframe.readers import markdown

            return markdown.read(text, self.name)
        from rhframe.readers import html
        from rhframe.readers.paragraphs import Paragraphs

        paragraphs = Paragraphs()
        if (unended := html.read(text, paragraphs)) >= 0:
            line = 1 + text.count("\n", 0, unended)
            self.tell(
                f"warning: {self.name}:{line}: a tag, script or comment never ends, and hides the rest."
            )
        return paragraphs.take()
