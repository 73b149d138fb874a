"""The prose of an HTML page."""

from __future__ import annotations

import re
from html import unescape
from html.parser import HTMLParser

from rhframe.readers.paragraphs import SUPERSCRIPTS, Paragraphs


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


INLINE_CODE = _names("code kbd samp tt")
_LEFT_OUT = INLINE_CODE | _names(
    "script style pre xmp template svg math noscript iframe textarea select rt rp"
)
_VOID = _names("area base br col embed hr img input link meta param source track wbr")
_BLOCKS = _names("""
    address article aside blockquote body button caption center dd details dialog div dl dt fieldset
    figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li main menu nav ol
    option p pre section summary table tbody td tfoot th thead title tr ul
""")
# These may lack their end tag, so nothing can tell where a hidden one ends.
_OPEN_ENDED = _names("p li dd dt td th tr option body html")
_ENTITY = re.compile(r"&(?:#\d{1,8}|#[xX][0-9a-fA-F]{1,8}|\w{1,32});?")
_HIDDEN = re.compile(r"display\s*:\s*none", re.I)
ADDRESS = re.compile(r"\s*(?:(?:https?|ftp)://|www\.)\S+\s*")


def read(text: str, paragraphs: Paragraphs, start: int = 0) -> int:
    """Add the prose of a text that lies at `start` in its file.

    Returns where a tag or comment begins that never ends, and so hides the rest, or else -1.
    """
    reader = _Reader(text, paragraphs, start)
    reader.feed(text)
    rest = reader.rawdata
    unended = reader.cdata_elem is not None or (len(rest) > 1 and rest.startswith("<"))
    if not unended:  # closing there can take quadratic time
        reader.close()
    paragraphs.end()
    return start + len(text) - len(rest) if unended else -1


class _Reader(HTMLParser):
    def __init__(self, text: str, paragraphs: Paragraphs, start: int) -> None:
        super().__init__()
        self._text = text
        self._paragraphs = paragraphs
        self._start = start
        self._lines = [0, *(found.end() for found in re.finditer("\n", text))]
        # The element that is being left out, and how many of its name are open.
        self._skipped = ""
        self._open = 0
        self._raised = self._linked = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._at_edge(tag)
        hidden = any(
            name == "hidden" or (name == "style" and _HIDDEN.search(value or "")) for name, value in attrs
        )
        if self._skipped:
            self._open += tag == self._skipped
        elif tag in _LEFT_OUT or (hidden and tag not in _VOID and tag not in _OPEN_ENDED):
            self._skipped, self._open = tag, 1
        elif tag == "br":
            self._paragraphs.break_line(self._start + self._position())
        self._raised = self._raised or tag == "sup"
        self._linked = self._linked or tag == "a"

    def handle_endtag(self, tag: str) -> None:
        if tag == self._skipped:
            self._open -= 1
            self._skipped = tag if self._open else ""
        self._at_edge(tag)
        self._raised = self._raised and tag != "sup"
        self._linked = self._linked and tag != "a"

    def handle_data(self, data: str) -> None:
        if self._skipped or (self._linked and ADDRESS.fullmatch(data)):
            return
        # The data has its entities replaced, so the source is read instead.
        done = self._position()
        end = done + 1 if self._text.startswith("<", done) else self._text.find("<", done)
        end = len(self._text) if end < 0 else end
        for entity in _ENTITY.finditer(self._text, done, end):
            self._add(self._text[done : entity.start()], done, entity.start())
            self._add(unescape(entity[0]), *entity.span())
            done = entity.end()
        self._add(self._text[done:end], done, end)

    def parse_html_declaration(self, i: int) -> int:
        # Python raises on a marked section that it does not know. To a browser, each is a comment.
        if self.rawdata.startswith("<![", i):
            return self.rawdata.find(">", i) + 1 or -1
        return super().parse_html_declaration(i)

    def _at_edge(self, tag: str) -> None:
        if tag in _BLOCKS:
            if self._skipped in INLINE_CODE:  # it was never closed
                self._skipped = ""
            if not self._skipped:
                self._paragraphs.end()
                self._raised = self._linked = False

    def _add(self, text: str, start: int, end: int) -> None:
        raised = self._raised and "[" not in self._paragraphs.last() + text
        self._paragraphs.add(
            text.translate(SUPERSCRIPTS) if raised else text, self._start + start, self._start + end
        )

    def _position(self) -> int:
        line, column = self.getpos()
        return self._lines[line - 1] + column
