"""The averaged perceptron of hybrid scoring, trained against the best parse that the grammar reaches."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rhframe.locator.locator import Locator
from rhframe.overlay.gold_guide import GoldGuide
from rhframe.overlay.guide import DECISIVE, Guide
from rhframe.overlay.overlay import Overlay
from rhframe.pipeline.pipeline import Pipeline
from rhframe.preference.weights import BIAS, TABLE_SIZE, Weights, rule_key
from rhframe.shallow.lattice import Lattice
from rhframe.training.derivations import weight_slots
from rhframe.trees.treebank import Bracket

_BATCH = 16
# Where a new rule's weights start. One that the trees say nothing about keeps some effect.
_TRUST = 40


@dataclass(frozen=True)
class GoldLattice:
    """A sentence's lattice and its gold brackets."""

    lattice: Lattice
    brackets: Sequence[Bracket]


@dataclass(frozen=True)
class Settings:
    """`step` is the first change to a weight, and `margin` the lead wanted for each wrong bracket."""

    epochs: int = 3
    step: float = 4.0
    margin: int = 32
    seed: int = 0


class _Learner:
    """Weights as floats. The parser reads a rounded copy, and each weight's steps shrink as it is moved."""

    def __init__(self, overlay: Overlay, start: Weights, step: float) -> None:
        self.overlay = overlay
        self.start = start
        self.step = step
        self.keys = [rule_key(rule.rule) for rule in overlay.blocks.rules]
        self.table = np.frombuffer(start.table, np.uint8).copy()
        by_rule = [weight for key in self.keys for weight in start.rules.get(key, (0, 0))]
        self.values = np.concatenate([self.table.astype(np.float64) - BIAS, by_rule])
        self.moved = np.ones_like(self.values)
        # The sum of each change times its time, from which the average follows.
        self.timed = np.zeros_like(self.values)
        self.time = 1
        self._publish()

    def update(self, wanted: list[NDArray[np.int32]], found: list[NDArray[np.int32]]) -> None:
        self.time += 1
        if not wanted:
            return
        signs = np.repeat([1.0, -1.0], [sum(map(len, wanted)), sum(map(len, found))])
        slots, places = np.unique(np.concatenate(wanted + found), return_inverse=True)
        gradient = np.bincount(places, signs)
        self.moved[slots] += gradient**2
        change = self.step * gradient / np.sqrt(self.moved[slots])
        self.values[slots] += change
        self.timed[slots] += self.time * change
        slots = slots[slots < TABLE_SIZE]
        self.table[slots] = _as_bytes(self.values[slots])
        self._publish()

    def _publish(self) -> None:
        features = self.overlay.judge.features
        assert features is not None
        features.table = self.table.tobytes()
        for rule, (plus, minus) in zip(self.overlay.blocks.rules, _as_pairs(self.values), strict=True):
            if not rule.hint:
                rule.weight_for, rule.weight_against = plus, minus

    def average(self) -> Weights:
        values = self.values - self.timed / self.time
        weighed = zip(self.overlay.blocks.rules, self.keys, _as_pairs(values), strict=True)
        rules = {key: pair for rule, key, pair in weighed if not rule.hint}
        return Weights(
            _as_bytes(values[:TABLE_SIZE]).tobytes(), rules, self.start.join_price, self.start.chunk_price
        )


def _as_bytes(values: NDArray[np.float64]) -> NDArray[np.uint8]:
    return np.asarray(np.clip(np.rint(values) + BIAS, 0, 255), np.uint8)


def _as_pairs(values: NDArray[np.float64]) -> list[tuple[int, int]]:
    return [(plus, minus) for plus, minus in np.rint(values[TABLE_SIZE:]).astype(int).reshape(-1, 2).tolist()]


def train_weights(
    pipeline: Pipeline,
    examples: Sequence[GoldLattice],
    start: Weights,
    settings: Settings,
    after_epoch: Callable[[int, Weights], None] | None = None,
) -> Weights:
    """Weights for the pipeline's rules and the features, continued from `start`."""
    known = {rule_key(rule): (_TRUST, -_TRUST) for rule in pipeline.rules} | start.rules
    start = Weights(start.table, known, start.join_price, start.chunk_price)
    overlay = Overlay(pipeline.overlay.syntax, pipeline.overlay.tables, pipeline.rules, start)
    learner = _Learner(overlay, start, settings.step)
    cases = []
    for example in examples:
        locator = pipeline.locate(example.lattice)
        guide = GoldGuide(locator, pipeline.scheme.scored_as, example.brackets, whole=True)
        guide.per_verdict = DECISIVE >> 12
        target = _best_slots(overlay, locator, guide)
        if target is not None:
            cases.append((locator, example.brackets, target))
    order = random.Random(settings.seed)
    for epoch in range(1, settings.epochs + 1):
        order.shuffle(cases)
        for first in range(0, len(cases), _BATCH):
            wanted, found = [], []
            for locator, brackets, target in cases[first : first + _BATCH]:
                guide = GoldGuide(
                    locator,
                    pipeline.scheme.scored_as,
                    brackets,
                    whole=True,
                    hit=-settings.margin // 2,
                    miss=settings.margin // 2,
                )
                slots = _best_slots(overlay, locator, guide)
                if slots is not None and not np.array_equal(slots, target):
                    wanted.append(target)
                    found.append(slots)
            learner.update(wanted, found)
        if after_epoch is not None:
            after_epoch(epoch, learner.average())
    return learner.average()


def _best_slots(overlay: Overlay, locator: Locator, guide: Guide) -> NDArray[np.int32] | None:
    parse = overlay.best_likely(locator, guide)
    return None if parse is None else np.array(weight_slots(overlay.judge, parse), np.int32)
