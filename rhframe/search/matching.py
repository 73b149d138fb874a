"""Finds the phrases that match a pattern."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from rhframe.base.errors import InputError
from rhframe.plugins.registry import scheme_of
from rhframe.search.expressions import PatternError
from rhframe.search.patterns import Trial
from rhframe.search.reader import QueryReader
from rhframe.search.view import Spot, own_categories, spots, treebank_sentence, treebank_spots
from rhframe.trees.phrases import Phrase
from rhframe.trees.results import Sentence
from rhframe.trees.scheme import AnnotationScheme
from rhframe.trees.treebank import TRACE, Tree

_CHARACTER_CLASS = re.compile(r"\[[^\]]*\]")


class Match(NamedTuple):
    """`label` is the phrase's in the shape that was searched."""

    phrase: Phrase
    label: str


class Search:
    """A pattern that has been read, and can be tried on many sentences.

    `penn` chooses the shape of the trees. With None it is Penn's, unless the pattern names one of the
    parser's own categories that the sentence has.
    """

    def __init__(self, pattern: str, penn: bool | None = None) -> None:
        if not isinstance(pattern, str):
            raise InputError(f"A pattern must be a string, not {type(pattern).__name__}.")
        self._reader = QueryReader(pattern)
        self._penn = penn
        self._grammars: set[str] = set()
        self._label_tests = [test for test in self._reader.tests if test.field in ("", "cat")]
        self.reads_features = any(test.field == "feature" for test in self._reader.tests)

    def matches(self, sentence: Sentence) -> list[Match]:
        """Each matching node of a parse once, in order."""
        scheme = scheme_of(sentence.grammar)
        if sentence.grammar not in self._grammars:
            self._check_function_tags(scheme)
            self._grammars.add(sentence.grammar)
        penn = not self._names_own_category(sentence) if self._penn is None else self._penn
        return self._among(spots(sentence, penn, scheme.function_tags))

    def treebank_matches(self, tree: Tree, source: str = "") -> list[Match]:
        """The same for a treebank's tree as it is, with its function tags and traces."""
        needs = [f"{test.field}:" for test in self._reader.tests if test.field in ("lemma", "feature")]
        needs += [operator for operator in self._reader.operators if operator.endswith("#")]
        if needs:
            raise PatternError(
                f"A treebank marks no heads, lemmas or features, so it cannot be searched with '{needs[0]}'. "
                "To search a parse of its words: rh parse FILE --format json | rh find PATTERN"
            )
        return self._among(treebank_spots(treebank_sentence(tree, source)))

    def _among(self, tree: list[Spot]) -> list[Match]:
        trial, found, last = Trial(tree), [], None
        for spot in tree:
            if any(pattern.holds(spot, trial) for pattern in self._reader.patterns):
                # A token is found once, even if both its tag and its word match.
                if not (spot.is_word and last is spot.parent):
                    found.append(Match(spot.phrase, spot.phrase.cat if spot.is_word else spot.labels[0]))
                last = spot
        return found

    def _check_function_tags(self, scheme: AnnotationScheme) -> None:
        """Refuse what only a treebank has, which would find nothing in a parse."""
        for test in self._reader.tests:
            if isinstance(test.value, str):
                label, *tags = test.value.split("-")
                named = tags if label in scheme.labels and not test.field else []
                named, source = [test.value] if test.field == "fun" else named, test.value
            else:
                source = _CHARACTER_CLASS.sub("", test.value.source)
                named = re.findall(r"[A-Z]+", source if test.field == "fun" else _after_dashes(source))
                test.reads_functions = "-" in source or any(tag in source for tag in scheme.function_tags)
            if test.field not in ("", "cat", "fun"):
                continue
            if TRACE.rstrip("-") in source:
                raise PatternError(f"A parse has no empty elements, so {TRACE} is found only in a treebank.")
            for tag in named:
                if tag in scheme.absent_function_tags:
                    raise PatternError(
                        f"A parse has no function tag {tag}, so it is found only in a treebank. Use "
                        f"{', '.join(scheme.function_tags)} or the parser's own functions, as in NP-OBJ."
                    )

    def _names_own_category(self, sentence: Sentence) -> bool:
        own = own_categories(sentence)
        # An expression such as /^VP/ fits both kinds of label, and must mean the same in every sentence.
        names = (test.value for test in self._label_tests if isinstance(test.value, str))
        return any(name.partition("-")[0] in own for name in names)


def _after_dashes(expression: str) -> str:
    """The parts of a regular expression that stand where function tags would: -TMP, -(LOC|DIR)."""
    return " ".join(re.findall(r"-(?:\([^)]*\)|[A-Z]+)", expression))


_search = lru_cache(maxsize=64)(Search)


def find(pattern: str, sentences: Sentence | Iterable[Sentence], *, penn: bool | None = None) -> list[Phrase]:
    """The phrases and words that match a pattern, in order. Each knows its `sentence`."""
    if isinstance(sentences, str):
        raise InputError("find() searches parsed sentences. Give it parser.parse(text).")
    search = _search(pattern, penn)
    searched = [sentences] if isinstance(sentences, Sentence) else sentences
    return [match.phrase for sentence in searched for match in search.matches(sentence)]
