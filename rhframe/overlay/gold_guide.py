"""Scores a search by gold brackets, for training and evaluation."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from mypy_extensions import i64

from rhframe.grammar.networks import Arc
from rhframe.locator.locator import Locator
from rhframe.overlay.guide import DECISIVE, Guide
from rhframe.overlay.states import State
from rhframe.trees.treebank import Bracket


class GoldGuide(Guide):
    """A gold bracket earns `hit` and a wrong one `miss`. With the signs reversed, the search seeks errors."""

    def __init__(
        self,
        locator: Locator,
        scored_as: Mapping[str, str],
        wanted: Iterable[Bracket],
        whole: bool = False,
        hit: int = DECISIVE,
        miss: int = -DECISIVE,
    ) -> None:
        super().__init__(locator, scored_as, wanted, whole)
        self.hit: i64 = hit
        self.miss: i64 = miss

    def step(self, path: State, arc: Arc, child: State) -> i64:
        """What the brackets of a constituent earn."""
        wanted = self.wanted.get(child.start * self.stride + child.end)
        total: i64 = 0
        labels = arc.brackets(child.only)
        for label in labels:
            if wanted is not None and self.scored(label) in wanted:
                total += self.hit
            elif self.whole or self.crosses(child.start, child.end):
                total += self.miss
        if labels and wanted is not None and "" in wanted and "" not in self.names_below(child):
            total += self.hit
        return total
