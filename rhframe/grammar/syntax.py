"""What a language gives the overlay."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from rhframe.locator.locator import Locator
from rhframe.shallow.lattice import Entry, JoinLabels

# Gets the locator, the position where the path began, and the position of the arc.
Pretest = Callable[[Locator, int, int], bool]


def _no_demands(entry: Entry) -> tuple[str, str]:
    return "", ""


@dataclass(frozen=True)
class Syntax:
    """A folder of `.net` files, and the code and names that go with them."""

    folder: Path
    # The labels of the join costs. A shallow parser that gives none needs only these two.
    joins: JoinLabels = field(default_factory=lambda: JoinLabels(("", "?"), ("", "?")))
    # For a word that heads a phrase, the feature of a head that expects
    # such a phrase, and the feature of one that strongly prefers it. Either may be empty.
    demands: Callable[[Entry], tuple[str, str]] = _no_demands
    pretests: Mapping[str, Pretest] = field(default_factory=dict)
    # The network of a whole sentence, and the test label of the phrases that may stand as fragments.
    top: str = "ROOT"
    fragment: str = "FRAGMENTS"
    # The function that the Coordinate block judges, and the categories that the Subcat block does.
    conjunct: str = "CONJUNCT"
    subcategorised: frozenset[str] = frozenset()
    # Functions whose phrase is set off by a pair of marks, both of which belong to its parent.
    set_off: frozenset[str] = frozenset()
