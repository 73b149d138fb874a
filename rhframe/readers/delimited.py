"""CSV and TSV. A row with a stray quote costs that row alone."""

from __future__ import annotations

import csv
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from rhframe.base import limits
from rhframe.readers import grids
from rhframe.readers.grids import Header, Row
from rhframe.readers.lines import FENCE, lines_of
from rhframe.readers.records import SAMPLE, Record, same_name

_SEPARATORS = ",\t;|"
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\s*', re.I)
_NO_ROW = re.compile(rf"{FENCE}|\x1a\s*")


class _Dialect(NamedTuple):
    separator: str
    quote: str
    # The number of columns, or 0 if it is not known yet.
    width: int = 0


def read(
    blocks: Iterable[str], name: str, field: str | None, tell: Callable[[str], object], *, tabs: bool
) -> Iterator[Record]:
    """The records. `tabs` says which separator is expected, but the content decides."""
    if csv.field_size_limit() < limits.RECORD_CHARACTERS:
        csv.field_size_limit(limits.RECORD_CHARACTERS)
    lines = filter(None, lines_of(blocks, name))
    sample = list(islice(lines, SAMPLE))
    separators = "\t,;|" if tabs else _SEPARATORS
    if sample and (hint := _EXCEL_HINT.fullmatch(sample[0])):
        separators, sample = hint[1], sample[1:]
    trials = [_trial(sample, separator, field) for separator in separators]
    score, dialect, header = max(trials, key=lambda trial: trial[0])
    if not any(score[1:3]) or dialect.width == 1:
        # In a single column, any separator is part of the text.
        dialect = _Dialect("\0", '"', 1)
        header = grids.find_header(list(_rows(iter(sample), dialect)), field)
    return grids.records(_rows(chain(sample, lines), dialect), header, name, tell)


def _trial(
    sample: list[str], separator: str, field: str | None
) -> tuple[tuple[float, ...], _Dialect, Header]:
    """How well a separator fits: it finds the field, it finds a header, it gives even rows."""
    text, mark = "".join(sample), re.escape(separator)
    quoted = [len(re.findall(rf"(?m)(?:^|{mark}){q}[^{q}\n]*{q}(?={mark}|\r?$)", text)) for q in "\"'"]
    dialect = _Dialect(separator, "'" if quoted[1] > max(quoted[0], len(sample) // 4) else '"')
    rows = [row for row in _rows(iter(sample), dialect) if row.fault or any(map(str.strip, row.cells))]
    header = grids.find_header(rows, field)
    width = len(header.names)
    body = [row for row in rows if row.number >= header.number]
    even = sum(len(row.cells) == width for row in body) / max(1, len(body))
    # In prose, a space follows each comma.
    spaced = all(row.cells[-1].startswith(" ") for row in body if len(row.cells) > 1)
    named = field is not None and any(same_name(known, field) for known in header.names)
    first = header.number > 0 and rows[0].number == header.number
    headed = header.number > 0 and width > 1 and (even > 0.5 or first)
    regular = width > 1 and even >= 0.8 and not spaced
    return (named, headed, regular, even, width), dialect._replace(width=width), header


def _rows(lines: Iterator[str], dialect: _Dialect) -> Iterator[Row]:
    separator, quote, width = dialect
    # Lines that were read in search of a closing quote.
    ahead: deque[str] = deque()
    number = 0

    def run_on() -> Iterator[str]:
        size = 0
        yield line
        yield from ahead
        for following in lines:
            ahead.append(following)
            yield following
            if (size := size + len(following)) > limits.RECORD_CHARACTERS:
                return

    while (line := ahead.popleft() if ahead else next(lines, "")) != "":
        number += 1
        plain = line.rstrip("\r\n").split(separator)
        if len(plain) == 1 and _NO_ROW.fullmatch(line):
            continue
        if quote not in line or not any(cell.lstrip(" ").startswith(quote) for cell in plain):
            yield Row(number, plain)
            continue
        for escape in (None, "\\"):
            reader = csv.reader(
                run_on(),
                delimiter=separator,
                quotechar=quote,
                escapechar=escape,
                skipinitialspace=f"{separator} {quote}" in line or line.startswith(" "),
                strict=escape is None,
            )
            try:
                cells = next(reader) if escape is None or f"\\{quote}" in line else []
            except csv.Error:
                continue
            if cells and (reader.line_num == 1 or not width or len(cells) == width or not any(cells[width:])):
                for _ in range(reader.line_num - 1):
                    ahead.popleft()
                yield Row(number, cells)
                break
        else:
            yield _loose(number, line, plain, dialect)


def _loose(number: int, line: str, plain: list[str], dialect: _Dialect) -> Row:
    """A line that breaks the rules of quoting, and may still have only one reading."""
    separator, quote, width = dialect
    # Most TSV has no quoting at all, and there a quote is text.
    paired = line.count(quote) % 2 == 0
    if width in (0, len(plain)) if separator in "\t\0" else width == len(plain) and paired:
        padded = [re.fullmatch(f" *{quote}([^{quote}]*){quote} *", cell) for cell in plain]
        return Row(number, [found[1] if found else cell for found, cell in zip(padded, plain, strict=True)])
    # Quotes inside a quoted cell were not doubled, or spaces follow it.
    mark = re.escape(separator)
    found = re.findall(f" *{quote}(.*?){quote} *{mark}|([^{mark}]*){mark}", line.rstrip("\r\n") + separator)
    if width in (0, len(found)) and paired:
        return Row(number, [quoted or bare for quoted, bare in found])
    return Row(
        number, [], f"a quote is not closed. Close it, and write a quote inside a cell as {quote * 2}."
    )
