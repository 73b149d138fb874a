"""Puts a segment and its tree together as a result."""

from __future__ import annotations

from rhframe.plugins.specs import Grammar
from rhframe.shallow.lattice import Entry
from rhframe.text.segment import Segment
from rhframe.trees.results import Node, Reading, Sentence, Token


def make_sentence(segment: Segment, tree: Node, entries: list[Entry], grammar: Grammar) -> Sentence:
    """The tokens are copies, so that the segment can be parsed again."""
    tokens = []
    for index, given in enumerate(segment.tokens):
        entry = entries[index]
        token = Token(given.text, given.start, given.end, given.tag or entry.tag, given.lemma or entry.lemma)
        token.features = entry.features
        tokens.append(token)
    sentence = Sentence(segment.text, segment.start, segment.end, tokens, tree)
    sentence.grammar = grammar.stored_name
    sentence.warnings.extend(segment.warnings)
    return sentence


def unparsed_sentence(segment: Segment, fault: Exception, grammar: Grammar) -> Sentence:
    """A sentence with every token directly under the root."""
    entries = [Entry(token.text, token.tag or "X", token.text, frozenset()) for token in segment.tokens]
    leaves = [Node(entry.tag, "", index == 0, index, index + 1, []) for index, entry in enumerate(entries)]
    tree = Node("ROOT", "", True, 0, len(leaves), leaves)
    tree.penn = ("ROOT", "FRAG")
    sentence = make_sentence(segment, tree, entries, grammar)
    sentence.complete = False
    sentence.warnings.append(f"not parsed, after a fault in the parser: {fault!r}")
    return sentence


def other_readings(trees: list[Node]) -> list[Reading]:
    """Readings of trees that have no verdicts."""
    return [Reading(tree, 0, _tags(tree)) for tree in trees]


def _tags(node: Node) -> list[str]:
    return [tag for child in node.children for tag in _tags(child)] if node.children else [node.cat]
