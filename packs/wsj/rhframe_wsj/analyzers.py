"""The locator analyzer of the wsj pack."""

from __future__ import annotations

from rhframe.locator.locator import Locator

_STEPS = frozenset({"to", "from", "by"})
_AMOUNTS = frozenset({"number", "money", "percent", "measure"})


def price_moves(locator: Locator) -> None:
    """Mark with `price-move` each "to", "from" or "by" that gives an amount after a verb such as "rise"."""
    moving = False
    chunks = locator.chunks
    for index, chunk in enumerate(chunks[:-1]):
        if "verb" in chunk.entry.features and chunk.cat != "P":
            moving = "scalar" in chunk.entry.features
        elif moving and chunk.cat == "P" and chunk.entry.word in _STEPS:
            amount = chunks[index + 1]
            if any(word.features & _AMOUNTS for word in locator.words[amount.start : amount.end]):
                locator.mark(chunk.start, "price-move")
