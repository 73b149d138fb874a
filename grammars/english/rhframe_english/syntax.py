"""The English networks, with the code and the names that go with them."""

from __future__ import annotations

from pathlib import Path
from typing import Final

from rhframe.grammar.syntax import Syntax
from rhframe.locator.locator import Locator
from rhframe.shallow.lattice import Entry
from rhframe_english.joins import JOINS
from rhframe_english.valence import demands

_CLOSING_TAG: Final = "-RRB-"


def closing_bracket_ahead(locator: Locator, start: int, position: int) -> bool:
    """Whether a bracket that opens here can be closed."""
    words: list[Entry] = locator.words
    return any(words[index].tag == _CLOSING_TAG for index in range(position + 1, len(words)))


def before_adjective(locator: Locator, start: int, position: int) -> bool:
    """Whether the word after the one here is an adjective."""
    words: list[Entry] = locator.words
    return position + 1 < len(words) and words[position + 1].tag == "JJ"


def load() -> Syntax:
    """The syntax of English."""
    return Syntax(
        folder=Path(__file__).parent / "networks",
        joins=JOINS,
        demands=demands,
        pretests={"closing-bracket-ahead": closing_bracket_ahead, "before-adjective": before_adjective},
        subcategorised=frozenset(
            {"PP", "PPC", "PRT", "SBAR", "SBARC", "SBARW", "S", "SC", "VPINF", "VPINFC", "VPING"}
        ),
        set_off=frozenset({"APPS", "NMOD"}),
    )
