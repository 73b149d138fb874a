"""The prose of a Word document: its body with tables and text boxes, then its footnotes and endnotes."""

from __future__ import annotations

import re
import zipfile
from collections.abc import Iterator
from typing import IO, BinaryIO
from xml.parsers import expat

from rhframe.base import limits
from rhframe.base.errors import InputError
from rhframe.base.files import BLOCK
from rhframe.readers import archives
from rhframe.readers.html import ADDRESS
from rhframe.readers.paragraphs import SUPERSCRIPTS

_PARTS = (r"word/document\d*\.xml", r"word/footnotes\.xml", r"word/endnotes\.xml")
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# Text that a tracked change took out, old formatting, equations, and a second copy for old programs.
_LEFT_OUT = ("del", "moveFrom", "pPrChange", "rPrChange", "tabs", "oMath", "rt", "Fallback")
_CODE_STYLE = re.compile(r"Code(?![a-z])|^code|Verbatim|Preformatted|MacroText")


def read(file: BinaryIO, name: str) -> Iterator[str]:
    """The text of each paragraph, empty ones too."""
    try:
        with zipfile.ZipFile(file) as archive:
            members = [m for part in _PARTS for m in archive.namelist() if re.fullmatch(part, m)]
            if not members:
                raise zipfile.BadZipFile("it has no word/document.xml")
            for member in members:
                with archive.open(member) as part:
                    yield from _Reader(name).paragraphs(part)
    except (*archives.DAMAGE, expat.ExpatError) as error:
        raise archives.damaged(name, error) from None


class _Reader:
    def __init__(self, name: str) -> None:
        self._name = name
        self._path: list[str] = []
        # A text box has paragraphs inside a paragraph.
        self._open: list[list[str]] = []
        self._done: list[str] = []
        # The depth of the element that is being left out, or 0.
        self._skipped = 0
        self._raised = False
        self._link = 0

    def paragraphs(self, part: IO[bytes]) -> Iterator[str]:
        parser = expat.ParserCreate(namespace_separator=" ")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        while True:
            block = part.read(BLOCK)
            parser.Parse(block, not block)
            yield from self._done
            self._done.clear()
            if not block:
                return

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(" ")[2]
        self._path.append(tag)
        if len(self._path) > limits.FILE_NESTING:
            raise InputError(
                f"{self._name}: its XML is nested deeper than the limit of {limits.FILE_NESTING}. "
                "Save it as text."
            )
        if self._skipped:
            return
        value = next((value for key, value in attributes.items() if key.endswith(" val")), "")
        hidden = tag == "vanish" and value not in ("0", "false", "off") and self._path[-3:-2] == ["r"]
        if tag in _LEFT_OUT:
            self._skipped = len(self._path)
        elif hidden or (tag in ("pStyle", "rStyle") and _CODE_STYLE.search(value)):
            self._skipped = len(self._path) - 2  # the run or paragraph whose property this is
        elif tag == "p":
            self._open.append([])
        elif tag == "r":
            self._raised = False
        elif tag == "vertAlign":
            self._raised = value == "superscript"
        elif tag == "hyperlink" and self._open:
            self._link = len(self._open[-1])
        elif tag in _CHARACTERS and self._open:
            self._open[-1].append(_CHARACTERS[tag])

    def _end(self, _: str) -> None:
        if self._skipped > len(self._path) - 1:
            self._skipped = 0
        tag = self._path.pop()
        if self._skipped or not self._open:
            return
        if tag == "p":
            self._done.append("".join(self._open.pop()))
        elif tag == "hyperlink" and ADDRESS.fullmatch("".join(self._open[-1][self._link :])):
            del self._open[-1][self._link :]

    def _text(self, text: str) -> None:
        if self._open and not self._skipped and self._path[-1] == "t":
            self._open[-1].append(text.translate(SUPERSCRIPTS) if self._raised and "[" not in text else text)
