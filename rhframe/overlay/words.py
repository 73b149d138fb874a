"""Words as the overlay sees them: integers and masks, worked out once for each lexicon entry."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from mypy_extensions import i64, mypyc_attr

from rhframe.base.bits import stable_hash
from rhframe.grammar.networks import SymbolTable
from rhframe.preference.guards import Page, Roles
from rhframe.shallow.lattice import Entry

_CACHE_SIZE: Final = 8192
# The lexicon gives a word at most one feature with this prefix: its broad semantic class.
_CLASS_PREFIX: Final = "class:"


@mypyc_attr(acyclic=True)
class Word:
    """A word under one tag."""

    def __init__(self, entry: Entry, pages: int) -> None:
        self.entry = entry
        self.names = entry.names()
        self.lemma: i64 = stable_hash(entry.lemma.lower())
        self.tag: i64 = stable_hash(entry.tag)
        self.kind: i64 = self.tag
        self.traits: i64 = 0
        # The promoted features that it can raise.
        self.raises: i64 = 0
        # The features of a head that expects, and that prefers, a phrase headed by this word.
        self.expected_as = ""
        self.preferred_as = ""
        self.pages: list[Roles | None] = [None] * pages

    def roles(self, page: Page) -> Roles:
        roles = self.pages[page.index]
        if roles is None:
            roles = self.pages[page.index] = page.roles(self.names)
        return roles


class Words:
    """Makes words, and remembers the recent ones."""

    def __init__(self, names: SymbolTable, demands: Callable[[Entry], tuple[str, str]], pages: int) -> None:
        self.names = names
        self.demands = demands
        self.pages = pages
        self.read: set[str] = set()
        for clause in [*names.trait_clauses.values(), *[clause for _, _, clause in names.promotions]]:
            self.read |= clause.names
        self.masks: dict[frozenset[str], tuple[int, int]] = {}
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

    def _make(self, entry: Entry) -> Word:
        word = Word(entry, self.pages)
        word.expected_as, word.preferred_as = self.demands(entry)
        classes = [feature for feature in entry.features if feature.startswith(_CLASS_PREFIX)]
        if classes:
            word.kind = stable_hash(min(classes))
        relevant = word.names & self.read
        if relevant not in self.masks:
            names = self.names
            traits = names.traits.mask([text for text, c in names.trait_clauses.items() if c.holds(relevant)])
            raises = 0
            for bit, _, clause in names.promotions:
                if clause.holds(relevant):
                    raises |= bit
            self.masks[relevant] = (traits, raises)
        word.traits, word.raises = self.masks[relevant]
        return word
