"""Makes a search obey a user's brackets, for corrections and explanations."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from mypy_extensions import i64

from rhframe.grammar.networks import Arc, Network
from rhframe.locator.locator import Locator
from rhframe.overlay.guide import CATEGORY, DECISIVE, FUNCTION, Guide
from rhframe.overlay.states import State
from rhframe.trees.treebank import Bracket


class ConstraintGuide(Guide):
    """Each wanted bracket is met once, and no barred one is built. A label may be a category.

    One that lies inside a chunk is met too, since it can be added there afterwards. It costs
    `inner_price` unless the chunker saw it. A function is never met there.
    """

    def __init__(
        self,
        locator: Locator,
        scored_as: Mapping[str, str],
        wanted: Iterable[Bracket],
        barred: Iterable[Bracket],
        whole: bool,
        inner_price: int,
    ) -> None:
        super().__init__(locator, scored_as, wanted, whole)
        self.barred = self.by_span(barred, locator)
        # The phrases that the chunker saw inside chunks.
        self.inner = self.by_span(locator.lattice.inner, locator)
        self.inner_price: i64 = inner_price

    def step(self, path: State, arc: Arc, child: State) -> i64:
        """A path is paid in advance for its own bracket, and pays that back when it grows or is attached.

        Otherwise one with an only child, which has earned it already, would prune its rivals.
        """
        total = self._attached(arc, child) + self._inside(child)
        only = path.end == path.start
        span = path.start * self.stride + child.end
        if span in self.wanted or span in self.barred:
            below = self.names(arc, child) + self.names_below(child) if only else []
            total += self._advance(arc.parent, span, only, below)
        return total - self._advanced(path) - self._advanced(child)

    def _advanced(self, state: State) -> i64:
        span, arc = state.start * self.stride + state.end, state.arc
        if arc is None or (span not in self.wanted and span not in self.barred):
            return 0
        return self._advance(arc.parent, span, state.only, self.names_below(state))

    def _advance(self, network: Network, span: int, only: bool, below: list[str]) -> i64:
        names = [self.scored(network.penn), ""] if network.penn and not (only and network.collapses) else []
        names.append(CATEGORY + network.cat)
        return self._earned(names, below, span)

    def _attached(self, arc: Arc, child: State) -> i64:
        span = child.start * self.stride + child.end
        if span not in self.wanted and span not in self.barred:
            count = len(arc.brackets(child.only)) if self.whole else 0
            return -DECISIVE * (1 if count == 0 and self.crosses(child.start, child.end) else count)
        return self._earned(self.names(arc, child), self.names_below(child), span)

    def _earned(self, names: list[str], met: list[str], span: int) -> i64:
        wanted, barred = self.wanted.get(span), self.barred.get(span)
        total: i64 = 0
        for name in names:
            if barred is not None and name in barred:
                total -= DECISIVE
            elif wanted is not None and met.count(name) < min(wanted.count(name), 2 if self.whole else 1):
                total += DECISIVE
            elif self.whole and name != "" and not name.startswith(CATEGORY):
                total -= DECISIVE
            met.append(name)
        return total

    def _inside(self, child: State) -> i64:
        total: i64 = 0
        if child.chunk is None or child.only:
            return total
        start: int = child.start
        end: int = child.end
        for a, b in self.spans:
            if start <= a and b <= end and b - a < end - start:
                span = a * self.stride + b
                for label in self.wanted[span]:
                    if label.startswith(FUNCTION):
                        continue
                    seen = span in self.inner and (label == "" or label in self.inner[span])
                    total += DECISIVE if seen else DECISIVE - self.inner_price
        return total
