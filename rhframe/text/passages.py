"""Cuts a stream of text into passages, which can be split into sentences independently.

The cuts depend on the text alone, never on how it arrived, so a file, a pipe and any number of
processes all give the same sentences.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any, NamedTuple

from rhframe.base import limits
from rhframe.text.abbreviations import Abbreviations
from rhframe.text.excerpt import Excerpt

# A batch is large enough for numpy to pay, and small enough to share out evenly.
BATCH_CHARACTERS = 16_000
# What a row counts for besides its text, so that a batch holds few rows' fields.
_ROW = 16
# A paragraph that is longer is cut at a full stop inside a line.
_PARAGRAPH = 30_000

_VISIBLE = re.compile(r"\S")
_LINE_END = re.compile(r"[\r\n]")
_BREAK = re.compile(r"[\r\n]\s*")
_STOP = re.compile(r"""[.!?]["'”’]{0,2}(?=\s)""")
_ANY_END = re.compile(r"""[\r\n。！？]|[.!?]["'”’)]{0,2}(?=\s)""")
_LAST_WORD = re.compile(r"(?<![\w.])[\w.]*[.!]$")
# A word of Latin letters with no vowel may be an abbreviation that no pack lists.
_NO_VOWEL = re.compile(r"[b-df-hj-np-tv-xzB-DF-HJ-NP-TV-XZ][b-df-hj-np-tv-xz]*\.")


class Passage(NamedTuple):
    """Whole sentences, from `start` and `line` of their document. With `fault`, text that was refused."""

    text: str
    start: int = 0
    line: int = 1
    source: str = ""
    fault: str = ""
    # An empty passage with this mark closes each document. With a fault, the document broke off.
    last: bool = False
    # In a table: its row, and the fields to keep. `start` then counts in the cell.
    row: int | None = None
    fields: dict[str, Any] | None = None
    # In a file with markup: the prose that `start` counts in, which knows its place in the file.
    excerpt: Excerpt | None = None
    # In a treebank: it is one sentence, and these are the spans of its tokens.
    spans: tuple[tuple[int, int], ...] = ()

    def place(self, offset: int = 0) -> str:
        """Where a position in the document lies, for a message."""
        if self.row is not None and not self.spans:
            return f"{self.source}: row {self.row}" if self.source else f"row {self.row}"
        line = self.line + (0 if self.excerpt else self.text.count("\n", 0, max(0, offset - self.start)))
        return f"{self.source}:{line}" if self.source else f"line {line}"


# Among passages: the input has paused, so what has been read should be parsed and written now.
PAUSE = Passage("", start=-1)


def batches(passages: Iterable[Passage], size: int = BATCH_CHARACTERS) -> Iterator[list[Passage]]:
    """Runs of about `size` characters. A pause closes the run, and is passed on as an empty one."""
    batch: list[Passage] = []
    filled = 0
    for passage in passages:
        if passage is not PAUSE:
            batch.append(passage)
            filled += len(passage.text) + (1 if passage.row is None else _ROW)
        if batch and (filled >= size or passage is PAUSE):
            yield batch
            batch, filled = [], 0
        if passage is PAUSE:
            yield []
    if batch:
        yield batch


class Cutter:
    """With `lines`, a passage is a line. Otherwise it ends at a blank line or a line's sure full stop."""

    def __init__(self, abbreviations: Abbreviations, *, lines: bool) -> None:
        self._abbreviations = abbreviations
        self._lines = lines
        self.paragraph = _PARAGRAPH

    def cut(self, blocks: Iterable[str], source: str = "") -> Iterator[Passage]:
        """The passages of one document, with `PAUSE` for each empty block."""
        text = ""
        offset = feeds = returns = 0
        refusing = False
        for block in chain(blocks, [None]):
            if block == "":
                yield PAUSE
                continue
            text += block or ""
            start = counted = 0
            if refusing:
                found = (_LINE_END if self._lines else _ANY_END).search(text)
                refusing = found is None and block is not None
                start = found.end() if found else max(0, len(text) - 3) if refusing else len(text)
            while not refusing:
                visible = _VISIBLE.search(text, start)
                start = visible.start() if visible else len(text)
                end = self._end(text, start) if visible else -1
                if end < 0 and len(text) - start <= limits.PASSAGE_CHARACTERS + 3:
                    if block is not None or not visible:
                        break
                    end = len(text)
                feeds += text.count("\n", counted, start)
                returns += text.count("\r", counted, start)
                counted = start
                line = 1 + max(feeds, returns)
                if 0 <= end <= start + limits.PASSAGE_CHARACTERS:
                    yield Passage(text[start:end], offset + start, line, source)
                else:
                    yield Passage("", offset + start, line, source, self._too_long())
                    refusing = end < 0
                start = max(start, len(text) - 3) if refusing else end
            feeds += text.count("\n", counted, start)
            returns += text.count("\r", counted, start)
            text, offset = text[start:], offset + start
        yield Passage("", offset, 1 + max(feeds, returns), source, last=True)

    def _too_long(self) -> str:
        return (
            f"text runs on beyond the limit of {limits.PASSAGE_CHARACTERS:,} characters with no line break"
            f"{'' if self._lines else ' or sentence end'}, and was not parsed. Break it into lines."
        )

    def _end(self, text: str, start: int) -> int:
        """Where the passage that begins at `start` ends, or -1 if the text so far does not tell."""
        if self._lines:
            found = _LINE_END.search(text, start)
            return found.start() if found else -1
        stop = start + self.paragraph
        for gap in _BREAK.finditer(text, start, stop):
            if _is_blank_line(gap[0], text[gap.end() : gap.end() + 1]) or self._is_sure(
                text, start, gap.start()
            ):
                return gap.start()
        if len(text) <= stop:
            return -1
        # Only the second half is searched, so that each search moves the reader well forward.
        for found in reversed(list(_STOP.finditer(text, stop - self.paragraph // 2, stop))):
            if self._is_sure(text, start, found.end()):
                return found.end()
        ends = [found.end() for found in _ANY_END.finditer(text, start, stop)]
        if ends:
            return ends[-1]
        found = _ANY_END.search(text, stop - 3)
        return found.end() if found else -1

    def _is_sure(self, text: str, start: int, end: int) -> bool:
        """Whether a sentence ends at `end` whatever follows."""
        tail = text[max(start, end - 40) : end].rstrip()
        bare = tail.rstrip("\"'”’»")
        if not bare.endswith((".", "!", "?")) or bare.endswith(("..", ". .")):
            return False
        if bare[-1] != "." and bare != tail:  # a quoted question goes on: "Why?" she asked.
            return False
        found = _LAST_WORD.search(bare)
        if found is None:
            return True
        word = found[0]
        if word[0].isdigit() and not bare[: found.start()].rpartition("\n")[2].strip():  # a list's number
            return False
        return not (self._abbreviations.kind(word) or _NO_VOWEL.fullmatch(word))


def _is_blank_line(gap: str, following: str) -> bool:
    return gap.count("\n") > 1 or (gap.count("\r") > 1 and "\n" not in gap and following != "")
