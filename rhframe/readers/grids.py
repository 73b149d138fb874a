"""Finds the header of a CSV file or a worksheet, and names each row's cells by it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from rhframe.readers.records import Record, same_name

# A header is looked for among this many rows that are not empty.
_TOP = 12
_NUMERIC = re.compile(r"[-+$€£]?\s?\d[\d\s.,:/%TZ+-]*")
_SENTENCE = re.compile(r"""\s\S*\w\w\w[.!]["'”’)]?$|\s\S+\s.*[.!]["'”’)]?$""")


class Row(NamedTuple):
    """Rows are numbered as a spreadsheet shows them."""

    number: int
    cells: list[str]
    fault: str = ""


class Header(NamedTuple):
    """The columns' names, and the row that gave them. With no such row that is 0, and they are 1, 2, 3."""

    number: int
    names: list[str]


def find_header(sample: Sequence[Row], field: str | None) -> Header:
    """Titles and notes may stand above it."""
    rows = [row for row in sample if any(cell.strip() for cell in row.cells)]
    top = rows[:_TOP]
    width = usual_width(rows)
    if field and not field.isdigit():
        named = [row for row in top if any(same_name(cell, field) for cell in row.cells)]
        if named:
            return _header(next((row for row in named if len(row.cells) >= width), named[0]))
    filled = max((_filled(row) for row in top if len(row.cells) <= width), default=0)
    for row, following in zip(top, [*rows[1:], None], strict=False):
        if 2 * _filled(row) <= filled and _filled(row) < filled and not _starts_with_index(row):
            continue
        if _is_header(row) and len(row.cells) >= width:
            apart = following is not None and following.number > row.number + 1
            if not (apart and following and _is_header(following) and _is_plainer(following, row)):
                return _header(row)
        elif len(row.cells) == width and any(_SENTENCE.search(cell.strip()[-200:]) for cell in row.cells):
            break
    # Where separators in the text were not quoted, most rows are wider than the header.
    if top and 1 < _filled(top[0]) == len(top[0].cells) < width and _is_header(top[0]):
        return _header(top[0])
    return Header(0, [str(number + 1) for number in range(width)])


def usual_width(rows: Sequence[Row]) -> int:
    """The number of cells that most rows have. Of equals, that of the later rows, which are no titles."""
    widths = Counter(len(row.cells) for row in reversed(rows) if row.cells)
    return widths.most_common(1)[0][0] if widths else 0


def records(
    rows: Iterable[Row], header: Header, name: str, tell: Callable[[str], object]
) -> Iterator[Record]:
    """The rows below the header that are not empty."""
    names, width = header.names, len(header.names)
    titled = False
    for number, cells, fault in rows:
        if number <= header.number:
            titled = titled or (number < header.number and bool(fault or any(cells)))
            if titled and number == header.number:
                tell(f"{name}: the header is row {number}. What stands above it is not parsed.")
        elif fault:
            yield Record(number, {}, fault)
        elif len(cells) > width and any(cell.strip() for cell in cells[width:]):
            fault = (
                f"it has {len(cells)} cells, not {width}. Put quotes round a cell that holds the separator."
            )
            yield Record(number, {}, fault)
        elif any(map(str.strip, cells)) and cells != names:
            yield Record(number, dict(zip(names, cells, strict=False)))


def _filled(row: Row) -> int:
    return sum(bool(cell.strip()) for cell in row.cells)


def _starts_with_index(row: Row) -> bool:
    """pandas and R give the column of row numbers no name."""
    return not row.cells[0].strip() and _filled(row) == len(row.cells) - 1


def _is_header(row: Row) -> bool:
    cells = [cell.strip() for cell in row.cells if cell.strip()]
    if len(row.cells) == 1:
        return len(cells[0].split()) <= 3 and cells[0][-1] not in ".!?" and not _NUMERIC.fullmatch(cells[0])
    if row.cells[-1].startswith(" ") and cells[-1].endswith((".", "!", "?")):  # a sentence with a comma
        return False
    numbers = sum(_NUMERIC.fullmatch(cell) is not None for cell in cells)
    if (
        _NUMERIC.fullmatch(cells[0])
        or 2 * numbers >= len(cells)
        or cells[0].endswith(":")
        or cells[0][:2] == "# "
    ):
        return False
    return not any(len(cell) > 300 or _SENTENCE.search(cell) for cell in cells)


def _is_plainer(row: Row, other: Row) -> bool:
    return len(" ".join(row.cells).split()) <= len(" ".join(other.cells).split())


def _header(row: Row) -> Header:
    """A column with no name is known by its number, and a second one of a name by both."""
    names: dict[str, None] = {}
    for number, cell in enumerate(row.cells, 1):
        name = " ".join(cell.replace("\ufeff", "").split()) or str(number)
        names[f"{name} {number}" if name in names else name] = None
    return Header(row.number, [*names])
