"""Steers the search towards or away from given brackets: for training, corrections and explanations."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Final

from mypy_extensions import i64

from rhframe.grammar.networks import Arc, Network
from rhframe.locator.locator import Locator
from rhframe.overlay.states import State

# What a bracket is worth when it must outrank every rule and weight.
DECISIVE: Final = 1 << 42
# In front of a label, it asks for a category of the grammar rather than a Penn bracket.
CATEGORY: Final = "cat:"


class Guide:
    """Brackets are (Penn label, first token, token after the last). An empty label stands for any.

    A wanted bracket earns `hit`. A bracket that crosses a wanted one earns `miss`, and so does every
    other bracket if the wanted ones are the `whole` tree. Barred ones count only after `obey`.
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
        # Set by `obey`: the labels of the phrases that the chunker saw inside chunks, by span.
        self.inner: dict[int, list[str]] | None = None
        self.inner_price: i64 = 0

    def obey(self, locator: Locator, inner_price: int) -> None:
        """Take the brackets as a user's demands, each met once. A label may be a category.

        One that lies inside a chunk is met too, since it can be added there afterwards. It costs
        `inner_price` unless the chunker saw it.
        """
        self.inner = self._by_span(locator.lattice.inner, locator)
        self.inner_price = inner_price

    def _by_span(self, brackets: Iterable[tuple[str, int, int]], locator: Locator) -> dict[int, list[str]]:
        found: dict[int, list[str]] = {}
        at = locator.position_of
        for label, start, end in brackets:
            found.setdefault(at[start] * self.stride + at[end], []).append(_scored(label))
        return found

    def step(self, path: State, arc: Arc, child: State) -> i64:
        """What an attachment adds to the rank of a path.

        Under demands, a path is paid in advance for its own bracket, and pays that back when it grows or is
        attached. Otherwise one with an only child, which has earned it already, would prune its rivals.
        """
        total = self.gain(arc, child)
        if self.inner is None:
            return total
        only = path.end == path.start
        span = path.start * self.stride + child.end
        if span in self.wanted or span in self.barred:
            below = _names(arc, child) + _names_below(child) if only else []
            total += self._advance(arc.parent, span, only, below)
        return total - self._advanced(path) - self._advanced(child)

    def _advanced(self, state: State) -> i64:
        span, arc = state.start * self.stride + state.end, state.arc
        if arc is None or (span not in self.wanted and span not in self.barred):
            return 0
        return self._advance(arc.parent, span, state.only, _names_below(state))

    def _advance(self, network: Network, span: int, only: bool, below: list[str]) -> i64:
        names = [_scored(network.penn), ""] if network.penn and not (only and network.collapses) else []
        names.append(CATEGORY + network.cat)
        return self._earned(names, below, self.wanted.get(span), self.barred.get(span))

    def gain(self, arc: Arc, child: State) -> i64:
        """What the brackets of a constituent earn."""
        span = child.start * self.stride + child.end
        wanted, inner = self.wanted.get(span), self.inner
        if inner is not None:
            return self._obedience(arc, child, wanted, self.barred.get(span)) + self._inside(child, inner)
        total: i64 = 0
        labels = arc.brackets(child.only)
        for label in labels:
            if wanted is not None and _scored(label) in wanted:
                total += self.hit
            elif self.whole or self._crosses(child.start, child.end):
                total += self.miss
        if labels and wanted is not None and "" in wanted and "" not in _names_below(child):
            total += self.hit
        return total

    def _obedience(self, arc: Arc, child: State, wanted: list[str] | None, barred: list[str] | None) -> i64:
        if wanted is None and barred is None:
            count = len(arc.brackets(child.only)) if self.whole else 0
            return self.miss * (1 if count == 0 and self._crosses(child.start, child.end) else count)
        return self._earned(_names(arc, child), _names_below(child), wanted, barred)

    def _earned(
        self, names: list[str], met: list[str], wanted: list[str] | None, barred: list[str] | None
    ) -> i64:
        total: i64 = 0
        for name in names:
            if barred is not None and name in barred:
                total += self.miss
            elif wanted is not None and met.count(name) < min(wanted.count(name), 2 if self.whole else 1):
                total += self.hit
            elif self.whole and name != "" and not name.startswith(CATEGORY):
                total += self.miss
            met.append(name)
        return total

    def _inside(self, child: State, inner: dict[int, list[str]]) -> i64:
        total: i64 = 0
        if child.chunk is None or child.only:
            return total
        start: int = child.start
        end: int = child.end
        for a, b in self.spans:
            if start <= a and b <= end and b - a < end - start:
                span = a * self.stride + b
                for label in self.wanted[span]:
                    seen = span in inner and (label == "" or label in inner[span])
                    total += self.hit if seen else self.hit - self.inner_price
        return total

    def _crosses(self, start: int, end: int) -> bool:
        return any(a < start < b < end or start < a < end < b for a, b in self.spans)


def _scored(label: str) -> str:
    return "ADVP" if label == "PRT" else label


def _names(arc: Arc, child: State) -> list[str]:
    """All the labels that a constituent answers to."""
    names = [_scored(label) for label in arc.brackets(child.only)]
    if names:
        names.append("")
    names.append(CATEGORY + arc.child.cat)
    return names


def _names_below(state: State) -> list[str]:
    """The labels of a constituent's chain of only children, which lie over the same words."""
    names: list[str] = []
    while state.only and state.arc is not None and state.child is not None:
        names += _names(state.arc, state.child)
        state = state.child
    return names
