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

    def __init__(self, tag: i64, kind: i64, traits: i64, raises: i64, roles: list[Roles]) -> None:
        self.tag = tag
        self.kind = kind
        self.traits = traits
        self.raises = raises
        self.roles = roles


@mypyc_attr(acyclic=True)
class Word:
    """A word under one tag."""

    def __init__(self, entry: Entry, shared: WordClass, expected_as: str, preferred_as: str) -> None:
        # For each page of rules.
        self.roles = shared.roles
        self.traits = shared.traits
        self.lemma: i64 = stable_hash(entry.lemma.lower())
        self.tag = shared.tag
        self.kind = shared.kind
        # The promoted features that it can raise.
        self.raises = shared.raises
        # The features of a head that expects, and that prefers, a phrase headed by this word.
        self.expected_as = expected_as
        self.preferred_as = preferred_as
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
        self.masks: dict[frozenset[str], tuple[int, int, list[Roles]]] = {}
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
        if len(self.classes) > _CACHE_SIZE:
            self.classes.clear()

    def _make(self, entry: Entry) -> Word:
        lemma = entry.lemma.lower()
        key = (
            entry.features,
            entry.tag,
            entry.word if entry.word in self.read_words else " ",
            lemma if lemma in self.read_lemmas else " ",
        )
        shared = self.classes.get(key)
        if shared is None:
            shared = self.classes[key] = self._classify(entry)
        expected_as, preferred_as = self.demands(entry)
        return Word(entry, shared, expected_as, preferred_as)

    def _classify(self, entry: Entry) -> WordClass:
        relevant = entry.names() & self.read
        if relevant not in self.masks:
            names = self.names
            traits = names.traits.mask([text for text, c in names.trait_clauses.items() if c.holds(relevant)])
            raises = 0
            for bit, _, clause in names.promotions:
                if clause.holds(relevant):
                    raises |= bit
            self.masks[relevant] = (traits, raises, [page.roles(relevant) for page in self.pages])
        masks = self.masks[relevant]
        classes = [feature for feature in entry.features if feature.startswith(_CLASS_PREFIX)]
        kind = entry.tag if not classes else classes[0] if len(classes) == 1 else min(classes)
        return WordClass(stable_hash(entry.tag), stable_hash(kind), masks[0], masks[1], masks[2])
