"""Puts the marks that the parser saw through back into a sentence and its trees."""

from __future__ import annotations

from typing import Final

from rhframe.prules.result import DependencyRoot
from rhframe.text.segment import CLOSING, OPENING, Segment
from rhframe.trees.results import Link, Node, Sentence, Token

# The functions of a mark, and of the later part of a word that was broken over a line.
MARK: Final = "PUNCT"
WORD_PART: Final = "GOESWITH"


def with_marks(sentence: Sentence, segment: Segment, mark_tag: str) -> Sentence:
    """Changes the parse of `segment.plain` into that of `segment`."""
    owners = segment.owners
    # The first and the last token of each plain one.
    firsts, lasts = [-1] * len(sentence.tokens), [-1] * len(sentence.tokens)
    tokens: list[Token] = []
    for index, (given, owner) in enumerate(zip(segment.tokens, owners, strict=True)):
        token = Token(given.text, given.start, given.end, mark_tag, given.text)
        if owner >= 0:
            word = sentence.tokens[owner]
            token.tag, token.lemma, token.features = word.tag, word.lemma, word.features
            token.sense = word.sense
            firsts[owner], lasts[owner] = index if firsts[owner] < 0 else firsts[owner], index
        tokens.append(token)
    for reading in sentence.alternatives:
        reading.tags = [reading.tags[owner] if owner >= 0 else mark_tag for owner in owners]
    for tree in [sentence.tree, *[reading.tree for reading in sentence.alternatives]]:
        _add_leaves(tree, owners, firsts, lasts, mark_tag)
        if isinstance(tree, DependencyRoot):
            _add_arcs(tree, owners, firsts)
    sentence.links = [
        Link(old.kind, old.fun, firsts[old.head], firsts[old.word], firsts[old.start], lasts[old.end - 1] + 1)
        for old in sentence.links
    ]
    sentence.text, sentence.start, sentence.end = segment.text, segment.start, segment.end
    sentence.tokens = tokens
    return sentence


def _add_leaves(root: Node, owners: list[int], firsts: list[int], lasts: list[int], tag: str) -> None:
    """Each mark goes into the lowest phrase that has words on both its sides, or that holds its partner."""
    pairs = _pairs(owners)
    # The new leaves of each phrase, by its identity.
    added: dict[int, list[Node]] = {}
    pending = [root]
    order: list[Node] = []
    while pending:
        node = pending.pop()
        order.append(node)
        pending += node.children
        if not node.children and node is not root:
            first, last = firsts[node.start], lasts[node.start]
            node.start, node.end = first, first + 1
            if last > first:
                parts = [
                    Node(node.cat, WORD_PART, False, i, i + 1, []) if owners[i] >= 0 else _leaf(tag, i)
                    for i in range(first + 1, last + 1)
                ]
                added[id(node)] = parts
        else:
            node.start, node.end = firsts[node.start], lasts[node.end - 1] + 1
    for node in order:
        children: list[Node] = []
        for child in node.children:
            parts = added.pop(id(child), [])
            if parts and child.penn:  # the word is a phrase by itself, which must hold all its parts
                child.children = [Node(child.cat, "HEAD", True, child.start, child.end, []), *parts]
                child.end, parts = parts[-1].end, []
            children += [child, *parts]
        node.children = children
    inside = {i for first, last in zip(firsts, lasts, strict=True) for i in range(first, last)}
    # Those after a word go in from the left and those before one from the right, so phrases grow outwards.
    marks = [index for index, owner in enumerate(owners) if owner < 0 and index not in inside]
    for index in [i for i in marks if owners[i] != OPENING] + [
        i for i in marks[::-1] if owners[i] == OPENING
    ]:
        _insert(root, _leaf(tag, index), pairs.get(index, index))


def _pairs(owners: list[int]) -> dict[int, int]:
    """For each mark of emphasis, the token next to its partner on the inside."""
    pairs: dict[int, int] = {}
    opened: list[int] = []
    for index, owner in enumerate(owners):
        if owner == OPENING:
            opened.append(index)
        elif owner == CLOSING and opened:
            partner = opened.pop()
            pairs[partner], pairs[index] = index, partner
    return pairs


def _insert(root: Node, leaf: Node, partner: int) -> None:
    at, node, bare = leaf.start, root, True
    while True:
        below = None
        bare = bare and len(node.children) == 1 and node.penn in ((), ("ROOT",))
        for child in node.children:
            holds = child.start < at < child.end
            beside = at in (child.start - 1, child.end) and child.start < partner < child.end - 1
            # A treebank's root has one child.
            if child.children and (holds or beside or bare):
                below = child
        node.start, node.end = min(node.start, at), max(node.end, at + 1)
        if below is None:
            node.children.insert(sum([child.start < at for child in node.children]), leaf)
            return
        node = below


def _leaf(tag: str, index: int) -> Node:
    return Node(tag, MARK, False, index, index + 1, [])


def _add_arcs(root: DependencyRoot, owners: list[int], firsts: list[int]) -> None:
    """A mark hangs on the word before it, or at the start on the first word."""
    heads: list[int] = []
    relations: list[str] = []
    word = firsts[0]
    for index, owner in enumerate(owners):
        if owner >= 0 and firsts[owner] == index:
            word = index
            heads.append(firsts[root.heads[owner]] if root.heads[owner] >= 0 else -1)
            relations.append(root.relations[owner])
        else:
            heads.append(word)
            relations.append("goeswith" if owner >= 0 else "punct")
    root.heads, root.relations = heads, relations
