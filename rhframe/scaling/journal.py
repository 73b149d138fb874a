"""What each result in an output folder was made from, so that a rerun can skip what is surely the same."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Iterable
from pathlib import Path

from rhframe.base.errors import InputError

JOURNAL = ".rh-results"


class Journal:
    """A line of JSON for each result. Lines are only added, and the last one for a name counts."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / JOURNAL
        # For each result's name, the digest of its origin, or "" if it is not to be relied on, and its size.
        self.entries: dict[str, tuple[str, int]] = {}
        try:
            lines = self._path.read_bytes().splitlines()
        except OSError:
            lines = []
        for line in lines:
            try:
                name, origin, size = json.loads(line)
                self.entries[str(name)] = str(origin), int(size)
            except (ValueError, TypeError, RecursionError):  # a line that a crash cut short
                continue

    def record(self, name: str, origin: str = "", size: int = 0) -> None:
        """With no `origin`, the result is known to be ours, and no more."""
        self.entries[name] = origin, size
        try:
            with self._path.open("ab") as file:
                file.write(b"\n" + json.dumps([name, origin, size]).encode())
        except OSError as error:
            raise InputError(
                f"{self._path}: cannot be written ({error.strerror}). Choose another --output."
            ) from None


def origin_of(source: str, settings: Iterable[str]) -> str:
    """A digest of an input's name and content and of the settings, or "" if it cannot be read twice."""
    try:
        if not os.path.isfile(source):
            return ""
        with open(source, "rb") as file:
            content = hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""
    return hashlib.sha256(json.dumps([source, content, *settings]).encode()).hexdigest()
