"""Patterns over the words of a sentence, matched outwards from their rarest item."""

from __future__ import annotations

import re
from typing import Final

from mypy_extensions import i64

from rhframe.shallow.lattice import Entry

# The kinds of step. The first three read words.
ONE: Final = 0
OPTIONAL: Final = 1
REPEATED: Final = 2
FOCUS_START: Final = 3
FOCUS_END: Final = 4
SENTENCE_START: Final = 5
SENTENCE_END: Final = 6

# A repeated item takes at most this many words, which keeps the work for a sentence linear.
MAX_REPEATS: Final = 10


class Choice:
    """Alternatives, of which a word must fit one or, if `negated`, none."""

    def __init__(self, negated: bool = False) -> None:
        self.negated = negated
        # A word in lower case fits any case; one with a capital fits only itself.
        self.words: set[str] = set()
        self.lemmas: set[str] = set()
        self.tags: set[str] = set()
        self.features: list[str] = []
        self.shapes: list[re.Pattern[str]] = []

    def add(self, other: Choice) -> None:
        """Take in another choice's alternatives."""
        self.words |= other.words
        self.lemmas |= other.lemmas
        self.tags |= other.tags
        self.features += [feature for feature in other.features if feature not in self.features]
        self.shapes += [shape for shape in other.shapes if shape not in self.shapes]

    def lists(self, word: str, entry: Entry) -> bool:
        """Whether one of the alternatives fits."""
        # Most kinds of alternative are absent, and a set's length is much cheaper than a look-up.
        if len(self.tags) != 0 and entry.tag in self.tags:
            return True
        if len(self.words) != 0 and (entry.word in self.words or word in self.words):
            return True
        if len(self.lemmas) != 0 and entry.lemma in self.lemmas:
            return True
        for feature in self.features:
            if feature in entry.features:
                return True
        for shape in self.shapes:  # noqa: SIM110 - a plain loop is faster uncompiled
            if shape.fullmatch(word) is not None:
                return True
        return False

    def commonness(self) -> int:
        """A rough guess at how many words fit. Short words are the frequent ones."""
        if self.negated:
            return 100_000
        words = sum([20 if len(word) <= 3 else 1 for word in self.words]) // 4
        return (
            words + len(self.lemmas) + 15 * len(self.shapes) + 30 * len(self.features) + 50 * len(self.tags)
        )


class PatternItem:
    """One item of a pattern. A word fits it if it fits all the choices."""

    def __init__(self, kind: i64, choices: list[Choice]) -> None:
        self.kind = kind
        self.choices = choices

    def fits(self, word: str, entry: Entry) -> bool:
        for choice in self.choices:  # noqa: SIM110 - a plain loop is faster uncompiled
            if choice.lists(word, entry) == choice.negated:
                return False
        return True

    def commonness(self) -> int:
        return min([choice.commonness() for choice in self.choices] + [1_000_000])


class Focus:
    """Where the focus of a match lies."""

    def __init__(self) -> None:
        self.start: i64 = 0
        self.end: i64 = 0


class WordPattern:
    """Steps, with one focus and at least one step of kind `ONE`."""

    def __init__(self, steps: list[PatternItem]) -> None:
        at = min([(step.commonness(), index) for index, step in enumerate(steps) if step.kind == ONE])[1]
        self.steps = steps
        self.anchor = steps[at]
        self._left = steps[:at][::-1]
        self._right = steps[at + 1 :]

    def match(self, words: list[str], entries: list[Entry], at: i64, span: Focus) -> bool:
        """Whether the rest fits around a word that fits the anchor. If so, `span` is set to the focus."""
        return _walk(self._right, 0, words, entries, at + 1, 1, span) and _walk(
            self._left, 0, words, entries, at, -1, span
        )


def _walk(
    steps: list[PatternItem],
    first: i64,
    words: list[str],
    entries: list[Entry],
    gap: i64,
    way: i64,
    span: Focus,
) -> bool:
    """Match the steps from `first` on, going one way from a gap between words. Repeats are greedy."""
    size: i64 = len(words)
    behind = (1 - way) >> 1
    for index in range(first, i64(len(steps))):
        step = steps[index]
        kind = step.kind
        if kind <= REPEATED:
            limit: i64 = 1
            if kind == REPEATED:
                limit = MAX_REPEATS
            taken: i64 = 0
            at = gap - behind
            while taken < limit and 0 <= at < size and step.fits(words[at], entries[at]):
                taken += 1
                at += way
            if kind == ONE:
                if taken == 0:
                    return False
                gap += way
                continue
            while taken > 0:
                if _walk(steps, index + 1, words, entries, gap + way * taken, way, span):
                    return True
                taken -= 1
        elif kind == FOCUS_START:
            span.start = gap
        elif kind == FOCUS_END:
            span.end = gap
        elif gap != (0 if kind == SENTENCE_START else size):
            return False
    return True
