"""JSON and JSON Lines. A field inside an object is named with dots, as in `review.body`."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any

from rhframe.base import limits
from rhframe.base.errors import InputError
from rhframe.readers.lines import FENCE, lines_of
from rhframe.readers.records import Record, same_name

# Line breaks and tabs inside a string are let through. NaN, which pandas writes, is no value.
_DECODER = json.JSONDecoder(strict=False, parse_constant=lambda _: None)
_BETWEEN = re.compile(rf"(?:[\s,\ufeff\x1a\x1e]|//.*\n|{FENCE})*+")
_TOO_DEEP = f"it is nested deeper than the limit of {limits.MARKUP_NESTING}. Flatten it."


def read_lines(blocks: Iterable[str], name: str) -> Iterator[Record | None]:
    """A record for each line, numbered as the lines are, and None where the input pauses."""
    number = 0
    for line in lines_of(blocks, name):
        if not line:
            yield None
            continue
        number += 1
        if (line := line.strip().strip("\ufeff\x1a\x1e,")) and not line.startswith(("#", "//", "```")):
            try:
                yield _record(number, _DECODER.decode(line))
            except RecursionError:
                yield Record(number, {}, _TOO_DEEP)
            except ValueError as error:
                cause = (
                    f"{error.msg}, column {error.colno}" if isinstance(error, json.JSONDecodeError) else error
                )
                yield Record(number, {}, f"it is not valid JSON ({cause}). Write one object a line.")


def is_lines(head: str, *, expected: bool) -> bool:
    """Whether a file that begins so has a record on each line."""
    first, *others = [
        line.strip() for line in re.split(r"[\r\n]+", re.sub(FENCE, "", head).strip(), maxsplit=2)[:2]
    ]
    if expected:
        return not (first in ("{", "[") or first.startswith("[{"))
    return first.startswith("{") and first.endswith("}") and bool(others)


def read(
    blocks: Iterable[str], name: str, field: str | None, tell: Callable[[str], object]
) -> Iterator[Record]:
    """The records of an array, which streams, or of one or more objects. They are numbered from 1."""
    stream = _Stream(blocks, name)
    values: Iterable[Any] = stream.values()
    if stream.peek() != "[":
        first: Any = next(iter(values), {})
        values = chain([first], values) if stream.peek() else _unwrapped(first, name, field, tell)
    return (_record(number, value) for number, value in enumerate(values, 1))


def _unwrapped(value: Any, name: str, field: str | None, tell: Callable[[str], object]) -> Iterable[Any]:
    """The records in a file's one object: in an array that it holds, in its members, or itself."""
    if not isinstance(value, dict) or not value:
        return [value]
    if all(isinstance(member, dict) for member in value.values()):
        members = list(value.values())
        if members[0] and all(key.isdigit() for key in members[0]):  # pandas writes column by column
            return ({column: cells.get(key) for column, cells in value.items()} for key in members[0])
        if len(members) > 1 and all(member.keys() & members[0].keys() for member in members):
            return ({"key": key, **member} for key, member in value.items())
    lengths = {len(member) if isinstance(member, list) else 0 for member in value.values()}
    record = _record(0, value).values
    arrays = {
        key: items
        for key, items in record.items()
        if isinstance(items, list) and items and isinstance(items[0], dict)
    }
    if not arrays and len(lengths) == 1 and 0 not in lengths:
        return (dict(zip(value, cells, strict=True)) for cells in zip(*value.values(), strict=True))
    if field:
        own = any(same_name(key, field) for key in record)
        having = {
            key: items
            for key, items in arrays.items()
            if any(same_name(inner, field) for inner in _record(0, items[0]).values)
        }
        arrays = having or ({} if own else arrays)
    if not arrays:
        return [value]
    key = max(arrays, key=lambda key: len(arrays[key]))
    tell(f"{name}: the records are those of the array {key!r}.")
    return arrays[key]


def _record(number: int, value: Any) -> Record:
    values: dict[str, Any] = {}
    if isinstance(value, list):
        value = {str(place): item for place, item in enumerate(value, 1)}
    elif not isinstance(value, dict):
        value = {} if value is None else {"text": value}
    if _is_too_deep(value):
        return Record(number, {}, _TOO_DEEP)
    _flatten(value, "", values)
    return Record(number, values)


def _flatten(record: dict[str, Any], prefix: str, values: dict[str, Any]) -> None:
    for key, value in record.items():
        values[prefix + key] = value
        if isinstance(value, dict):
            _flatten(value, f"{prefix}{key}.", values)


def _is_too_deep(record: dict[str, Any]) -> bool:
    level: list[Any] = [record]
    for _ in range(limits.MARKUP_NESTING):
        inner = (item for outer in level for item in (outer.values() if isinstance(outer, dict) else outer))
        if not (level := [item for item in inner if isinstance(item, dict | list)]):
            return False
    return True


class _Stream:
    """Decodes one value at a time, and holds no more text than that takes."""

    def __init__(self, blocks: Iterable[str], name: str) -> None:
        self._blocks = filter(None, blocks)
        self._name = name
        self._text = ""
        self._at = 0
        self._line = 1

    def peek(self) -> str:
        """The first character of the next value, or "" at the end."""
        while True:
            gap = _BETWEEN.match(self._text, self._at)
            self._at = gap.end() if gap else self._at
            if self._at < len(self._text) or not self._read():
                return self._text[self._at : self._at + 1]

    def values(self) -> Iterator[Any]:
        """The values at the top, with the members of an array in its place."""
        while first := self.peek():
            if first != "[":
                yield self._value(limits.FILE_CHARACTERS)
                continue
            self._at += 1
            while self.peek() != "]":
                yield self._value(limits.RECORD_CHARACTERS)
            self._at += 1

    def _value(self, limit: int) -> Any:
        while True:
            try:
                value, end = _DECODER.raw_decode(self._text, self._at)
            except RecursionError:
                raise self._error(self._at, _TOO_DEEP) from None
            except json.JSONDecodeError as error:
                # Only a fault at the very end of what has been read can be mended by reading on.
                cut = error.pos > len(self._text) - 12 or error.msg.startswith("Unterminated")
                fault = self._error(error.pos, f"this is not valid JSON ({error.msg}). Correct it.")
                if len(self._text) - self._at > limit:
                    raise self._error(
                        self._at, f"a record is over the limit of {limit:,} characters."
                    ) from None
                if not cut or not self._read():
                    raise fault from None
            except ValueError as error:
                raise self._error(self._at, f"a number cannot be read ({error}).") from None
            else:
                if end < len(self._text) or not self._read():
                    self._at = end
                    return value

    def _read(self) -> bool:
        """At least doubles the text in hand, so that a long value is not decoded again and again."""
        parts, size = [], 0
        while size <= len(self._text) - self._at and (block := next(self._blocks, "")):
            parts.append(block)
            size += len(block)
        if parts:
            self._line += self._text.count("\n", 0, self._at)
            self._text, self._at = "".join([self._text[self._at :], *parts]), 0
        return bool(parts)

    def _error(self, at: int, cause: str) -> InputError:
        return InputError(f"{self._name}:{self._line + self._text.count(chr(10), 0, at)}: {cause}")
