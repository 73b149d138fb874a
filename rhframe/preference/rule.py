"""A preference rule, as its author states it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

# In the order in which they run. The last two run once for each length of a constituent.
BLOCKS = ("Coordinate", "Subcat", "FN1", "TAG1", "FN2", "TAG2")
SCORINGS = ("hybrid", "symbolic", "rules")
STRENGTHS = ("full", "hint")


@dataclass(frozen=True)
class Rule:
    """One judgement on a constituent in its place.

    `on` indexes the rule within its block: parent categories for Coordinate, nothing for Subcat,
    functions for FN1 and FN2, categories for TAG1 and TAG2. `when` is the guard. A `verdict` that is a
    function gets a `Context` (in FN2 and TAG2, a `SpanContext`), and only when the guard holds.
    `example` is a sentence in which square brackets mark phrases that its parse must have.
    With `replaces`, it takes the place of an earlier pack's rule of the same id.
    With a `strength` of "hint", it decides only close calls. `scoring` limits it to those ways of scoring.
    """

    id: str
    block: str
    verdict: int | Callable[[Any], int]
    reason: str
    example: str
    on: tuple[str, ...] = ()
    when: Mapping[str, str] = field(default_factory=dict)
    pack: str = "general"
    replaces: bool = False
    file: str = ""
    line: int = 0
    strength: str = "full"
    scoring: tuple[str, ...] = SCORINGS

    def source(self) -> str:
        """Where the rule is written."""
        return f"{self.file}:{self.line}" if self.file else "written in Python"
