"""Labelled sentences as people type them. The labels carry over, so the teacher read the tidy sentence."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random

import numpy as np

from rhframe.shallow.costs import NEVER, Labelled
from rhframe.shallow.lattice import REACH
from rhframe.shallow.pointers import distance_label
from rhframe_english.adaptation.labels import COLUMNS, POINTERS, settle
from rhframe_english.shallow.scorers import ENCODER_HEADS

_STOPS = frozenset({".", "?", "!"})
_MARKS = _STOPS | {",", "``", "''"}
_CLAUSES = ("S", "SQ", "SBARQ", "S VP")
_LIKE_WORDS = frozenset({"it's", "i'll", "i'd", "we're", "we'll"})
_SHORT = 13


def without(sentence: Labelled, dropped: Sequence[bool]) -> Labelled:
    """The sentence less some of its tokens, with the pointers' distances counted anew."""
    kept = np.flatnonzero(np.logical_not(dropped))
    if len(kept) in (0, len(dropped)):
        return sentence
    costs = sentence.costs[kept]
    for head, direction in POINTERS.items():
        places = np.arange(len(kept))[:, None] + direction * np.arange(REACH)
        distances = np.abs(kept[places.clip(0, len(kept) - 1)] - kept[:, None]).clip(max=REACH - 1)
        moved = np.take_along_axis(costs[:, COLUMNS[head]], distances, 1)
        costs[:, COLUMNS[head]] = np.where((places < 0) | (places >= len(kept)), NEVER, moved)
    return Labelled([sentence.words[at] for at in kept], costs)


def as_chat(sentence: Labelled, random: Random) -> Labelled:
    """In lower case, with no stops or commas, and perhaps no apostrophes."""
    words, costs = without(sentence, [word in _MARKS for word in sentence.words])
    words = [word.lower() for word in words]
    if random.random() < 0.4:
        return Labelled(words, costs)
    words, costs = _fused(Labelled(words, costs))
    return Labelled([word.replace("'", "") if word.strip("'") else word for word in words], costs)


def _fused(sentence: Labelled) -> Labelled:
    """A contraction that the tokeniser cannot tell from a word becomes one token, which is the subject."""
    words = list(sentence.words)
    for at in range(1, len(words) - 1):
        if words[at - 1] + words[at] in _LIKE_WORDS:
            costs, gap = sentence.costs.copy(), np.arange(len(words)) == at
            for head in ("parent", "left"):
                costs[at + 1, COLUMNS[head]] = costs[at, COLUMNS[head]]
            settle(costs[at + 1], "start", distance_label(int(costs[at, COLUMNS["start"]].argmin()) + 1))
            words[at - 1] += words[at]
            return without(Labelled(words, costs), gap.tolist())
    return sentence


def _top_label(sentence: Labelled) -> str:
    """The first word's right side is the whole sentence."""
    return ENCODER_HEADS["right"][sentence.costs[0, COLUMNS["right"]].argmin()]


def _is_short_clause(sentence: Labelled) -> bool:
    return (
        2 < len(sentence.words) <= _SHORT and sentence.words[0].isalpha() and _top_label(sentence) in _CLAUSES
    )


def run_on(first: Labelled, second: Labelled) -> Labelled:
    """Two clauses with no final stops, as one sentence."""
    costs = np.concatenate([first.costs, second.costs])
    opening, joint = costs[0], costs[len(first.words)]
    joint[COLUMNS["left"]] = opening[COLUMNS["right"]]
    settle(joint, "start", distance_label(len(first.words)))
    settle(joint, "end", distance_label(len(second.words) - 1))
    for row, head in ((joint, "parent"), (opening, "parent"), (opening, "right")):
        settle(row, head, "S")
    return Labelled(first.words + second.words, costs)


def altered(sentences: Sequence[Labelled], random: Random) -> Iterator[Labelled]:
    """Most sentences as they are, and some altered."""
    waiting: Labelled | None = None
    for sentence in sentences:
        words, chance = sentence.words, random.random()
        if chance < 0.05 and _is_short_clause(sentence):
            chat = as_chat(sentence, random)
            yield run_on(waiting, chat) if waiting else chat
            waiting = None if waiting else chat
        elif chance < 0.03 and len(words) < 2 * _SHORT:
            yield as_chat(sentence, random)
        elif 0.05 < chance < 0.06:
            yield Labelled([word.upper() for word in words], sentence.costs)
        elif 0.06 < chance < 0.08:
            yield Labelled([word.lower() for word in words], sentence.costs)
        elif 0.08 < chance < 0.12 and words[-1] in _STOPS:
            yield without(sentence, [at == len(words) - 1 for at in range(len(words))])
        elif 0.12 < chance < 0.24 and "," in words[:7]:
            yield without(sentence, [at == words.index(",") for at in range(len(words))])
        elif 0.24 < chance < 0.34:
            yield Labelled(['"' if word in ("``", "''") else word for word in words], sentence.costs)
        else:
            yield sentence
