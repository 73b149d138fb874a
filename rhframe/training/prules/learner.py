"""The single-layer network that learns a table's weights."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from rhframe.prules.model import rows_of
from rhframe.prules.table import BIAS, KEY_BITS, WeightTable
from rhframe.shallow.lattice import COST_UNIT
from rhframe.training.prules.examples import Examples

_BATCH = 256
_CHECK_SHIFT = KEY_BITS - 8
# The squared error that a new feature starts with, which keeps its first steps small, and a trained one.
_NEW = 1.0
_TRAINED = 8.0


class Learner:
    """The paper's rule, a change of rate times bonus times feature, with the error in probability as bonus.

    Each feature's rate falls as its errors add up (AdaGrad). With `astray` there is one more outcome than
    the table has columns, and the table holds the others' weights relative to that one's.
    """

    def __init__(self, table: WeightTable, rate: float, astray: bool) -> None:
        self._bits, self._width, self._rate, self._astray = table.bits, table.width, rate, astray
        self._rows = rows_of(table).copy()
        self._used = (self._rows[:, 1:] != BIAS).any(axis=1)
        # The last row stands for all features that have none, and stays zero.
        self._weights = np.zeros((len(self._rows) + 1, table.width + astray), np.float32)
        self._weights[:-1, : table.width] = (self._rows[:, 1:].astype(np.float32) - BIAS) / COST_UNIT
        self._errors = np.where(np.append(self._used, False), _TRAINED, _NEW).astype(np.float32)
        self._changed = np.zeros(len(self._weights), bool)

    def admit(self, examples: Examples, least: int) -> None:
        """Give the free rows to the features that occur at least so often, the commonest first."""
        keys, counts = np.unique(np.asarray(examples.keys), return_counts=True)
        keys, counts = keys[counts >= least], counts[counts >= least]
        keys = keys[np.argsort(-counts, kind="stable")]
        places, first = np.unique(keys & (len(self._rows) - 1), return_index=True)
        free = ~self._used[places]
        self._rows[places[free], 0] = keys[first[free]] >> _CHECK_SHIFT
        self._used[places] = True

    def learn(self, examples: Examples, epochs: int = 1, bonus: float = 1.0) -> None:
        """Move towards the examples' outcomes, or with a negative `bonus` away from them."""
        outcomes = np.asarray(examples.outcomes)
        if not len(outcomes):
            return
        keys = np.asarray(examples.keys).reshape(len(outcomes), -1)
        fixed = np.zeros((len(outcomes), self._weights.shape[1]), np.float32)
        if examples.costs:
            fixed[:, : self._width] = np.asarray(examples.costs).reshape(len(outcomes), -1) / -COST_UNIT
        places = np.concatenate([self._places(part) for part in np.array_split(keys, len(keys) // 4096 + 1)])
        self._changed[places] = True
        random = np.random.default_rng(0)
        for epoch in range(epochs):
            order = random.permutation(len(outcomes))
            for start in range(0, len(order), _BATCH):
                batch = order[start : start + _BATCH]
                rate = self._rate * bonus * (1 - (epoch + start / len(order)) / epochs)
                self._step(places[batch].astype(np.intp), fixed[batch], outcomes[batch], rate)

    def _places(self, keys: NDArray[np.int32]) -> NDArray[np.int32]:
        places = keys & (len(self._rows) - 1)
        known = self._used[places] & (self._rows[places, 0] == keys >> _CHECK_SHIFT)
        return np.where(known, places, len(self._rows))

    def _step(
        self, places: NDArray[np.intp], fixed: NDArray[np.float32], outcomes: NDArray[np.int32], rate: float
    ) -> None:
        scores = self._weights.take(places.T, axis=0).sum(axis=0) + fixed
        errors = -np.exp(scores - scores.max(axis=1, keepdims=True))
        errors /= -errors.sum(axis=1, keepdims=True)
        errors[np.arange(len(outcomes)), outcomes] += 1
        squares = np.square(errors).sum(axis=1)
        # Most examples are soon right beyond doubt, and would change nothing.
        open_ = squares > 1e-4
        places, errors, squares = places[open_], errors[open_], squares[open_]
        flat = places.ravel()
        np.add.at(self._errors, flat, squares.repeat(places.shape[1]))
        rates = np.float32(rate) / np.sqrt(self._errors.take(places))
        cells = flat * self._weights.shape[1]
        for column, error in enumerate(errors.T):
            np.add.at(self._weights.ravel(), cells + column, (rates * error[:, None]).ravel())
        self._weights[-1] = 0

    def table(self, least: int = 1) -> WeightTable:
        """The weights as they stand. A feature is dropped unless some weight has `least` units."""
        places = np.flatnonzero(self._changed[:-1])
        weights = self._weights[places]
        if self._astray:
            weights = weights[:, :-1] - weights[:, -1:]
        units = np.rint(weights * COST_UNIT).clip(-BIAS, BIAS - 1)
        units[np.abs(units).max(axis=1, initial=0) < least] = 0
        self._rows[places, 1:] = units + BIAS
        self._changed[:] = False
        return WeightTable(self._bits, self._width, self._rows.tobytes())
