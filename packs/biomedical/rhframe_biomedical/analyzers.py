"""The locator analyzer of the biomedical pack."""

from __future__ import annotations

from rhframe.locator.locator import Locator

_POINTERS = frozenset({"reference", "citation"})


def citations(locator: Locator) -> None:
    """Mark with `citation` each bracket that opens a numbered citation or points to a figure or a table."""
    words = locator.words
    for chunk in locator.chunks:
        if chunk.cat == "OPEN" and chunk.end < len(words):
            first = words[chunk.end]
            if (chunk.entry.word == "[" and first.tag == "CD") or first.features & _POINTERS:
                locator.mark(chunk.start, "citation")
