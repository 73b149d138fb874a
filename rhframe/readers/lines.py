"""A stream of text, a line at a time."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from rhframe.base import limits
from rhframe.base.errors import InputError

_LINE = re.compile(r"[^\r\n]*+(?:\r*\n|\r)")
# What a table that was copied from a chat or a README stands between.
FENCE = r"```\w{0,9}\s*"


def lines_of(blocks: Iterable[str], name: str, limit: int = limits.RECORD_CHARACTERS) -> Iterator[str]:
    """Each line with its end, and "" where the input pauses. Only LF, CRLF and CR end a line."""
    held: list[str] = []
    size = 0
    for block in blocks:
        # A carriage return at the end of a block may be half of a line end.
        whole = max(block.rfind("\n"), block.rstrip("\r").rfind("\r")) + 1
        if whole:
            yield from _LINE.findall("".join([*held, block[:whole]]))
            held, size = [], 0
        if not block:
            yield ""
        held.append(block[whole:])
        size += len(block) - whole
        if size > limit:
            raise InputError(f"{name}: a line is longer than the limit of {limit:,} characters. Split it.")
    if rest := "".join(held):
        yield from _LINE.findall(rest + "\n")
