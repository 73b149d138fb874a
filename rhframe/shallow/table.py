"""A large read-only map from words to strings that is ready as soon as its file is read."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Mapping
from pathlib import Path
from typing import Final

from rhframe.base.errors import SetupError

_MAGIC: Final = "rhframe-table"
_VERSION: Final = 1
# Characters between two keys of the index: a balance of start-up time against the scan of one block.
_BLOCK: Final = 512


class Table:
    """Sorted lines of `key<TAB>value`. Only a sparse index is built; a look-up scans one block."""

    def __init__(self, text: str, name: str = "table") -> None:
        start = text.find("\n")
        magic, _, version = text[: max(start, 0)].partition(" ")
        if magic != _MAGIC or not text.endswith("\n"):
            raise SetupError(f"{name} is damaged or is not a word table. Reinstall or rebuild it.")
        if version != str(_VERSION):
            raise SetupError(f"{name} has format {version}, but this rh reads {_VERSION}. Upgrade rhframe.")
        self._text = text
        self._keys: list[str] = []
        # The line end before each key of the index, and a last one for the end of the text.
        self._starts: list[int] = []
        while 0 <= start < len(text) - 1:
            self._keys.append(text[start + 1 : text.find("\t", start)])
            self._starts.append(start)
            start = text.find("\n", start + _BLOCK)
        self._starts.append(len(text))

    def get(self, key: str) -> str:
        """The key's value, or "" if there is none."""
        block = bisect_right(self._keys, key)
        if block == 0:
            return ""
        found = self._text.find("\n" + key + "\t", self._starts[block - 1], self._starts[block])
        if found < 0:
            return ""
        found += len(key) + 2
        return self._text[found : self._text.find("\n", found)]


def read_table(path: Path) -> Table:
    """The table in a file."""
    try:
        text = path.read_bytes().decode("utf-8")
    except (OSError, UnicodeDecodeError) as error:
        raise SetupError(f"Cannot read {path}: {error}. Reinstall or rebuild it.") from error
    # A checkout on Windows may have changed the line ends.
    return Table(text.replace("\r", "") if "\r" in text else text, str(path))


def format_table(items: Mapping[str, str]) -> str:
    """The text of a table. Keys and values must hold no tab or line end."""
    return f"{_MAGIC} {_VERSION}\n" + "".join(f"{key}\t{items[key]}\n" for key in sorted(items))
