"""Weights, found by the hash of a feature."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

KEY_BITS: Final = 28
# A weight is stored as a byte, with this added.
BIAS: Final = 128
_KEY_MASK: Final = (1 << KEY_BITS) - 1


class WeightTable:
    """Rows of `width` weights. A key's low bits choose a row, whose first byte must be the key's top byte."""

    def __init__(self, bits: i64, width: i64, rows: bytes) -> None:
        self.bits = bits
        self.width = width
        self.rows = rows
        self._mask: i64 = (1 << bits) - 1

    def find(self, key: i64) -> i64:
        """Where the key's weights start in `rows`, or -1 if it has none."""
        at = (key & self._mask) * (self.width + 1)
        check: i64 = self.rows[at]
        return at + 1 if check == key >> (KEY_BITS - 8) else -1


class FeatureSink:
    """Takes the binary features that hold. One is a template's number, and up to four values of 28 bits."""

    def add(self, template: i64, a: i64, b: i64 = 0, c: i64 = 0, d: i64 = 0) -> None:
        mixed = template * 0x2545F491 + a * 0x3C6EF373 + b * 0x1B873593 + c * 0x2C1B3C6D + d * 0x297A2D39
        mixed = ((mixed ^ (mixed >> 30)) & 0x7FFFFFFF) * 0x5BD1E995
        self.take((mixed >> 24) & _KEY_MASK)

    def take(self, key: i64) -> None:
        raise NotImplementedError


class Keys(FeatureSink):
    """Lists the features, for training."""

    def __init__(self) -> None:
        self.keys: list[int] = []

    def take(self, key: i64) -> None:
        self.keys.append(key)
