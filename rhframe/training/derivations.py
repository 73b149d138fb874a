"""Which weights a parse uses."""

from __future__ import annotations

from rhframe.overlay.judge import Judge
from rhframe.overlay.states import State
from rhframe.preference.weights import TABLE_SIZE


def weight_slots(judge: Judge, parse: State) -> list[int]:
    """Each use of a weight. Slots past the table are the rules': two for each, its +1 and then its -1."""
    features = judge.features
    assert features is not None
    slots: list[int] = []
    features.slots, features.recording = slots, True
    try:
        for step in parse.all_steps():
            for rule, verdict in judge.review(step).fired:
                slots.append(TABLE_SIZE + 2 * rule.index + (1 if verdict < 0 else 0))
    finally:
        features.slots, features.recording = None, False
    return slots
