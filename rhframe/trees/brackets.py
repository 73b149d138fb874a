"""The brackets of a tree that count in a score, as EVALB takes them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from rhframe.trees.scheme import AnnotationScheme
from rhframe.trees.treebank import TRACE, Bracket, Tree


@dataclass(slots=True, eq=False)
class Constituent:
    """A phrase from its first scored word to its last, or one such word: then `label` is its tag."""

    label: str
    start: int
    end: int
    children: list[Constituent] = field(default_factory=list, repr=False)

    @property
    def is_word(self) -> bool:
        return not self.children

    def bracket(self, scheme: AnnotationScheme) -> Bracket:
        """The bracket that stands for this phrase."""
        return (scheme.scored_as.get(self.label, self.label), self.start, self.end)


def outline(tree: Tree, scheme: AnnotationScheme, skipped: Sequence[bool] | None = None) -> list[Constituent]:
    """The top constituents of a tree without its traces, unscored brackets and skipped tokens.

    `skipped` is the tree's own punctuation unless it is given: a parse is scored with that of the gold tree.
    """
    top: list[Constituent] = []
    position = 0
    # Each open bracket, its children still to be visited, and what the visited ones gave.
    stack = [(Tree(), iter([tree]), top)]
    while stack:
        parent, children, found = stack[-1]
        child = next(children, None)
        if child is None:
            stack.pop()
            if not (stack and found):
                continue
            if parent.category not in scheme.unscored:
                found = [Constituent(parent.category, found[0].start, found[-1].end, found)]
            stack[-1][2].extend(found)
        elif child.word is None:
            stack.append((child, iter(child.children), []))
        elif child.label != TRACE:
            if not (child.label in scheme.punctuation if skipped is None else skipped[position]):
                found.append(Constituent(child.label, position, position + 1))
            position += 1
    return top


def walk(top: Sequence[Constituent]) -> Iterator[Constituent]:
    """All phrases and words, each before its children."""
    pending = list(reversed(top))
    while pending:
        constituent = pending.pop()
        yield constituent
        pending.extend(reversed(constituent.children))


def scored_brackets(
    tree: Tree, scheme: AnnotationScheme, skipped: Sequence[bool] | None = None
) -> list[Bracket]:
    """The brackets that count, outermost first, repeats included. None starts or ends on punctuation."""
    return [phrase.bracket(scheme) for phrase in walk(outline(tree, scheme, skipped)) if not phrase.is_word]


def trimmed(brackets: Iterable[Bracket], skipped: Sequence[bool]) -> list[Bracket]:
    """The brackets without the skipped tokens at their edges, and without those that hold nothing else."""
    kept = []
    for label, start, end in brackets:
        while start < end and skipped[start]:
            start += 1
        while start < end and skipped[end - 1]:
            end -= 1
        if start < end:
            kept.append((label, start, end))
    return kept


def crosses(one: Bracket, other: Bracket) -> bool:
    """Whether two brackets overlap with neither inside the other."""
    return one[1] < other[1] < one[2] < other[2] or other[1] < one[1] < other[2] < one[2]
