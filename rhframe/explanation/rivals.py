"""Another parse beside the best one: where they differ, and what that did to the score."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from rhframe.corrections.demands import Demands
from rhframe.corrections.steering import Attempt
from rhframe.explanation.attachments import Attachment, Score, total
from rhframe.explanation.derivation import Derivation
from rhframe.locator.locator import Locator
from rhframe.overlay.readings import Readings
from rhframe.pipeline.pipeline import Pipeline
from rhframe.trees.results import Node

Decider = Literal["verdicts", "untrained rules", "weights", "low attachment", "pruning"]
# Readings that break a correction, or repeat a tree, are passed over. This many are enough to look at.
_SPARE = 50


@dataclass(frozen=True)
class Rival:
    """`ours` are the attachments that only the best parse has, and `theirs` those that only the rival has.

    `margin` is the rival's score less the best one's. `elsewhere` is the part of it that comes from
    attachments that both have, whose weights depend on what is around them.
    """

    tree: Node
    ours: list[Attachment]
    theirs: list[Attachment]
    margin: Score
    lost_by: Decider

    @property
    def elsewhere(self) -> Score:
        return self.margin - (total(self.theirs) - total(self.ours))


def compare(best: Derivation, other: Derivation, tree: Node) -> Rival:
    """`tree` is that of the other derivation."""
    margin = total(other.attachments) - total(best.attachments)
    ours, theirs = _only(best.attachments, other.attachments), _only(other.attachments, best.attachments)
    return Rival(tree, ours, theirs, margin, _decider(margin, best.hybrid))


def _decider(margin: Score, hybrid: bool) -> Decider:
    order: list[tuple[Decider, int]] = [("verdicts", margin.verdict)]
    if hybrid:
        order = [("untrained rules", margin.untrained), ("weights", margin.weight)]
    for name, difference in order:
        if difference:
            return name if difference < 0 else "pruning"
    return "low attachment"


def _identity(one: Attachment) -> tuple[object, ...]:
    place = (one.cat, one.function, one.start, one.end, one.parent, one.head, one.word)
    return *place, one.tag if one.is_chunk else "", one.verdict, one.score.untrained


def _only(own: Sequence[Attachment], other: Sequence[Attachment]) -> list[Attachment]:
    shared = set(map(_identity, other))
    return [one for one in own if _identity(one) not in shared]


def closest(
    lister: Pipeline, attempt: Attempt, best: Derivation, demands: Demands, wanted: int
) -> list[Rival]:
    """The next best parses that obey the demands. `lister` is a pipeline that keeps the paths that lose."""
    locator = lister.locate(attempt.locator.lattice)
    rivals: list[Rival] = []
    seen = {tuple(map(_identity, best.attachments))}
    for derivation, tree in _readings(lister, attempt, locator, wanted + _SPARE):
        identity = tuple(map(_identity, derivation.attachments))
        if identity not in seen and demands.hold(tree, attempt.sentence.tokens):
            seen.add(identity)
            rivals.append(compare(best, derivation, tree))
            if len(rivals) == wanted:
                break
    return rivals


def _readings(
    lister: Pipeline, attempt: Attempt, locator: Locator, most: int
) -> Iterator[tuple[Derivation, Node]]:
    """Those of the narrow search and then, since it often lets just one through, those of the wide."""
    overlay = lister.overlay
    for beam in overlay.beams:
        readings = Readings(overlay.parse(locator, attempt.guide, [beam]).finals)
        for index in range(most):
            path = readings.get(index)
            if path is None:
                break
            yield Derivation(overlay, locator, [path], attempt.guide), overlay.builder(locator).whole(path)
