"""Reads the phrase that a user wants, and finds it in a sentence."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from rhframe.base.errors import InputError, suggestion
from rhframe.corrections.labels import Labels
from rhframe.corrections.spelling import edges, occurrences
from rhframe.trees.results import Token
from rhframe.trees.treebank import Bracket

# As in a corrections file, "NP: ate [a soup]", and as `rh review` quotes a phrase, "[NP a soup]".
_BEFORE = re.compile(r"\s*(?:phrase\s+)?([A-Z]+)\s*:\s*(.*\[.*)", re.DOTALL)
_INSIDE = re.compile(r"\s*\[\s*([A-Z]+)\s+(.*)", re.DOTALL)
_SHORTENED = re.compile(r"\s*\[(.+) … (.+)\]\s*", re.DOTALL)


def find_want(want: str, tokens: Sequence[Token], labels: Labels) -> Bracket | None:
    """The wanted phrase in tokens, or None if this sentence does not have its words."""
    words = [token.text for token in tokens]
    sentence = " ".join(words)
    gaps = {offset: index for index, offset in enumerate(edges(words))}
    for label, marked in _meanings(want, labels):
        spans = occurrences(sentence, marked) or _shortened(sentence, marked)
        found = [(label, gaps[start], gaps[end]) for start, end in spans if start in gaps and end in gaps]
        if len(found) > 1:
            raise InputError(
                f"{want[:80]!r} occurs {len(found)} times in the sentence. "
                f"Add a neighbouring word outside the brackets, as in: ate [a soup]"
            )
        if found:
            return found[0]
    return None


def _meanings(want: str, labels: Labels) -> Iterator[tuple[str, str]]:
    """Each label and marked words that it can stand for. A word of the sentence may look like a label."""
    known = sorted([*labels.penn, *labels.categories])
    yield "", want
    if (inside := _INSIDE.fullmatch(want)) and inside[1] in known:
        yield inside[1], "[" + inside[2]
    if before := _BEFORE.fullmatch(want):
        if before[1] not in known:
            hint = suggestion(before[1], known) or f" There are: {', '.join(known)}."
            raise InputError(f"{before[1][:40]!r} is no Penn label or category.{hint}")
        yield before[1], before[2]


def _shortened(sentence: str, marked: str) -> list[tuple[int, int]]:
    """The spans of "[first words … last words]"."""
    parts = _SHORTENED.fullmatch(marked)
    if parts is None:
        return []
    firsts, lasts = (occurrences(sentence, f"[{part}]") for part in parts.groups())
    return [(start, end) for start, gap in firsts for resumed, end in lasts if gap <= resumed]
