"""Steers the search towards or away from given brackets: for training, corrections and explanations."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Final

from mypy_extensions import i64

from rhframe.locator.locator import Locator
from rhframe.overlay.networks import Arc
from rhframe.overlay.states import State

# What a bracket is worth when it must outrank every rule and weight.
DECISIVE: Final = 1 << 42


class Guide:
    """Brackets are (Penn label, first token, token after the last). An empty label stands for any.

    A wanted bracket earns `hit`. A bracket that is barred or crosses a wanted one earns `miss`, and
    so does every other bracket if the wanted ones are the `whole` tree.
    """

    def __init__(
        self,
        locator: Locator,
        wanted: Iterable[tuple[str, int, int]],
        barred: Iterable[tuple[str, int, int]] = (),
        whole: bool = False,
        hit: int = DECISIVE,
        miss: int = -DECISIVE,
    ) -> None:
        self.stride: i64 = len(locator.words) + 1
        self.wanted = self._by_span(wanted, locator)
        self.barred = self._by_span(barred, locator)
        self.spans = [divmod(span, self.stride) for span in self.wanted]
        self.whole = whole
        self.hit: i64 = hit
        self.miss: i64 = miss
        # What a verdict adds, so that rules choose among trees with the same brackets.
        self.per_verdict: i64 = 0

    def _by_span(self, brackets: Iterable[tuple[str, int, int]], locator: Locator) -> dict[int, list[str]]:
        found: dict[int, list[str]] = {}
        at = locator.position_of
        for label, start, end in brackets:
            found.setdefault(at[start] * self.stride + at[end], []).append(_scored(label))
        return found

    def gain(self, arc: Arc, child: State) -> i64:
        """What the brackets of a constituent earn."""
        span = child.start * self.stride + child.end
        wanted, barred = self.wanted.get(span), self.barred.get(span)
        total: i64 = 0
        labels = arc.brackets(child.only)
        for label in labels:
            label = _scored(label)
            if barred is not None and (label in barred or "" in barred):
                total += self.miss
            elif wanted is not None and label in wanted:
                total += self.hit
            elif self.whole or self._crosses(child.start, child.end):
                total += self.miss
        if labels and wanted is not None and "" in wanted and not _bracketed(child):
            total += self.hit
        return total

    def _crosses(self, start: int, end: int) -> bool:
        return any(a < start < b < end or start < a < end < b for a, b in self.spans)


def _scored(label: str) -> str:
    return "ADVP" if label == "PRT" else label


def _bracketed(state: State) -> bool:
    """Whether a constituent's only child already has a bracket over the same words."""
    while state.only and state.arc is not None and state.child is not None:
        if state.arc.brackets(state.child.only):
            return True
        state = state.child
    return False
