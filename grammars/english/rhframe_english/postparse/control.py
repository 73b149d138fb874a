"""Decides whose action a verb with no subject of its own tells."""

from __future__ import annotations

from typing import Final

from rhframe.trees.results import Node, Token
from rhframe_english.postparse.shapes import INFINITIVAL, child_with, head_token, right_edge

# In "used a pole to steer" the object is the means, and the subject steers.
_INSTRUMENTAL: Final = frozenset({"use", "make", "take", "have", "need", "call"})
# "Kept him from rowing", "talked her into sailing", "charged them with smuggling".
_OBJECT_PREPOSITIONS: Final = frozenset({"from", "into", "of", "with", "for"})
_AGENTS: Final = ("person", "organisation", "group", "proper", "animal")


def object_controls(verb: Token, complement: Node) -> bool:
    """Whether the object of a verb, and not its subject, is the subject of its complement."""
    if complement.cat in INFINITIVAL and verb.lemma in _INSTRUMENTAL:
        return False
    return "object-control" in verb.features or "subject-control" not in verb.features


def object_controls_gerund(phrase: Node, tokens: list[Token]) -> bool:
    """The same for the verb inside a prepositional phrase."""
    return head_token(phrase, tokens).lemma in _OBJECT_PREPOSITIONS


def can_act(subject: Node, tokens: list[Token]) -> bool:
    """Whether a phrase names something that can have an aim."""
    token = head_token(subject, tokens)
    return token.tag in ("PRP", "WP") or any(feature in token.features for feature in _AGENTS)


def is_dummy(subject: Node, tokens: list[Token]) -> bool:
    """Whether a subject may only be holding the place of a later clause."""
    token = head_token(subject, tokens)
    return token.lemma == "it" or token.tag == "EX"


def states_purpose(phrase: Node, infinitive: Node, subject: Node, tokens: list[Token]) -> bool:
    """Whether an infinitive that modifies an active verb phrase tells the subject's aim."""
    if not can_act(subject, tokens):
        return False
    predicate = child_with(phrase, "PRED")
    if predicate is not None and (is_dummy(subject, tokens) or predicate.cat == "GNP"):
        return False
    if tokens[infinitive.start - 1].lemma == "order":
        return True
    # In "signed an agreement with Oslo to build it", the infinitive completes the noun.
    target = child_with(phrase, "OBJ")
    nouns = right_edge(phrase, infinitive) + ([] if target is None else [target])
    return not any("takes:to" in head_token(noun, tokens).features for noun in nouns)
