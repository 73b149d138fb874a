"""What applying a rule costs."""

from __future__ import annotations

import math
from typing import Final

from mypy_extensions import i64

from rhframe.prules.rules import describe
from rhframe.prules.semantics import Semantics
from rhframe.prules.senses import Sense
from rhframe.prules.states import APPEND, PREPEND, PUSH, Configuration
from rhframe.prules.table import BIAS, FeatureSink, WeightTable
from rhframe.shallow.lattice import COST_UNIT

# The cost of an action that the state does not allow.
BARRED: Final = 1 << 20

# log(1 + exp(-x)) for each difference x, until it rounds to zero.
_SOFTENING: Final = bytes(
    [round(COST_UNIT * math.log1p(math.exp(-step / COST_UNIT))) for step in range(4 * COST_UNIT)]
)


def semantic_cost(state: Configuration, action: i64, semantics: Semantics) -> i64:
    """What the local preferences charge for an action."""
    if not state.allows(action):
        return BARRED
    if action == PUSH:
        return 0
    return semantics.local_cost(state.register if action == PREPEND else state.second(), state.top)


class Pricer(FeatureSink):
    """After `price`, it holds the cost of each action.

    A cost is the negative sum of a rule's weights, plus the semantic cost. It is then normalised to a
    negative log probability, in competition with a fourth outcome whose weights are zero: that the state
    is already wrong. All ways on from a bad state are therefore dear, and the search turns back.
    """

    def __init__(self, table: WeightTable, semantics: Semantics, semantic_features: bool) -> None:
        self.table = table
        self.semantics = semantics
        self.semantic_features = semantic_features
        self.push: i64 = 0
        self.prepend: i64 = 0
        self.append: i64 = 0

    def take(self, key: i64) -> None:
        at = self.table.find(key)
        if at >= 0:
            rows = self.table.rows
            self.push -= i64(rows[at + PUSH]) - BIAS
            self.prepend -= i64(rows[at + PREPEND]) - BIAS
            self.append -= i64(rows[at + APPEND]) - BIAS

    def price(self, state: Configuration, words: list[list[Sense]]) -> None:
        self.push = semantic_cost(state, PUSH, self.semantics)
        self.prepend = semantic_cost(state, PREPEND, self.semantics)
        self.append = semantic_cost(state, APPEND, self.semantics)
        describe(state, words, self.semantic_features, self)
        # A* needs positive costs, so even a sure step pays one unit.
        floor = _either(_either(self.push, self.prepend), _either(self.append, 0)) - 1
        self.push -= floor
        self.prepend -= floor
        self.append -= floor


def _either(a: i64, b: i64) -> i64:
    """The cost of two outcomes taken together."""
    low, gap = (a, b - a) if a < b else (b, a - b)
    return low - i64(_SOFTENING[gap]) if gap < len(_SOFTENING) else low
