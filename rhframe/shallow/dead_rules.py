"""Finds the shallow rules that can have no effect in any sentence."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property

from rhframe.shallow.listing import ShallowRule
from rhframe.shallow.pattern import ONE, SENTENCE_END, SENTENCE_START, Choice, PatternItem
from rhframe.shallow.rules import OFFER, PatternRule, WordRule
from rhframe.shallow.vocabulary import RuleBased


class DeadRules:
    """`read` gives the tokens, in normal form and lower case, that the tokeniser makes of a word."""

    def __init__(
        self, shallow: RuleBased, rules: Sequence[ShallowRule], read: Callable[[str], list[str]]
    ) -> None:
        self._rules, self._lexicon = shallow.layers.rules, shallow.layers.lexicon
        self._vocabulary, self._read = shallow.vocabulary, read
        self._written = {rule.order: rule for rule in rules}
        self._patterns = {rule.order: rule for rule in self._rules.patterns}
        # The rules of the lexicon, and for each the words or lemmas that it lists.
        self._entries: dict[int, tuple[WordRule, list[str]]] = {
            rule.order: (rule, []) for _, rule in self._rules.by_shape
        }
        for table in (self._rules.by_word, self._rules.by_lemma):
            for word, listed in table.items():
                for rule in listed:
                    self._entries.setdefault(rule.order, (rule, []))[1].append(word)

    def problems(self, rule: ShallowRule) -> list[str]:
        """Why a rule, or a part of it, can never match or is always overruled."""
        found: Iterable[str] = ()
        if rule.order in self._patterns:
            found = self._of_pattern(self._patterns[rule.order])
        elif rule.order in self._entries:
            found = self._of_entry(*self._entries[rule.order], by_lemma=rule.keyword == "lemma")
        return list(dict.fromkeys(found))

    def _of_pattern(self, rule: PatternRule) -> Iterator[str]:
        kinds = [step.kind for step in rule.pattern.steps]
        for at, kind in enumerate(kinds):
            if (kind == SENTENCE_START and ONE in kinds[:at]) or (kind == SENTENCE_END and ONE in kinds[at:]):
                yield "it can never match: it asks for a word before `^` or after `$`. Write <$> for the tag"
        for step in rule.pattern.steps:
            yield from self._of_test(step)
        pattern = self._written[rule.order].text.partition(" => ")[0]
        for other in self._rules.patterns if rule.layer != OFFER else ():
            ahead = (-other.strength, other.order) < (-rule.strength, rule.order)
            if ahead and self._written[other.order].text.partition(" => ")[0] == pattern:
                yield f"it is always overruled by {self._written[other.order].source()}, of the same pattern"

    def _of_entry(self, rule: WordRule, words: list[str], by_lemma: bool) -> Iterator[str]:
        yield from self._of_test(rule.condition)
        for word in words:
            if by_lemma:
                yield from self._of_lemma(word, rule.condition)
            elif f'"{word}"' not in self._written[rule.order].text:
                yield from self._of_word(word)
            fixed = self._lexicon.fixed_tags(word)
            if rule.change.labels and fixed != rule.change.labels:
                yield f"its tags for `{word}` are always overruled by a later rule's: {' '.join(fixed)}"
            elif not by_lemma and not self._possible(word, rule.condition):
                yield f"`{word}` can never match: no tag that it may have passes the test"

    def _of_test(self, test: PatternItem) -> Iterator[str]:
        for choice in test.choices:
            for word in sorted(choice.words):
                yield from self._of_word(word)
            for lemma in sorted(choice.lemmas):
                yield from self._of_lemma(lemma, None)
            for feature in choice.features:
                if self._features is not None and feature not in self._features:
                    yield f"`+{feature}` can never match: no word has that feature"
        listed = [c.words for c in test.choices if c.words and not c.negated and _only_words(c)]
        tags = [c for c in test.choices if c.tags and not (c.words or c.lemmas or c.features or c.shapes)]
        if (listed and not any(self._possible(word, test) for word in set().union(*listed))) or not any(
            all((tag in choice.tags) != choice.negated for choice in tags) for tag in self._rules.tagset
        ):
            yield "it can never match: no word passes one of its tests"

    def _possible(self, word: str, test: PatternItem) -> bool:
        """Features are left out of account, since multiwords and entities may add any."""
        plain = PatternItem(ONE, [choice for choice in test.choices if not choice.features])
        tags = self._lexicon.fixed_tags(word) or self._rules.tagset
        return any(plain.fits(word, self._lexicon.entry(word, tag)) for tag in tags)

    def _of_word(self, word: str) -> Iterator[str]:
        tokens = self._read(word)
        # A word in lower case fits any case, and an abbreviation may be one only with its capital.
        if word.lower() not in tokens and word.lower() not in self._read(word.capitalize()):
            yield f"`{word}` can never match in plain text, where it is read as `{' '.join(tokens)}`"

    def _of_lemma(self, lemma: str, test: PatternItem | None) -> Iterator[str]:
        lexicon = self._lexicon
        tags = sorted(self._rules.tagset) if test and test.choices else lexicon.tags(lemma)
        entries = [lexicon.entry(lemma, tag) for tag in tags]
        lemmas = [entry.lemma for entry in entries if test is None or test.fits(lemma, entry)]
        if lemmas and lemma.lower() not in map(str.lower, lemmas):
            yield f"`{lemma}` can never match: it is no lemma, but a form of `{lemmas[0]}`"

    @cached_property
    def _features(self) -> frozenset[str] | None:
        if self._vocabulary.features is None:
            return None
        added = [rule.change.added for rule, _ in self._entries.values()]
        added += [*self._rules.by_tag.values(), *(rule.features for rule in self._rules.patterns)]
        return self._vocabulary.features().union(*added)


def _only_words(choice: Choice) -> bool:
    return not (choice.lemmas or choice.tags or choice.features or choice.shapes)
