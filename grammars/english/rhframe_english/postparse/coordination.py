"""Adjusts coordinations whose shape is clear only from the inside of their conjuncts, which no rule sees."""

from __future__ import annotations

from rhframe.prules.result import DependencyRoot
from rhframe.trees.results import Node, Sentence, Token
from rhframe_english.postparse.shapes import CHUNKS, FINITE, VERB_LISTS, child_with


def adjust(sentence: Sentence) -> None:
    """The post-parse step."""
    if isinstance(sentence.tree, DependencyRoot):
        # Its phrases must stay true to the dependencies that they were made from.
        return
    for token in sentence.tokens:
        if token.tag == "CC":
            _visit(sentence.tree, sentence)
            return


def _visit(node: Node, sentence: Sentence) -> None:
    for child in node.children:
        if child.children and child.cat not in CHUNKS:
            _visit(child, sentence)
    if node.cat == "GNPC":
        _flatten(node, sentence)
        _share_relative(node, sentence.tokens)
    elif node.cat in VERB_LISTS:
        _flatten(node, sentence)


def _conjunctions(node: Node, tokens: list[Token]) -> set[str]:
    return {tokens[child.start].lemma for child in node.children if child.fun == "COORD"}


def _flatten(node: Node, sentence: Sentence) -> None:
    """Make one series of "A, [B and C]" and of "A and [B and C]"."""
    last = node.children[-1]
    if last.cat != node.cat or last.fun != "CONJUNCT" or last.children[-1].fun != "CONJUNCT":
        return
    # A semicolon parts groups, as in "rope; tar and oil".
    if any(sentence.tokens[index].text == ";" for index in range(node.start, node.end)):
        return
    outer, inner = _conjunctions(node, sentence.tokens), _conjunctions(last, sentence.tokens)
    # Beside a repeated conjunction, a comma may be there to show the grouping.
    punctuated = child_with(node, "PUNCT") is not None or child_with(last, "PUNCT") is not None
    if inner and (not outer or (outer == inner and not punctuated)):
        last.head_child().head = False
        node.children = node.children[:-1] + last.children
        sentence.score -= last.score


def _share_relative(node: Node, tokens: list[Token]) -> None:
    """In "the mate and [the cook, who were asleep]" the plural verb shows that the clause is about both."""
    last = node.children[-1]
    if last.cat != "GNP" or last.head_child().cat != "NP" or _conjunctions(node, tokens) != {"and"}:
        return
    modifiers = [child for child in last.children if not child.head and child.fun != "PUNCT"]
    noun = last.children[0]
    if len(modifiers) != 1 or modifiers[0].cat != "SBARW" or not noun.head or not _is_one(noun, tokens):
        return
    body = child_with(modifiers[0], "BODY")
    if body is None or body.cat not in FINITE:
        return
    verb = tokens[body.head_leaf().start]
    if verb.tag != "VBP" and "pl" not in verb.features:
        return
    shared = last.children[1:]
    last.children, last.end, last.penn = [noun], noun.end, () if noun.penn else last.penn
    series = Node(node.cat, "HEAD", True, node.start, noun.end, node.children)
    series.penn = node.penn[-1:]
    node.cat, node.children = "GNP", [series, *shared]


def _is_one(noun: Node, tokens: list[Token]) -> bool:
    head = tokens[noun.head_leaf().start]
    if "sg" not in head.features or "quantifier" in head.features or "group" in head.features:
        return False
    return not any(tokens[index].tag == "CC" for index in range(noun.start, noun.end))
