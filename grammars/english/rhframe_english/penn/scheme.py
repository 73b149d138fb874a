"""The annotation scheme of English: the labels, and the code that reads trees of them."""

from __future__ import annotations

from dataclasses import replace

from rhframe.trees.predicates import Predicate
from rhframe.trees.results import Sentence
from rhframe_english.penn.errors import classify
from rhframe_english.penn.labels import LABELS
from rhframe_english.penn.texttree import texttree_brackets


def _predicates(sentence: Sentence) -> list[Predicate]:
    from rhframe_english.ud.predicates import predicates

    return predicates(sentence)


PENN = replace(LABELS, texttree=texttree_brackets, classify=classify, predicates=_predicates)
