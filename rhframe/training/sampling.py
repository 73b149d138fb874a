"""A part of a corpus that stands for the whole."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeVar

_Item = TypeVar("_Item")


def evenly(items: Sequence[_Item], most: int | None) -> list[_Item]:
    """At most so many of the items, evenly spaced and in order."""
    count = min(most or len(items), len(items))
    return [items[index * len(items) // count] for index in range(count)]
