"""The shallow rules, as read from their files."""

from __future__ import annotations

import re
from typing import Final

from rhframe.shallow.pattern import Choice, PatternItem, WordPattern

# The layers that match patterns.
TAG: Final = 0
MULTIWORD: Final = 1
CHUNK: Final = 2
OFFER: Final = 3


class EntryChange:
    """What a rule does to an entry. `labels` are tags, a Penn label or a chunk category."""

    def __init__(self) -> None:
        self.labels: tuple[str, ...] = ()
        self.lemma = ""
        self.added: frozenset[str] = frozenset()
        self.removed: frozenset[str] = frozenset()

    def applied_to(self, features: frozenset[str]) -> frozenset[str]:
        """The features after the change."""
        return with_features(features - self.removed if self.removed else features, self.added)


def with_features(features: frozenset[str], added: frozenset[str]) -> frozenset[str]:
    """The union, except that a word has only one `class:` feature, so a new one displaces the old."""
    for name in added:
        if name.startswith("class:"):
            return frozenset([old for old in features if not old.startswith("class:")]) | added
    return features | added


class WordRule:
    """A rule of the lexicon layer. Those with a higher `order` apply later, and so win."""

    def __init__(self, order: int, condition: PatternItem, change: EntryChange) -> None:
        self.order = order
        self.condition = condition
        self.change = change


class PatternRule:
    """A rule of one of the other layers. `strength` is its pack's rank, and `where` its file and line."""

    def __init__(
        self, layer: int, pattern: WordPattern, change: EntryChange, strength: int, order: int, where: str
    ) -> None:
        self.layer = layer
        self.pattern = pattern
        self.label = change.labels[0] if change.labels else ""
        self.features = change.added
        self.strength = strength
        self.order = order
        self.where = where


class HeadRule:
    """Tags that may head a chunk, and the side from which they are sought."""

    def __init__(self, from_right: bool, tags: frozenset[str]) -> None:
        self.from_right = from_right
        self.tags = tags


class RuleSet:
    """All rules of a grammar and its packs."""

    def __init__(self) -> None:
        # Each file's text, name and strength, in the order in which they were read.
        self.files: list[tuple[str, str, int]] = []
        self.count = 0
        self.tagset: set[str] = set()
        self.names: dict[str, Choice] = {}
        self.heads: dict[str, list[HeadRule]] = {}
        self.by_tag: dict[str, frozenset[str]] = {}
        self.by_word: dict[str, list[WordRule]] = {}
        self.by_lemma: dict[str, list[WordRule]] = {}
        self.by_shape: list[tuple[re.Pattern[str], WordRule]] = []
        self.patterns: list[PatternRule] = []
