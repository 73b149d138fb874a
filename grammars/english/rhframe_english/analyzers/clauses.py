"""For `rules` scoring: what the chunks to each side say about where clauses begin and end."""

from __future__ import annotations

from typing import Final

from rhframe.locator.locator import Locator

_AHEAD: Final = {
    **dict.fromkeys(("IV", "GV", "PV", "TO"), "before-nonfinite"),
    **dict.fromkeys(("SUB", "WHNP", "WHADV"), "before-subordinator"),
    "FV": "before-finite",
    "NP": "before-noun",
    "P": "before-preposition",
    "AP": "before-adjective",
    "CONJ": "before-conjunction",
}
_ADVERBS: Final = frozenset({"ADV", "NEG"})


def next_chunks(locator: Locator) -> None:
    """Mark each gap with the kind of chunk that comes next, looking past adverbs."""
    ahead = ""
    for chunk in reversed(locator.chunks):
        if chunk.cat not in _ADVERBS or locator.marked(chunk.end, "pause"):
            ahead = _AHEAD.get(chunk.cat, "")
        if ahead:
            locator.mark(chunk.start, ahead)


def subjects(locator: Locator) -> None:
    """Mark each noun phrase from which only prepositional phrases and adverbs lead to a finite verb."""
    # What the chunk to the left would have to be for the run to go on.
    wanted = ""
    for chunk in reversed(locator.chunks):
        if chunk.cat == "FV":
            wanted = "NP"
        elif chunk.cat == wanted and not locator.marked(chunk.end, "pause"):
            if wanted == "NP":
                locator.mark(chunk.start, "before-subject")
            wanted = "P" if wanted == "NP" else "NP"
        elif chunk.cat not in _ADVERBS:
            wanted = ""


def finite_verbs(locator: Locator) -> None:
    """Mark the gaps up to the first finite verb."""
    first = next((chunk.start for chunk in locator.chunks if chunk.cat == "FV"), len(locator.words))
    locator.mark_before(first + 1, "no-finite-yet")


def paired_marks(locator: Locator) -> None:
    """Mark the gaps within a quotation, and the comma that opens an insertion that a finite verb follows."""
    quoted = False
    for position, punctuation in enumerate(locator.punctuation):
        if punctuation and locator.marked(position, "close-quote"):
            quoted = False
        if quoted:
            locator.mark(position, "quoted")
        if punctuation and locator.marked(position, "open-quote"):
            quoted = True
        if punctuation and locator.marked(position, "comma"):
            closing = locator.comma_right[position]
            if closing >= 0 and locator.marked(closing, "before-finite"):
                locator.mark(position, "opens-insertion")
