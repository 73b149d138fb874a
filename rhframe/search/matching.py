"""Finds the phrases that match a pattern."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from rhframe.base.errors import InputError
from rhframe.plugins.registry import scheme_of
from rhframe.search.patterns import Pattern, Trial
from rhframe.search.reader import QueryReader
from rhframe.search.view import own_categories, spots
from rhframe.trees.phrases import Phrase
from rhframe.trees.results import Sentence


class Search:
    """A pattern that has been read, and can be tried on many sentences.

    `penn` chooses the shape of the trees. With None it is Penn's, unless the pattern names one of the
    parser's own categories that the sentence has.
    """

    def __init__(self, pattern: str, penn: bool | None = None) -> None:
        if not isinstance(pattern, str):
            raise InputError(f"A pattern must be a string, not {type(pattern).__name__}.")
        reader = QueryReader(pattern, {})
        self._text = pattern
        # What a function tag means depends on the grammar, so the pattern is read again for each.
        self._patterns: dict[str, Pattern] = {}
        self._penn = penn
        self._label_tests = [test for test in reader.tests if test.field in ("", "cat")]
        self.reads_features = any(test.field == "feature" for test in reader.tests)

    def matches(self, sentence: Sentence) -> dict[Phrase, str]:
        """Each matching phrase once, in order, with its label in the shape that was searched."""
        penn = not self._names_own_category(sentence) if self._penn is None else self._penn
        pattern = self._pattern(sentence.grammar)
        trial = Trial(spots(sentence, penn))
        found: dict[Phrase, str] = {}
        for spot in trial.spots:
            if pattern.holds(spot, trial):
                found.setdefault(spot.phrase, spot.labels[0] if spot.labels else spot.phrase.cat)
        return found

    def _pattern(self, grammar: str) -> Pattern:
        if grammar not in self._patterns:
            self._patterns[grammar] = QueryReader(self._text, scheme_of(grammar).function_tags).pattern
        return self._patterns[grammar]

    def _names_own_category(self, sentence: Sentence) -> bool:
        own = own_categories(sentence)
        # An expression such as /^VP/ fits both kinds of label, and must mean the same in every sentence.
        return any(test.value in own for test in self._label_tests)


_search = lru_cache(maxsize=64)(Search)


def find(pattern: str, sentences: Sentence | Iterable[Sentence], *, penn: bool | None = None) -> list[Phrase]:
    """The phrases and words that match a pattern, in order. Each knows its `sentence`."""
    if isinstance(sentences, str):
        raise InputError("find() searches parsed sentences. Give it parser.parse(text).")
    search = _search(pattern, penn)
    searched = [sentences] if isinstance(sentences, Sentence) else sentences
    return [phrase for sentence in searched for phrase in search.matches(sentence)]
