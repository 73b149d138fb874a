"""The lexicon: a language's dictionary, extended and overridden by the first layer of rules."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64, mypyc_attr

from rhframe.shallow.lattice import Entry
from rhframe.shallow.rules import RuleSet, WordRule, with_features

# Caches are emptied when they reach this size, which bounds memory on endless input.
CACHE_SIZE: Final = 60_000
_GUESSED: Final = frozenset({"guessed"})
_NOTHING: Final[frozenset[str]] = frozenset()


@mypyc_attr(allow_interpreted_subclasses=True)
class Dictionary:
    """What a language knows of words before any rule applies. Words come in normal form, with their case."""

    def analyse(self, word: str, tag: str) -> tuple[str, frozenset[str]]:
        """The lemma and the features under a tag, with `guessed` among them if the word is unknown."""
        raise NotImplementedError

    def known_tags(self, word: str) -> list[str]:
        """The tags under which the word is listed."""
        raise NotImplementedError

    def guessed_tags(self, word: str) -> tuple[str, ...]:
        """The tags that the shape of an unknown word suggests."""
        raise NotImplementedError

    def signature(self, word: str) -> tuple[str, ...]:
        """A few short strings that describe the word to a tagger."""
        raise NotImplementedError


class Lexicon:
    """Gives each word, in normal form and with its case, its entries."""

    def __init__(self, dictionary: Dictionary, rules: RuleSet) -> None:
        self._dictionary = dictionary
        self._rules = rules
        self._fixing_shapes = [pair for pair in rules.by_shape if pair[1].change.labels]
        self._entries: dict[str, dict[str, Entry]] = {}
        self._size = 0
        # How often the entries have been forgotten. One that is kept elsewhere holds until this changes.
        self.generation: i64 = 0
        self._enriched: dict[tuple[Entry, frozenset[str]], Entry] = {}
        # Words with equal features share one set, which saves memory and lets later stages cache by it.
        self._shared: dict[frozenset[str], frozenset[str]] = {}
        self._tagged: dict[str, dict[frozenset[str], frozenset[str]]] = {}

    def under(self, rules: RuleSet) -> Lexicon:
        """The same dictionary under other rules."""
        return Lexicon(self._dictionary, rules)

    def rules_of(self, word: str, tag: str) -> list[WordRule]:
        """The `word` and `lemma` rules that go into an entry, in the order in which they apply."""
        applied: list[WordRule] = []
        self._make(word, tag, applied)
        return applied

    def entry(self, word: str, tag: str) -> Entry:
        """The word's entry under a tag. Asking again gives the same object while it is cached."""
        words = self._entries.get(tag)
        if words is not None:
            found = words.get(word)
            if found is not None:
                return found
        if self._size >= CACHE_SIZE:
            self._entries.clear()
            self._shared.clear()
            self._tagged.clear()
            self._size = 0
            self.generation += 1
            words = None
        if words is None:
            words = self._entries[tag] = {}
        entry = self._make(word, tag, None)
        words[word] = entry
        self._size += 1
        return entry

    def enriched(self, entry: Entry, features: frozenset[str]) -> Entry:
        """The entry with more features, such as those of a name that its word is part of."""
        found = self._enriched.get((entry, features))
        if found is None:
            if len(self._enriched) >= CACHE_SIZE:
                self._enriched.clear()
            merged = with_features(entry.features, features)
            found = Entry(entry.word, entry.tag, entry.lemma, self._shared.setdefault(merged, merged))
            self._enriched[entry, features] = found
        return found

    def fixed_tags(self, word: str) -> tuple[str, ...]:
        """The only tags that a rule allows the word, or none if the tagger is free."""
        rules = self._listed(word, word.lower())
        for shape, rule in self._fixing_shapes:
            if shape.fullmatch(word) is not None:
                rules.append(rule)
        fixed: tuple[str, ...] = ()
        order = -1
        for rule in rules:
            if rule.change.labels and rule.order > order:
                fixed, order = rule.change.labels, rule.order
        return fixed

    def tags(self, word: str) -> tuple[str, ...]:
        """The tags that the word may have."""
        fixed = self.fixed_tags(word)
        if fixed:
            return fixed
        tags = set(self._dictionary.known_tags(word))
        for rule in self._listed(word, word.lower()):
            for choice in rule.condition.choices:
                if not choice.negated:
                    tags |= choice.tags
        return tuple(sorted(tags)) if tags else self._dictionary.guessed_tags(word)

    def signature(self, word: str) -> tuple[str, ...]:
        """The dictionary's description of a word. No rule changes it, so a trained tagger stays valid."""
        return self._dictionary.signature(word)

    def _listed(self, word: str, lower: str) -> list[WordRule]:
        rules: list[WordRule] = []
        found = self._rules.by_word.get(lower)
        if found is not None:
            rules += found
        if word != lower:
            found = self._rules.by_word.get(word)
            if found is not None:
                rules += found
        return rules

    def _with_tag(self, features: frozenset[str], tag: str) -> frozenset[str]:
        """Joining and hashing sets is the dearest part of an entry, and few distinct pairs occur."""
        known = self._tagged.get(tag)
        if known is None:
            known = self._tagged[tag] = {}
        found = known.get(features)
        if found is None:
            merged = features | self._rules.by_tag.get(tag, _NOTHING)
            found = known[features] = self._shared.setdefault(merged, merged)
        return found

    def _make(self, word: str, tag: str, applied: list[WordRule] | None) -> Entry:
        # Equal strings are shared: that halves an entry's memory, and each is hashed once.
        lower = word if word.islower() and word.isascii() else word.lower()
        lemma, features = self._dictionary.analyse(word, tag)
        if lemma == lower:
            lemma = lower
        entry = Entry(lower, tag, lemma, self._with_tag(features, tag))
        rules = [rule for rule in self._listed(word, lower) if rule.condition.fits(word, entry)]
        listed = len(rules) > 0
        for shape, rule in self._rules.by_shape:
            if rule.condition.fits(word, entry) and shape.fullmatch(word) is not None:
                rules.append(rule)

        # The lemma is settled first, because it brings its own features and rules.
        order = -1
        for rule in rules:
            if rule.change.lemma and rule.order > order:
                entry.lemma, order = rule.change.lemma, rule.order
        if entry.lemma != lemma:
            entry.features = self._with_tag(self._dictionary.analyse(entry.lemma, tag)[1], tag)
        by_lemma = self._rules.by_lemma.get(lower if entry.lemma is lower else entry.lemma.lower())
        if by_lemma is not None:
            for rule in by_lemma:
                if rule.condition.fits(word, entry):
                    rules.append(rule)
                    listed = True

        if not rules:
            return entry
        features = entry.features - _GUESSED if listed and "guessed" in entry.features else entry.features
        if len(rules) > 1:
            rules.sort(key=_order)
        if applied is not None:
            applied.extend(rules)
        for rule in rules:
            features = rule.change.applied_to(features)
        entry.features = self._shared.setdefault(features, features)
        return entry


def _order(rule: WordRule) -> int:
    return rule.order
