"""A sentence as a pattern sees it: in Penn shape or in the parser's own, with a spot for each word."""

from __future__ import annotations

from rhframe.trees.phrases import Phrase
from rhframe.trees.results import Sentence, Token


class Spot:
    """A bracket, a tag or a word. `token` is set for the last two, and `phrase` is what a match returns."""

    def __init__(self, labels: tuple[str, ...], fun: str, head: bool, phrase: Phrase) -> None:
        self.labels = labels
        self.fun = fun
        self.head = head
        self.phrase = phrase
        self.start = phrase.start
        self.end = phrase.end
        self.token: Token | None = None
        self.is_word = False
        self.parent: Spot | None = None
        self.children: list[Spot] = []


def spots(sentence: Sentence, penn: bool) -> list[Spot]:
    """All spots of the best tree, each before its children."""
    found: list[Spot] = []

    def add(spot: Spot, parent: Spot | None) -> Spot:
        spot.parent = parent
        if parent is not None:
            parent.children.append(spot)
        found.append(spot)
        return spot

    # A phrase with no Penn bracket hands its role down: it is the `owner` of the first bracket below it.
    pending: list[tuple[Phrase, Phrase, bool, Spot | None]] = [(sentence.root, sentence.root, True, None)]
    while pending:
        phrase, owner, head, parent = pending.pop()
        fun, node = owner.fun, phrase.node
        brackets: list[tuple[str, ...]] = [(node.cat, *node.penn)]
        if penn:
            brackets = [(label,) for label in (*node.penn, *[node.cat] * phrase.is_word)]
        for labels in brackets:
            parent = add(Spot(labels, fun, head, phrase if phrase.is_word else owner), parent)
            fun, head = "HEAD", True
        if phrase.is_word and parent is not None:
            word = add(Spot((), "", True, phrase), parent)
            word.token = parent.token = sentence.tokens[node.start]
            word.is_word = True
        for child in reversed(phrase.children):
            inherits = not brackets and len(node.children) == 1
            pending.append(
                (child, owner if inherits else child, head and (inherits or child.node.head), parent)
            )
    return found


def own_categories(sentence: Sentence) -> set[str]:
    """The categories of the sentence that its Penn shape does not have."""
    penn: set[str] = set()
    own: set[str] = set()
    pending = [sentence.tree]
    while pending:
        node = pending.pop()
        penn.update(node.penn)
        (own if node.children else penn).add(node.cat)
        pending += node.children
    return own - penn
