"""Words as the overlay sees them: integers and masks, worked out once for each lexicon entry."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from mypy_extensions import i64, mypyc_attr

from rhframe.base.bits import stable_hash
from rhframe.grammar.networks import SymbolTable
from rhframe.preference.guards import Page, Roles
from rhframe.shallow.lattice import Entry

_CACHE_SIZE: Final = 16_384
# The lexicon gives a word at most one feature with this prefix: its broad semantic class.
_CLASS_PREFIX: Final = "class:"


@mypyc_attr(acyclic=True)
class WordClass:
    """What all words share that no test or guard can tell apart."""

    def __init__(self, tag: i64, traits: i64, raises: i64, roles: list[Roles]) -> None:
        self.tag = tag
        self.traits = traits
        self.raises = raises
        self.roles = roles


@mypyc_attr(acyclic=True)
class _FeatureSet:
    """Of a set of features, those that tests and guards read, and the hash of its semantic class or -1."""

    def __init__(self, features: frozenset[str], read: frozenset[str]) -> None:
        self.read = read
        self.kind: i64 = -1
        classes = [feature for feature in features if feature.startswith(_CLASS_PREFIX)]
        if classes:
            self.kind = stable_hash(classes[0] if len(classes) == 1 else min(classes))


@mypyc_attr(acyclic=True)
class Word:
    """A word under one tag."""

    def __init__(self, entry: Entry, shared: WordClass, kind: i64, demands: tuple[str, str]) -> None:
        # For each page of rules.
        self.roles = shared.roles
        self.traits = shared.traits
        self.lemma: i64 = stable_hash(entry.lemma.lower())
        self.tag = shared.tag
        self.kind = shared.tag if kind < 0 else kind
        # The promoted features that it can raise.
        self.raises = shared.raises
        # The features of a head that expects, and that prefers, a phrase headed by this word.
        self.expected_as = demands[0]
        self.preferred_as = demands[1]
        self.entry = entry


class Words:
    """Makes words, and remembers the recent ones."""

    def __init__(
        self, names: SymbolTable, demands: Callable[[Entry], tuple[str, str]], pages: list[Page]
    ) -> None:
        self.names = names
        self.demands = demands
        self.pages = pages
        self.read: set[str] = set()
        for clause in [*names.trait_clauses.values(), *[clause for _, _, clause in names.promotions]]:
            self.read |= clause.names
        for page in pages:
            self.read |= page.read
        self.read_words = {name.removeprefix("word:") for name in self.read if name.startswith("word:")}
        self.read_lemmas = {name.removeprefix("lemma:") for name in self.read if name.startswith("lemma:")}
        self.classes: dict[tuple[frozenset[str], str, str, str], WordClass] = {}
        self.feature_sets: dict[frozenset[str], _FeatureSet] = {}
        self.recent: dict[Entry, Word] = {}
        self.older: dict[Entry, Word] = {}
        # Stands where there is no word: before a path has its head, and beyond the sentence.
        self.none = self._make(Entry("", "", "", frozenset(["none"])))

    def get(self, entry: Entry) -> Word:
        word = self.recent.get(entry)
        if word is None:
            word = self.recent[entry] = self.older.get(entry) or self._make(entry)
        return word

    def age(self) -> None:
        """Forget words that have not been seen for a while. Call it only between sentences."""
        if len(self.recent) > _CACHE_SIZE:
            self.older = self.recent
            self.recent = {}
        if len(self.classes) + len(self.feature_sets) > _CACHE_SIZE:
            self.classes.clear()
            self.feature_sets.clear()

    def _make(self, entry: Entry) -> Word:
        features = self.feature_sets.get(entry.features)
        if features is None:
            features = _FeatureSet(entry.features, entry.features & self.read)
            self.feature_sets[entry.features] = features
        # No clause can name a space, so it stands for all words that none names.
        word = entry.word if entry.word in self.read_words else " "
        lemma = entry.lemma.lower()
        key = (features.read, entry.tag, word, lemma if lemma in self.read_lemmas else " ")
        shared = self.classes.get(key)
        if shared is None:
            shared = self.classes[key] = self._classify(entry)
        return Word(entry, shared, features.kind, self.demands(entry))

    def _classify(self, entry: Entry) -> WordClass:
        present = entry.names()
        traits: i64 = 0
        for text, clause in self.names.trait_clauses.items():
            if clause.holds(present):
                traits |= self.names.traits.bit(text)
        raises: i64 = 0
        for bit, _, clause in self.names.promotions:
            if clause.holds(present):
                raises |= bit
        return WordClass(stable_hash(entry.tag), traits, raises, [page.roles(present) for page in self.pages])
