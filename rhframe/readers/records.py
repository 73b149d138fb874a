"""Rows of any table, and the choice of the field that holds their text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

from rhframe.base.errors import InputError, suggestion
from rhframe.readers.options import ReadOptions

# The rows that are looked at to choose a field.
SAMPLE = 200
_UNDECODED = re.compile("[\udc80-\udcff]")
_LISTED = 30


class Record(NamedTuple):
    """A row's values by the names of their fields or, with `fault`, why it cannot be read."""

    row: int
    values: dict[str, Any]
    fault: str = ""


class Cell(NamedTuple):
    """The text of a row with the fields that are kept, or the row's fault."""

    row: int
    text: str
    fields: dict[str, Any] | None = None
    fault: str = ""


def cells(
    records: Iterable[Record | None], name: str, options: ReadOptions, tell: Callable[[str], object]
) -> Iterator[Cell | None]:
    """Each row that has text or a fault. None, in and out, says that the input has paused."""
    records = iter(records)
    wanted = [options.field, *options.keep] if options.field else []
    sample: list[Record] = []
    names: dict[str, None] = {}
    worded = 0
    for record in records:
        if record is not None:
            sample.append(record)
            names.update(dict.fromkeys(record.values))
            worded += any(map(_is_prose, record.values.values()))
            # A column of comments may be empty for a long way.
            if (wanted and names.keys() >= {*wanted}) or len(sample) >= (SAMPLE if worded else 50 * SAMPLE):
                break
    field, keep = "", {}
    if names:
        field = _named(options.field, [*names], name) if options.field else _chosen(sample, [*names], name)
        keep = {kept: _named(kept, [*names], name) for kept in options.keep}
        if not options.field:
            tell(f"{name}: parsing the field {field!r}. Choose another with --field.")
    found = False
    for record in chain(sample, [None] if wanted else [], records):
        if record is None:
            yield None
        elif cell := _cell(record, field, keep):
            found = True
            yield cell
    if not found:
        tell(f"warning: {name}: no row has any text{f' in the field {field!r}' if field else ''}.")


def same_name(first: str, second: str) -> bool:
    """Whether two names of a field differ at most in case and spacing."""
    return first.casefold().replace("_", " ").split() == second.casefold().replace("_", " ").split()


def _cell(record: Record, field: str, keep: dict[str, str]) -> Cell | None:
    row, values, fault = record
    text = values.get(field)
    if isinstance(text, list) and all(isinstance(part, str) for part in text):
        text = "\n\n".join(text)
    if fault:
        return Cell(row, "", None, fault)
    if values and field not in values and not any(key.startswith(f"{field}.") for key in values):
        if any(field.startswith(f"{key}.") and value is None for key, value in values.items()):
            return None
        return Cell(row, "", None, f"it has no field {field!r}. Add it, or remove the row.")
    if not isinstance(text, str):
        if not values or (field in values and (text is None or text != text)):
            return None
        return Cell(row, "", None, f"its field {field!r} is not text. Write it as a string.")
    if not text.isascii() and (found := _UNDECODED.search(text)):
        byte = ord(found[0]) - 0xDC00
        return Cell(row, "", None, f"byte 0x{byte:02X} is not valid UTF-8. Correct it, or use --encoding.")
    return Cell(row, text, {kept: values.get(key) for kept, key in keep.items()} or None) if text else None


def _named(wanted: str, names: Sequence[str], name: str) -> str:
    found = [wanted] if wanted in names else [known for known in names if same_name(known, wanted)]
    if len(found) != 1:
        raise InputError(
            f"{name}: there is no field {wanted!r}.{suggestion(wanted, names)} "
            f"The fields are: {_list(names)}."
        )
    return found[0]


def _chosen(sample: Sequence[Record], names: Sequence[str], name: str) -> str:
    """The one field that holds prose. Failing that, the one that holds any words."""
    columns = {
        key: [value for record in sample if (value := record.values.get(key)) not in ("", None)]
        for key in names
    }
    found: list[str] = []
    for test, share in ((_is_prose, 0.25), (_has_words, 0.5)):
        found = found or [
            key for key, values in columns.items() if sum(map(test, values)) > share * len(values)
        ]
    found = found or [key for key in names if len(names) == 1 or same_name(key, "text")]
    if len(found) != 1:
        cause = f"the fields {_list(found)} all hold text" if found else "no field holds plain text"
        raise InputError(f"{name}: {cause}. Choose one with --field. The fields are: {_list(names)}.")
    return found[0]


def _is_prose(value: object) -> bool:
    """Names, dates and addresses have few words in lower case, and no sentence ends."""
    if isinstance(value, list):
        return any(isinstance(part, str) and _is_prose(part) for part in value)
    words = value[:400].split() if isinstance(value, str) else []
    lower = sum(word[0].islower() for word in words)
    ended = bool(words) and words[-1].rstrip("\"'”’)").endswith((".", "!", "?"))
    return (len(words) > 3 and lower > 1) or (ended and len(words) > 1 and lower > 0) or len(words) > 9


def _has_words(value: object) -> bool:
    return isinstance(value, str) and re.search(r"[^\W\d][.!?]$|[^\W\d],? [^\W\d]", value[:400]) is not None


def _list(names: Sequence[str]) -> str:
    shown = ", ".join(repr(name[:60]) for name in names[:_LISTED])
    return shown + (f" and {len(names) - _LISTED} more" if len(names) > _LISTED else "")
