"""The categories of the networks in groups, and questions about a phrase's children."""

from __future__ import annotations

from typing import Final

from rhframe.trees.results import Node, Token

VERB_PHRASES: Final = frozenset({"VPFINS", "VPBASE", "VPING", "VPPART", "VPINF"})
VERB_LISTS: Final = frozenset({"VPFINC", "VPBASEC", "VPINGC", "VPPARTC", "VPINFC"})
FINITE: Final = frozenset({"VPFINS", "VPFINC"})
PARTICIPIAL: Final = frozenset({"VPPART", "VPPARTC"})
INFINITIVAL: Final = frozenset({"VPINF", "VPINFC"})
CLAUSES: Final = frozenset({"S", "SQ", "SINV"})
# The words in these have no relations but the ones among themselves.
CHUNKS: Final = frozenset(
    {"NP", "WHNP", "AP", "ADV", "WHADV", "P", "SUB", "FV", "IV", "GV", "PV", "TO"}
    | {"CONJ", "PRT", "INTJ", "LST", "NEG", "OPEN", "CLOSE", "X"}
)


def child_with(node: Node, function: str) -> Node | None:
    """The first child that has the function."""
    for child in node.children:
        if child.fun == function:
            return child
    return None


def is_verbal(node: Node) -> bool:
    """Whether this is a verb phrase, or a coordination of them."""
    return node.cat in VERB_PHRASES or node.cat in VERB_LISTS


def main_verb_phrase(node: Node) -> Node:
    """The phrase of a clause's main verb: below its auxiliaries, in its first conjunct."""
    while True:
        below = child_with(node, "VCOMP")
        if below is None:
            below = node.head_child()
            if not below.children or below.cat in CHUNKS:
                return node
        node = below


def is_passive(infinitive: Node) -> bool:
    """Whether an infinitive ends in a participle, as "to be sold" does."""
    return infinitive.cat in INFINITIVAL and main_verb_phrase(infinitive).cat in PARTICIPIAL


def head_token(node: Node, tokens: list[Token]) -> Token:
    """The head word of a phrase."""
    return tokens[node.head_leaf().start]


def right_edge(parent: Node, child: Node) -> list[Node]:
    """The noun chunks whose phrases end just before a child, highest first: it could have modified them."""
    nouns: list[Node] = []
    node = _last_before(parent, child.start)
    while node is not None and node.cat not in CHUNKS:
        if node.cat == "GNP" and node.head_child().cat == "NP":
            nouns.append(node.head_child())
        node = _last_before(node, child.start)
    return nouns


def _last_before(node: Node, position: int) -> Node | None:
    for child in reversed(node.children):
        if child.end <= position and child.children:
            return child
    return None
