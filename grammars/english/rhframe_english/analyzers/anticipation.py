"""For `rules` scoring: words that announce a later phrase, which a rule about that phrase cannot see."""

from __future__ import annotations

from typing import Final

from rhframe.locator.locator import Locator

_COPULAS: Final = frozenset({"be", "seem", "become", "remain", "appear"})
_VERBS: Final = frozenset({"FV", "IV", "GV", "PV"})
_DEGREES: Final = {
    **dict.fromkeys(("so", "such"), "after-so"),
    **dict.fromkeys(("too", "enough"), "after-too"),
    **dict.fromkeys(("more", "less", "fewer", "other", "rather"), "after-comparative"),
}


def expletives(locator: Locator) -> None:
    """Mark the gaps from "it is" to the next finite verb: the real subject may start there."""
    after_it = after_copula = False
    for chunk in locator.chunks:
        if after_copula:
            locator.mark(chunk.start, "it-is")
        if chunk.cat == "NP":
            after_it = chunk.entry.word == "it"
        elif chunk.cat in _VERBS and after_it and chunk.entry.lemma in _COPULAS:
            after_copula, after_it = True, False
        elif chunk.cat == "FV":
            after_copula = False


def degree_words(locator: Locator) -> None:
    """Mark the gaps after "so", "too" or a comparative, up to the next finite verb or punctuation."""
    mark = ""
    for position, word in enumerate(locator.words):
        if mark and (locator.punctuation[position] or "finite" in word.features):
            mark = ""
        if mark:
            locator.mark(position, mark)
        mark = "after-comparative" if "comparative" in word.features else _DEGREES.get(word.word, mark)
