"""A tree as a pattern sees it: a parse in Penn shape or in its own, or a treebank's tree as it is."""

from __future__ import annotations

import re
from collections.abc import Mapping

from rhframe.trees.escapes import ESCAPES, unescape
from rhframe.trees.phrases import Phrase
from rhframe.trees.results import Node, Sentence, Token
from rhframe.trees.treebank import Tree


class Spot:
    """A bracket, a tag or a word. `token` is set for the last two, and `phrase` is what a match returns."""

    def __init__(
        self, labels: tuple[str, ...], functions: tuple[str, ...], head: bool, phrase: Phrase
    ) -> None:
        self.labels = labels
        # The labels without function tags and indices.
        self.categories = labels
        self.functions = functions
        self.head = head
        self.phrase = phrase
        self.start = phrase.start
        self.end = phrase.end
        self.token: Token | None = None
        self.is_word = False
        self.parent: Spot | None = None
        self.children: list[Spot] = []

    def with_functions(self) -> list[str]:
        """A parse's labels as a treebank would write them, such as NP-SBJ."""
        if self.categories is not self.labels:
            return []
        return [f"{label}-{function}" for label in self.labels for function in self.functions]


def spots(sentence: Sentence, penn: bool, function_tags: Mapping[str, str]) -> list[Spot]:
    """All spots of the best tree, each before its children."""
    found: list[Spot] = []
    tags = {function: tag for tag, function in function_tags.items()}
    # A phrase with no Penn bracket hands its role down: it is the `owner` of the first bracket below it.
    pending: list[tuple[Phrase, Phrase, bool, Spot | None]] = [(sentence.root, sentence.root, True, None)]
    while pending:
        phrase, owner, head, parent = pending.pop()
        node = phrase.node
        functions = (owner.fun, tags[owner.fun]) if owner.fun in tags else (owner.fun,) if owner.fun else ()
        brackets: list[tuple[str, ...]] = [(node.cat, *node.penn)]
        if penn:
            brackets = [(label,) for label in (*node.penn, *[node.cat] * phrase.is_word)]
        for depth, labels in enumerate(brackets):
            shown = phrase if phrase.is_word else owner
            parent = _add(Spot(labels, functions, head, shown._inside(depth)), parent, found)
            functions, head = ("HEAD",), True
        if phrase.is_word and parent is not None:
            _add_word(parent, found)
        for child in reversed(phrase.children):
            inherits = not brackets and len(node.children) == 1
            pending.append(
                (child, owner if inherits else child, head and (inherits or child.node.head), parent)
            )
    return found


def treebank_spots(sentence: Sentence) -> list[Spot]:
    """The same for what `treebank_sentence` made."""
    found: list[Spot] = []
    pending: list[tuple[Phrase, Spot | None]] = [(sentence.root, None)]
    while pending:
        phrase, parent = pending.pop()
        if phrase.penn or phrase.is_word:
            label = phrase.penn[0] if phrase.penn else phrase.cat
            parent = _add(
                Spot((label,), tuple(filter(None, phrase.fun.split("-"))), False, phrase), parent, found
            )
            parent.categories = (phrase.cat,)
            if phrase.is_word:
                _add_word(parent, found)
        pending += [(child, parent) for child in reversed(phrase.children)]
    return found


def _add(spot: Spot, parent: Spot | None, found: list[Spot]) -> Spot:
    spot.parent = parent
    if parent is not None:
        parent.children.append(spot)
    found.append(spot)
    return spot


def _add_word(tag: Spot, found: list[Spot]) -> None:
    token = tag.token = tag.phrase.sentence.tokens[tag.start]
    spellings = (token.text, ESCAPES[token.text]) if token.text in ESCAPES else (token.text,)
    word = _add(Spot(spellings, (), True, tag.phrase), tag, found)
    word.token, word.is_word = token, True


def treebank_sentence(tree: Tree, source: str = "") -> Sentence:
    """A treebank's tree with nothing left out. Traces are tokens, and a node's `fun` is its function tags."""
    outer = tree.word is None and tree.label in ("", "ROOT")
    root = Node("ROOT", "", True, 0, 0, [])
    root.penn = ("ROOT",) if outer else ()
    tokens: list[Token] = []
    # None closes the node beside it.
    pending: list[tuple[Tree | None, Node]] = [(None, root)]
    pending += [(child, root) for child in reversed(tree.children if outer else [tree])]
    while pending:
        item, parent = pending.pop()
        if item is None:
            parent.end = len(tokens)
        elif item.word is not None:
            word, offset = unescape(item.word), tokens[-1].end + 1 if tokens else 0
            parent.children.append(Node(item.label, "", False, len(tokens), len(tokens) + 1, []))
            tokens.append(Token(word, offset, offset + len(word), item.label))
        elif item.children:
            tags = [part for part in re.split("[-=]", item.label)[1:] if not part.isdigit()]
            node = Node(item.category or item.label, "-".join(tags), False, len(tokens), 0, [])
            node.penn = (item.label or "ROOT",)
            parent.children.append(node)
            pending += [(None, node), *((child, node) for child in reversed(item.children))]
    text = " ".join(token.text for token in tokens)
    sentence = Sentence(text, 0, len(text), tokens, root)
    sentence.source = source
    return sentence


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
