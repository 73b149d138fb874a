"""Heads that compete for an attachment, and the verbs that lie ahead."""

from __future__ import annotations

from typing import Final

from rhframe.locator.locator import Locator, Span
from rhframe_english.valence import demands

_VERBS: Final = frozenset(["FV", "IV", "GV", "PV"])
_DEPENDENTS: Final = frozenset(["P", "SUB", "PRT"])
# Further back than this many heads, a rival is no longer a likely place to attach.
_REACH: Final = 4


def competing_heads(locator: Locator) -> None:
    """For each preposition, particle and subordinator, find the nearest head to the left that expects it."""
    heads: list[Span] = []
    for chunk in locator.chunks:
        if chunk.cat in _DEPENDENTS:
            expected = demands(chunk.entry)[0]
            for index in range(len(heads) - 1, max(-1, len(heads) - 1 - _REACH), -1):
                if expected in heads[index].entry.features:
                    locator.rival[chunk.start] = heads[index].head
                    break
        elif chunk.cat in _VERBS:
            heads.append(chunk)
            locator.mark(chunk.end, "after-verb")
        elif chunk.cat == "NP":
            heads.append(chunk)
            locator.mark(chunk.end, "after-noun")
        elif chunk.cat == "AP":
            heads.append(chunk)


def verbs_ahead(locator: Locator) -> None:
    """Mark the gaps that a finite verb follows in some reading, and those that a reporting verb does."""
    finite = reporting = -1
    for chunk in locator.lattice.chunks:
        if chunk.cat in _VERBS:
            position = locator.position_of[chunk.start]
            if chunk.cat == "FV":
                finite = position
            features = chunk.entry.features
            if "takes:quote" in features or "takes:that" in features or "communication" in features:
                reporting = position
    locator.mark_before(finite + 1, "finite-ahead")
    locator.mark_before(reporting + 1, "reporting-ahead")
