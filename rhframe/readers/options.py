"""How to read a file."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

Layout = Literal["text", "lines", "tokens", "tagged"]
LAYOUTS: dict[str, Layout] = {"text": "text", "lines": "lines", "tokens": "tokens", "tagged": "tagged"}


@dataclass(frozen=True)
class ReadOptions:
    """The values of `--input`, `--encoding`, `--field`, `--keep` and `--sheet`."""

    input: str = "auto"
    encoding: str | None = None
    field: str | None = None
    keep: tuple[str, ...] = ()
    sheet: str | None = None

    @property
    def layout(self) -> Layout:
        """How the text is laid out, in the file or in each of its cells."""
        return LAYOUTS.get(self.input, "text")
