"""From a network's scores to costs, in numpy: the reference for the C kernel, and what runs without it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rhframe.shallow.lattice import COST_UNIT, REACH
from rhframe.shallow.network import Scores
from rhframe.shallow.pointers import KEY_SIZE, LARGEST_KEY, Pointing

# A row for each token.
Costs = NDArray[np.uint8]

# exp(-cost) in parts of 2**16, and the totals at which the logarithm of a sum of these steps up by one.
ODDS: Final = np.rint(65536 * np.exp(-np.arange(256) / COST_UNIT)).astype(np.int32)
LOG_STEPS: Final = np.rint(65536 * np.exp((np.arange(80) + 0.5) / COST_UNIT)).astype(np.int32)
# In an example, the cost of a label that is ruled out. A head in which all have it has no label.
NEVER: Final = 255


class Labelled(NamedTuple):
    """A sentence to learn from, with a cost for every label of every word, laid out as an encoder's heads."""

    words: list[str]
    costs: Costs


def probabilities(costs: Costs) -> NDArray[np.float32]:
    """For one head's costs, along the last axis. Where there is no label, all are zero."""
    odds = np.append(np.exp(-np.arange(NEVER) / COST_UNIT), 0).astype(np.float32).take(costs)
    odds /= odds.sum(-1, keepdims=True).clip(1e-9)
    return odds


def relative_costs(scores: NDArray[Any]) -> Costs:
    """For one head's scores, how much dearer each label is than the token's best, up to 255."""
    costs: Costs = np.minimum(scores.max(axis=1, keepdims=True) - scores, 255).astype(np.uint8)
    return costs


def absolute_costs(scores: Scores) -> Costs:
    """For one head's scores, each label's negative log probability, up to 255."""
    costs = relative_costs(scores)
    best = LOG_STEPS.searchsorted(ODDS[costs].sum(axis=1, keepdims=True))
    return np.asarray(np.minimum(costs + best, 255), np.uint8)


def write_extents(by_distance: Costs, extents: Costs, place: int) -> None:
    """Puts a pointer's costs where `Lattice.extents` has them, as they are and for "this far or further"."""
    extents[:, place : place + REACH] = by_distance
    further = np.minimum.accumulate(by_distance[:, ::-1], axis=1)[:, ::-1]
    extents[:, place + 2 * REACH : place + 3 * REACH] = further


class NumpyCosts:
    """Each method reads one head's `columns` of the scores, and writes into `costs` from column `place`."""

    def labels(self, scores: Scores, columns: slice, costs: Costs, place: int, absolute: bool) -> None:
        head = scores[:, columns]
        costs[:, place : place + head.shape[1]] = absolute_costs(head) if absolute else relative_costs(head)

    def pointer(
        self, scores: Scores, columns: slice, costs: Costs, place: int, lengths: Sequence[int], step: int
    ) -> None:
        """`step` is 1 if it points forward, and -1 if backward."""
        outputs = scores[:, columns].T.astype(np.float32, order="C")
        outputs[: 2 * KEY_SIZE].clip(-LARGEST_KEY, LARGEST_KEY, out=outputs[: 2 * KEY_SIZE])
        write_extents(relative_costs(Pointing(outputs, lengths, step, COST_UNIT).scores.T), costs, place)
