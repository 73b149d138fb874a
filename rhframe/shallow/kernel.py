"""Chooses what does the network's arithmetic: a path of the C kernel, or numpy. All give the same bytes."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Final

import numpy as np

from rhframe.base.errors import SetupError
from rhframe.shallow.costs import LOG_STEPS, ODDS, Costs, NumpyCosts
from rhframe.shallow.model import Format1Model, Model
from rhframe.shallow.network import SIGMOID, TANH, Dropout, Format1Network, NumpyNetwork, Scores, Vectors
from rhframe.shallow.pointers import DISTANCE_CLASSES

NUMPY: Final = "numpy"
VARIABLE: Final = "RH_KERNEL"
_LOGS: Final = np.concatenate([ODDS, LOG_STEPS])

try:
    from rhframe.shallow import _kernel

    # Those that this processor can run, fastest first.
    PATHS = (*_kernel.paths(), NUMPY)
except ImportError:
    PATHS = (NUMPY,)


def chosen_path() -> str:
    """The fastest path, unless the environment names another."""
    path = os.environ.get(VARIABLE) or PATHS[0]
    if path not in PATHS:
        raise SetupError(f"{VARIABLE} is '{path}', but this machine runs only: {', '.join(PATHS)}. Unset it.")
    return path


class KernelNetwork:
    def __init__(self, model: Model, path: str) -> None:
        self._network = _kernel.load(path, model.layers, SIGMOID, TANH)
        self._outputs = len(model.layers[-1].products[0].biases)

    def scores(self, vectors: Vectors, lengths: Sequence[int]) -> Scores:
        scores = np.empty((len(vectors), self._outputs), np.int16)
        _kernel.scores(self._network, vectors, np.array(lengths, np.int32), scores)
        return scores


class KernelCosts(NumpyCosts):
    def __init__(self, path: str) -> None:
        self._path = path

    def labels(self, scores: Scores, columns: slice, costs: Costs, place: int, absolute: bool) -> None:
        count = columns.stop - columns.start
        _kernel.label_costs(
            self._path, scores, columns.start, count, costs, place, _LOGS if absolute else None
        )

    def pointer(
        self, scores: Scores, columns: slice, costs: Costs, place: int, lengths: Sequence[int], step: int
    ) -> None:
        sizes = np.array(lengths, np.int32)
        _kernel.pointer_costs(self._path, scores, columns.start, sizes, step, DISTANCE_CLASSES, costs, place)


def network_for(
    model: Model | Format1Model, path: str, dropout: Dropout | None = None
) -> KernelNetwork | NumpyNetwork | Format1Network:
    """Only numpy can drop outputs."""
    if isinstance(model, Format1Model):
        return Format1Network(model, dropout)
    return NumpyNetwork(model, dropout) if dropout or path == NUMPY else KernelNetwork(model, path)


def costs_for(path: str) -> NumpyCosts:
    return NumpyCosts() if path == NUMPY else KernelCosts(path)
