"""Names the likely cause of each wrong bracket.

A phrase that is attached in the wrong place spoils several brackets. Each of them is charged to that phrase,
so that the count of a kind says how much F1 it costs.
"""

from __future__ import annotations

from collections.abc import Sequence

from rhframe.trees.brackets import Constituent, outline, walk
from rhframe.trees.error_kinds import Kind
from rhframe.trees.treebank import Bracket, Tree
from rhframe_english.penn.labels import LABELS

_CLAUSES = ("S", "SBAR", "SINV", "SQ", "SBARQ", "RRC", "VP")
_ATTACHED = {
    **dict.fromkeys(("PP", "WHPP", "IN"), Kind.PP),
    **dict.fromkeys(_CLAUSES, Kind.CLAUSE),
    **dict.fromkeys(("ADVP", "ADJP", "PRT", "WHADVP", "RB", "RP", "UCP"), Kind.MODIFIER),
    **dict.fromkeys(("CC", "CONJP"), Kind.COORDINATION),
    **dict.fromkeys(("PRN", "-LRB-", "-RRB-"), Kind.PARENTHETICAL),
    "NP": Kind.NP,
}
_NOMINALS = frozenset({"NP", "WHNP", "NAC", "QP"})
# Tags of one class can stand in the same brackets, so confusing them is no cause of a bracket error.
_WORD_CLASSES = {"V": "verb", "M": "verb", "I": "preposition", "T": "preposition", "R": "adverb", "W": "wh"}


class _Side:
    """One of the two trees, with its unmatched brackets."""

    def __init__(self, tree: Tree, skipped: Sequence[bool], wrong: list[Bracket]) -> None:
        self.wrong = wrong
        self.tags = [leaf.label for leaf in tree.leaves()]
        self.all = list(walk(outline(tree, LABELS, skipped)))
        self.phrases = {phrase.bracket(LABELS): phrase for phrase in self.all if not phrase.is_word}
        self.spans = {(start, end) for _, start, end in self.phrases}
        self.parents = {child: phrase for phrase in self.all for child in phrase.children}

    def cause(self, moved: Constituent) -> Kind:
        """The kind of error that it is to attach this phrase, or word, where this tree does."""
        parent = self.parents.get(moved)
        siblings = parent.children if parent else [moved]
        earlier = siblings[: siblings.index(moved)]
        if parent is not None and earlier:
            if _is_coordination(parent) and moved.label == earlier[0].label:
                return Kind.COORDINATION
            if parent.label == moved.label == earlier[0].label == "NP":
                return Kind.APPOSITION
            if moved.label == "VP" and parent.label in _CLAUSES:
                return Kind.CLAUSE_STRUCTURE
        if parent is not None and parent.label in _NOMINALS and _is_base(parent):
            return Kind.COORDINATION if moved.label == "CC" else Kind.NP_INTERNAL
        return _ATTACHED.get(moved.label, Kind.CLAUSE_STRUCTURE if moved.label[:1] in "VMTW" else Kind.OTHER)

    def in_base_phrase(self, start: int, end: int) -> bool:
        """Whether the span is a proper part of a noun phrase that has no post-modifier."""
        return any(
            phrase.label in _NOMINALS
            and phrase.start <= start < end <= phrase.end
            and phrase.end - phrase.start > end - start
            and _is_base(phrase)
            for phrase in self.phrases.values()
        )


def classify(
    gold: Tree, parsed: Tree, skipped: Sequence[bool], missing: list[Bracket], extra: list[Bracket]
) -> tuple[list[Kind], list[Kind]]:
    """The kinds of the missing brackets and of the extra ones."""
    wanted, got = _Side(gold, skipped, missing), _Side(parsed, skipped, extra)
    return [_kind(bracket, wanted, got) for bracket in missing], [
        _kind(bracket, got, wanted) for bracket in extra
    ]


def _kind(bracket: Bracket, own: _Side, other: _Side) -> Kind:
    phrase = own.phrases[bracket]
    words = (child for child in phrase.children if child.is_word)
    if any(_word_class(word.label) != _word_class(other.tags[word.start]) for word in words):
        return Kind.TAG
    if any(rival[1:] == bracket[1:] for rival in other.wrong):
        return Kind.LABEL
    if bracket[1:] in other.spans:
        return Kind.UNARY
    if phrase.label in ("QP", "NAC") or (
        not _is_coordination(phrase) and other.in_base_phrase(phrase.start, phrase.end)
    ):
        return Kind.NP_INTERNAL
    return _moved_edge(phrase, own, other) or _grouping(phrase, own)


def _moved_edge(phrase: Constituent, own: _Side, other: _Side) -> Kind | None:
    """If the other tree has this phrase with one edge elsewhere, the kind of what lies in between."""
    label, start, end = phrase.bracket(LABELS)
    rivals = [rival for rival in other.wrong if rival[0] == label and (rival[1] == start or rival[2] == end)]
    if not rivals:
        return None
    rival = other.phrases[min(rivals, key=lambda rival: abs(rival[1] - start) + abs(rival[2] - end))]
    longer, shorter, side = (
        (phrase, rival, own) if end - start > rival.end - rival.start else (rival, phrase, other)
    )
    if longer.start == shorter.start:
        return side.cause(next(part for part in side.all if part.start >= shorter.end))
    if _is_coordination(longer):
        return Kind.COORDINATION
    before = [part for part in side.all if longer.start <= part.start and part.end <= shorter.start]
    moved = max(before, key=lambda part: part.end)
    # A noun phrase that gains a first part is a modifier that has found another head.
    if moved.label == longer.label and moved is longer.children[0]:
        return side.cause(longer.children[1]) if len(longer.children) > 1 else None
    return side.cause(moved)


def _grouping(phrase: Constituent, side: _Side) -> Kind:
    """The kind of a bracket that has no counterpart, judged by what it puts together."""
    children, parent = phrase.children, side.parents.get(phrase)
    if _is_coordination(phrase) or (parent and parent.label == phrase.label and _is_coordination(parent)):
        return Kind.COORDINATION
    if phrase.label == "PRN":
        return Kind.PARENTHETICAL
    if phrase.label in _CLAUSES:
        return Kind.CLAUSE_STRUCTURE
    if phrase.label in _NOMINALS and _is_base(phrase):
        return Kind.NP_INTERNAL
    return side.cause(phrase if children[-1].is_word or phrase.label == "PP" else children[-1])


def _is_coordination(phrase: Constituent) -> bool:
    return any(child.label in ("CC", "CONJP") for child in phrase.children[1:])


def _is_base(phrase: Constituent) -> bool:
    last = phrase.children[-1]
    return last.is_word or last.label == "QP"


def _word_class(tag: str) -> str:
    return _WORD_CLASSES.get(tag[:1], "nominal")
