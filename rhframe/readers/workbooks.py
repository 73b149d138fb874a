"""Excel workbooks, through openpyxl."""

from __future__ import annotations

import datetime
import warnings
from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import Any, BinaryIO

import openpyxl
from openpyxl.utils.escape import unescape

from rhframe.base.errors import InputError, suggestion
from rhframe.readers import archives, grids
from rhframe.readers.grids import Row
from rhframe.readers.options import ReadOptions
from rhframe.readers.records import SAMPLE, Record, same_name

# Excel's own limit. A file that names a later row would have openpyxl count up to it.
_ROWS = 1 << 20


def read(file: BinaryIO, name: str, options: ReadOptions, tell: Callable[[str], object]) -> Iterator[Record]:
    """The records of one sheet. Formulas give the values that were saved with them."""
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        sheets = {sheet.title: sheet for sheet in book.worksheets}
        samples = {title: list(islice(_rows(sheet), SAMPLE)) for title, sheet in sheets.items()}
        shown = [
            title
            for title, sheet in sheets.items()
            if sheet.sheet_state == "visible" and any(row.cells for row in samples[title])
        ]
        if options.sheet is not None and options.sheet not in sheets:
            raise InputError(
                f"{name}: there is no sheet {options.sheet!r}.{suggestion(options.sheet, sheets)} "
                f"The sheets are: {', '.join(map(repr, sheets))}."
            )
        title = options.sheet or max(shown or sheets, key=lambda title: _fit(samples[title], options.field))
        if others := [other for other in shown if other != title and options.sheet is None]:
            tell(
                f"warning: {name}: the sheet {title!r} is read, and not {', '.join(map(repr, others))}. "
                "Choose one with --sheet."
            )
        width = max((len(row.cells) for row in samples[title]), default=0)
        header = grids.find_header([_padded(row, width) for row in samples[title]], options.field)
        rows = (_padded(row, width) for row in _rows(sheets[title]))
        yield from grids.records(rows, header, name, tell)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever a strange file leads to
        raise archives.damaged(name, error) from None


def _fit(sample: list[Row], field: str | None) -> tuple[bool, bool]:
    """A sheet that has the field comes first, and then one that is more than a cover page."""
    cells = chain.from_iterable(row.cells for row in sample[:20])
    named = field is not None and any(same_name(cell, field) for cell in cells)
    return named, sum(len(row.cells) > 1 for row in sample) > 1


def _padded(row: Row, width: int) -> Row:
    return Row(row.number, row.cells[:width] + [""] * (width - len(row.cells)))


def _rows(sheet: Any) -> Iterator[Row]:
    # Some programs state a wrong size, and openpyxl would stop there.
    sheet.reset_dimensions()
    for number, values in enumerate(islice(sheet.iter_rows(values_only=True), _ROWS), 1):
        cells = [_text(value) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        yield Row(number, cells)


def _text(value: object) -> str:
    if isinstance(value, str):
        return unescape(value)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)
