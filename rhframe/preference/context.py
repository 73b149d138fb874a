"""What a verdict written in Python may see."""

from __future__ import annotations

from dataclasses import dataclass

from rhframe.locator.locator import Locator
from rhframe.shallow.lattice import Entry


@dataclass(frozen=True, slots=True)
class Context:
    """A constituent in its place, with nothing that depends on its length.

    A word that is not there, such as the head of a path that has none yet, has only the feature `none`.
    """

    parent: str
    function: str
    cat: str
    head: Entry
    dep: Entry
    content: Entry
    promoted: Entry
    path: frozenset[str]
    link: frozenset[str]
    locator: Locator
    start: int


@dataclass(frozen=True, slots=True)
class SpanContext(Context):
    """For FN2 and TAG2: also where the constituent ends, and its immediate functions."""

    end: int
    has: frozenset[str]
