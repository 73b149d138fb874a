"""The rows of a column or list that a program pipes through the parser."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Mapping
from itertools import repeat
from typing import Any, Literal, NamedTuple

from rhframe.base.errors import InputError

OnError = Literal["raise", "warn", "ignore"]


class Row(NamedTuple):
    """`position` counts from 0, and `label` is the row's name in a pandas index."""

    position: int
    label: object
    value: Any
    context: Any

    def __str__(self) -> str:
        label = "" if self.label is None else str(self.label)
        return f"Row {self.position}" + ("" if label in ("", str(self.position)) else f" (index {label})")

    def no_text(self) -> str:
        """The message for a value that is not a string."""
        message = f"{self} is {repr(self.value)[:40]}, not a string."
        if isinstance(self.value, bytes):
            return f"{message} Decode bytes first."
        if isinstance(self.value, tuple):
            return f"{message} For pairs of a text and its context, pass as_tuples=True."
        return message


def rows_of(column: Iterable[Any], as_tuples: bool) -> Iterator[Row]:
    """Refuses at once what can be iterated over, but would not give its rows."""
    if isinstance(column, str | bytes):
        raise InputError("pipe() takes many texts. For one string, use parse().")
    if hasattr(type(column), "columns"):
        raise InputError("pipe() takes one column, not a whole table. Give it frame['text'], say.")
    if isinstance(column, Mapping):
        raise InputError("pipe() would parse this mapping's keys. Give it mapping.values(), or one column.")
    if not isinstance(column, Iterable) and not hasattr(column, "__getitem__"):
        raise InputError(f"pipe() takes a list, column or stream of texts, not {type(column).__name__}.")
    index = getattr(column, "index", None)
    labels = index if isinstance(index, Iterable) else repeat(None)
    rows = (
        Row(at, label, value, None) for at, (value, label) in enumerate(zip(column, labels, strict=False))
    )
    return map(_paired, rows) if as_tuples else rows


def _paired(row: Row) -> Row:
    if not isinstance(row.value, tuple | list) or len(row.value) != 2:
        raise InputError(f"{row} is not a pair. With as_tuples=True, give (text, context) for each row.")
    return row._replace(value=row.value[0], context=row.value[1])


def refuse(message: str, errors: OnError) -> None:
    """Do with a row's fault what the caller asked for."""
    if errors == "raise":
        raise InputError(f'{message} To go on past such rows, pass errors="warn" or errors="ignore".')
    if errors == "warn":
        warnings.warn(message, stacklevel=4)
