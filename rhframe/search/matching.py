"""Finds the phrases that match a pattern."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from rhframe.errors import InputError
from rhframe.phrases import Phrase
from rhframe.results import Sentence
from rhframe.search.patterns import Trial
from rhframe.search.reader import Reader
from rhframe.search.view import labels_of, spots


class Search:
    """A pattern that has been read, and can be tried on many sentences."""

    def __init__(self, pattern: str) -> None:
        reader = Reader(pattern)
        self._pattern = reader.pattern
        self._label_tests = [test for test in reader.tests if test.field in ("", "cat")]

    def matches(self, sentence: Sentence) -> dict[Phrase, str]:
        """Each matching phrase once, in order, with its label in the shape that was searched."""
        trial = Trial(spots(sentence, penn=not self._names_own_category(sentence)))
        found: dict[Phrase, str] = {}
        for spot in trial.spots:
            if self._pattern.holds(spot, trial):
                found.setdefault(spot.phrase, spot.labels[0] if spot.labels else spot.phrase.cat)
        return found

    def _names_own_category(self, sentence: Sentence) -> bool:
        penn, own = labels_of(sentence)
        return any(any(map(test.fits, own)) and not any(map(test.fits, penn)) for test in self._label_tests)


_search = lru_cache(maxsize=64)(Search)


def find(pattern: str, sentences: Sentence | Iterable[Sentence]) -> list[Phrase]:
    """The phrases and words that match a pattern, in order. Each knows its `sentence`."""
    if isinstance(sentences, str):
        raise InputError("find() searches parsed sentences. Give it parser.parse(text).")
    search = _search(pattern)
    searched = [sentences] if isinstance(sentences, Sentence) else sentences
    return [phrase for sentence in searched for phrase in search.matches(sentence)]
