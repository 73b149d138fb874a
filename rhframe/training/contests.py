"""Where the right parse of a sentence and its strongest wrong rival differ, as evidence for rules."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

from rhframe.locator.locator import Locator
from rhframe.overlay.overlay import Overlay
from rhframe.overlay.states import State, Step

_Place = tuple[str, int, int]


@dataclass(frozen=True)
class JudgedStep:
    """A step of a parse, with the verdict that the rules so far give it, and the links that they saw."""

    step: Step
    verdict: int
    link: int


@dataclass(frozen=True)
class Contest:
    """Two ways to build one phrase from the same parts. `errors` counts the brackets in which they differ."""

    locator: Locator
    start: int
    end: int
    right: list[JudgedStep]
    wrong: list[JudgedStep]
    errors: int


def contests(overlay: Overlay, locator: Locator, right: State, wrong: State) -> list[Contest]:
    """The independent differences between two parses of the sentence that the overlay last saw."""
    shared = {_place(step) for step in right.all_steps()} & {_place(step) for step in wrong.all_steps()}
    ours, theirs = _regions(right, shared), _regions(wrong, shared)
    found = []
    for place, steps in ours.items():
        rivals = theirs.get(place, [])
        one, other = _brackets(steps), _brackets(rivals)
        errors = (one - other).total() + (other - one).total()
        if errors and rivals:
            found.append(
                Contest(locator, *place[1:], judged(overlay, steps), judged(overlay, rivals), errors)
            )
    return found


def _place(step: Step) -> _Place:
    return step.arc.child.name, step.child.start, step.child.end


def _regions(parse: State, shared: set[_Place]) -> dict[_Place, list[Step]]:
    """The steps under each shared phrase, down to the next shared ones."""
    regions: dict[_Place, list[Step]] = {}
    pending = [(("", parse.start, parse.end), parse)]
    while pending:
        region, state = pending.pop()
        for step in state.steps():
            regions.setdefault(region, []).append(step)
            pending.append((_place(step) if _place(step) in shared else region, step.child))
    return regions


def _brackets(steps: list[Step]) -> Counter[_Place]:
    return Counter(
        (label, s.child.start, s.child.end) for s in steps for label in s.arc.brackets(s.child.only)
    )


def judged(overlay: Overlay, steps: list[Step]) -> list[JudgedStep]:
    """Steps of the sentence that the overlay last saw, with their verdicts."""
    rulings = [overlay.judge.review(step) for step in steps]
    return [
        JudgedStep(step, ruling.verdict, ruling.link) for step, ruling in zip(steps, rulings, strict=True)
    ]
