"""What a grammar's treebank labels mean. The engine knows only ROOT, FRAG, and X for an unknown label."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from rhframe.trees.error_kinds import Kind
from rhframe.trees.predicates import Predicate
from rhframe.trees.results import Sentence
from rhframe.trees.treebank import Bracket, Tree

# Given the gold tree, the parse, which tokens are skipped, and the missing and the extra brackets:
# the kinds of the missing ones and of the extra ones.
Classifier = Callable[
    [Tree, Tree, Sequence[bool], list[Bracket], list[Bracket]], tuple[list[Kind], list[Kind]]
]


@dataclass(frozen=True)
class AnnotationScheme:
    """The conventions of the treebank whose brackets a grammar writes with `penn=`. Each is optional."""

    # The phrase labels that a correction may name, besides those that the grammar builds.
    labels: frozenset[str] = frozenset()
    # What `clauses()` and `noun_phrases()` look for.
    clauses: frozenset[str] = frozenset()
    noun_phrases: frozenset[str] = frozenset()
    # For scores: the tags and the labels that do not count, and the labels that count as another.
    punctuation: frozenset[str] = frozenset()
    unscored: frozenset[str] = frozenset({"", "ROOT"})
    scored_as: Mapping[str, str] = field(default_factory=dict)
    # The tags of an opening and of a closing bracket.
    bracket_tags: tuple[str, str] = ("X", "X")
    # The grammar's function for a function tag in a search pattern.
    function_tags: Mapping[str, str] = field(default_factory=dict)
    # What tints a phrase in a picture: "noun", "verb", "preposition" or "modifier".
    phrase_types: Mapping[str, str] = field(default_factory=dict)
    # The phrases that are lines of a tree's TextTree, outermost first. By default all are.
    texttree: Callable[[Tree], list[Bracket]] | None = None
    # Names the cause of each wrong bracket. By default none is named.
    classify: Classifier | None = None
    # Finds each verb's arguments.
    predicates: Callable[[Sentence], list[Predicate]] | None = None
    # The treebank's other function tags, which a parse never has.
    absent_function_tags: frozenset[str] = frozenset()
