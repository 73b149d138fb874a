"""The choices that a parser is built with."""

from __future__ import annotations

from dataclasses import dataclass

from rhframe.base import limits


@dataclass(frozen=True)
class Options:
    """How to parse. `best` is the number of readings to return; `all` asks for as many as were kept."""

    scoring: str = "hybrid"
    engine: str = "overlay"
    prune: bool = True
    best: int = 1
    all: bool = False

    @property
    def readings(self) -> int:
        """The most readings that a sentence gets."""
        return limits.READINGS if self.all and self.best == 1 else min(self.best, limits.READINGS)
