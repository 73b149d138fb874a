"""Which kinds of coordination a span can hold, and where a list bars appositives."""

from __future__ import annotations

from typing import Final

from rhframe.locator.locator import Locator, Span

_VERBS: Final = frozenset(["FV", "IV", "GV", "PV", "TO"])
_PHRASES: Final = frozenset(["P", "AP", "ADV", "NEG", "SUB"])
# A run with fewer commas is as often a phrase with its appositive as a list.
_LIST_COMMAS: Final = 3


def coordination(locator: Locator) -> None:
    """Mark each span that ends in a conjunction with what the chunks after it allow.

    A conjunct may hold a conjunction of its own, so what a span allows, all earlier ones allow too.
    """
    at = locator.position_of
    last_verb = last_finite = last_phrase = -1
    for chunk in locator.lattice.chunks:
        if chunk.cat in _VERBS:
            last_verb = at[chunk.start]
            if chunk.cat == "FV":
                last_finite = last_verb
        elif chunk.cat in _PHRASES:
            last_phrase = at[chunk.start]
    nouns = phrases = verbs = clauses = 0
    for chunk in locator.lattice.chunks:
        start, end = at[chunk.start], at[chunk.end]
        if chunk.cat == "CONJ" or (chunk.cat == "NEG" and locator.marked(start, "comma")):
            locator.mark(end, "after-conjunction")
            nouns = start
            phrases = start if last_phrase >= end else phrases
            verbs = start if last_verb >= end else verbs
            clauses = start if last_finite > end else clauses
        elif locator.punctuation[start]:
            verbs = start if chunk.cat in _VERBS else verbs
            clauses = start if last_finite > start and locator.marked(start, "semicolon") else clauses
    locator.mark_before(nouns, "joins-nouns")
    locator.mark_before(phrases, "joins-phrases")
    locator.mark_before(verbs, "joins-verbs")
    locator.mark_before(clauses, "joins-clauses")


def lists(locator: Locator) -> None:
    """Mark the commas of a run of noun and prepositional phrases that ends in a conjunction.

    `in-list` bars appositives in a long run, and `in-series` tells the rules of any run.
    """
    items: list[Span] = []
    barred: list[Span] = []
    previous: Span | None = None
    for chunk in locator.chunks:
        if chunk.cat == "CONJ":
            for item in items:
                locator.mark(item.start, "in-series")
            if len(barred) >= _LIST_COMMAS and len(barred) == len(items):
                for item in barred:
                    locator.mark(item.start, "in-list")
        if (chunk.cat != "NP" and chunk.cat != "P") or locator.marked(chunk.start, "semicolon"):
            items.clear()
            barred.clear()
        elif (
            previous is not None
            and chunk.cat == "NP" == previous.cat
            and locator.marked(chunk.start, "comma")
        ):
            items.append(chunk)
            if not _describes(previous, chunk):
                barred.append(chunk)
        previous = chunk


def _describes(first: Span, second: Span) -> bool:
    """Whether two items are a name and a description or an age, which may be apposed even in a list."""
    one, other = first.entry.features, second.entry.features
    return ("proper" in one) != ("proper" in other) or ("place" in one and "place" in other)
