"""The chunker's layers in floating point, with their gradients."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from rhframe.shallow.model import LSTM, Floats, Indices
from rhframe.shallow.network import gather, time_steps, windows


def _padded(rows: Floats) -> Floats:
    return np.concatenate([rows, np.zeros((1, rows.shape[1]), np.float32)])


class Convolution:
    """One pass over a batch. `values` are the weights and the biases."""

    def __init__(
        self, values: Sequence[Floats], inputs: Floats, lengths: Sequence[int], dilation: int
    ) -> None:
        self._weights, self._inputs = values[0], inputs
        self._window = windows(lengths, [dilation])[dilation]
        self.outputs: Floats = np.maximum(gather(_padded(inputs), self._window) @ values[0] + values[1], 0)

    def backward(self, upstream: Floats) -> tuple[list[Floats], Floats]:
        """The gradients for the values, and that for the inputs."""
        errors = upstream * (self.outputs > 0)
        # A token feeds its right neighbour's left tap, so the mirrored window collects its errors.
        spread = gather(_padded(errors), self._window[:, ::-1])
        size = self._inputs.shape[1]
        by_tap = (self._inputs.T @ spread).reshape(size, 3, -1).transpose(1, 0, 2).reshape(3 * size, -1)
        back = spread @ self._weights.reshape(3, size, -1).transpose(1, 0, 2).reshape(size, -1).T
        return [by_tap, errors.sum(axis=0)], back


class _Direction:
    """Rows are kept in the order of the steps, so that each step is a slice."""

    def __init__(self, values: Sequence[Floats], inputs: Floats, steps: list[Indices]) -> None:
        self._weights, biases, self._own, own_biases = values
        order = np.concatenate(steps)
        self._back = np.argsort(order)
        self._order, self._inputs = order, inputs[order]
        ends = np.cumsum([len(step) for step in steps])
        self._steps = [slice(end - len(step), end) for step, end in zip(steps, ends, strict=True)]
        size = len(self._own)
        # A sigmoid is a tanh, halved before and after.
        half = np.repeat(np.array([0.5, 0.5, 1, 0.5], np.float32), size)
        self._gates = gates = (self._inputs @ self._weights + biases + own_biases) * half
        own = self._own * half
        # What each step starts from, and the tanh of the cells that it leaves.
        self._cells, self._last, self._squashed, outputs = np.zeros((4, len(order), size), np.float32)
        cells, last = self._cells, self._last
        for step in self._steps:
            count = step.stop - step.start
            self._cells[step], self._last[step] = cells[:count], last[:count]
            gates[step] = np.tanh(gates[step] + last[:count] @ own) * half + (1 - half)
            admit, keep, candidate, emit = gates[step].reshape(count, 4, size).swapaxes(0, 1)
            cells = keep * cells[:count] + admit * candidate
            last = outputs[step] = emit * np.tanh(cells, out=self._squashed[step])
        self.outputs: Floats = outputs[self._back]

    def backward(self, upstream: Floats) -> tuple[list[Floats], Floats]:
        upstream = upstream[self._order]
        admit, keep, candidate, emit = np.hsplit(self._gates, 4)
        into_cells = emit * (1 - self._squashed**2)
        slopes = [
            candidate * admit * (1 - admit),
            self._cells * keep * (1 - keep),
            admit * (1 - candidate**2),
        ]
        errors = np.stack([*slopes, self._squashed * emit * (1 - emit)], axis=1)
        later_cells = later = upstream[:0]
        own = np.ascontiguousarray(self._own.T)
        for step in reversed(self._steps):
            upstream[step][: len(later)] += later
            cells = upstream[step] * into_cells[step]
            cells[: len(later)] += later_cells
            errors[step, :3] *= cells[:, None]
            errors[step, 3] *= upstream[step]
            later_cells, later = cells * keep[step], errors[step].reshape(len(cells), -1) @ own
        flat = errors.reshape(len(errors), -1)
        total = flat.sum(axis=0)
        return [self._inputs.T @ flat, total, self._last.T @ flat, total], (flat @ self._weights.T)[
            self._back
        ]


class Lstm:
    """The same for both directions of an LSTM. `values` are the weights and biases of its four products."""

    def __init__(self, values: Sequence[Floats], inputs: Floats, lengths: Sequence[int]) -> None:
        self._directions = [_Direction(values[i : i + 4], inputs, time_steps(lengths, i > 0)) for i in (0, 4)]
        self.outputs: Floats = np.hstack([direction.outputs for direction in self._directions])

    def backward(self, upstream: Floats) -> tuple[list[Floats], Floats]:
        halves = zip(self._directions, np.hsplit(upstream, 2), strict=True)
        (first, back), (second, more) = (direction.backward(half) for direction, half in halves)
        return first + second, back + more


def run_layer(
    dilation: int, values: Sequence[Floats], inputs: Floats, lengths: Sequence[int]
) -> Convolution | Lstm:
    return (
        Lstm(values, inputs, lengths) if dilation == LSTM else Convolution(values, inputs, lengths, dilation)
    )
