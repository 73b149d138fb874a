"""The phrases inside chunks: from the network's two levels of marks, from possessives and from rules."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from rhframe.shallow.lattice import Lattice
from rhframe_english.shallow.labels import INNER

Span = tuple[str, int, int]
_LABELS: Final = list(INNER)
_NEVER_ONE_WORD: Final = frozenset({"QP", "PRN", "NAC", "UCP"})


def inner_phrases(lattice: Lattice, outer: bytes, nested: bytes, multiwords: list[Span]) -> list[Span]:
    """The phrases in the best chunks, outermost first. The marks are the tokens' labels in two heads."""
    found: list[Span] = []
    for chunk in lattice.chunks:
        if chunk.excess_cost > 0:
            continue
        for at in range(chunk.start + 1, chunk.end - 1):
            if lattice.entries[at].tag == "POS" and chunk.cat in ("NP", "WHNP"):
                found.append(("NP", chunk.start, at + 1))
        if not _any_mark(outer, chunk.start, chunk.end):
            continue
        marked: list[Span] = []
        _read_marks(outer, lattice.skipped, chunk.start, chunk.end, marked)
        for phrase in marked:
            within = [phrase]
            _read_marks(nested, lattice.skipped, phrase[1], phrase[2], within)
            for span in within:
                if _fits(span, found):
                    found.append(span)
    for span in multiwords:
        if span[0] and span not in found:
            found = [other for other in found if not _cross(span, other)]
            found.append(span)
    if len(found) > 1:
        found.sort(key=_outermost_first)
    return found


def _any_mark(marks: bytes, start: i64, end: i64) -> bool:
    return any(marks[at] != 0 for at in range(start, end))


def _read_marks(marks: bytes, skipped: list[bool], start: i64, end: i64, spans: list[Span]) -> None:
    """Mark 0 is outside; then each label has an odd mark that begins it and an even one that continues it."""
    current: i64 = -1
    for at in range(start, end):
        mark: i64 = marks[at]
        if skipped[at]:
            continue
        label = (mark - 1) >> 1
        if label == current and label >= 0 and mark & 1 == 0:
            spans[-1] = (spans[-1][0], spans[-1][1], at + 1)
        elif label >= 0:
            spans.append((_LABELS[label], at, at + 1))
        current = label


def _fits(span: Span, others: list[Span]) -> bool:
    if span[2] - span[1] == 1 and span[0] in _NEVER_ONE_WORD:
        return False
    return not any(span == other or _cross(span, other) for other in others)


def _cross(a: Span, b: Span) -> bool:
    return a[1] < b[1] < a[2] < b[2] or b[1] < a[1] < b[2] < a[2]


def _outermost_first(span: Span) -> tuple[int, int]:
    return span[1], -span[2]
