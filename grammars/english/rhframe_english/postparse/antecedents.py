"""Decides whether a clause is about a noun, and about which."""

from __future__ import annotations

from typing import Final

from rhframe.results import Node, Token
from rhframe_english.postparse.gaps import has_sure_gap, is_setting
from rhframe_english.postparse.shapes import FINITE, head_token, right_edge

_PRONOUNS: Final = frozenset({"that", "which", "who", "whom", "whose", "where", "whereby", "wherein"})
# What a noun must be for a clause that the tree has on the verb to be about it.
_NEEDED: Final = {"that": "noun", "who": "person", "when": "time", "where": "place"}
_MEANS: Final = frozenset({"way", "place", "reason"})
_SINGLING: Final = frozenset({"first", "second", "third", "last", "next", "only"})


def wh_word(wh: Node, tokens: list[Token]) -> int:
    """The wh-word in a fronted phrase such as "some of which", or -1."""
    for index in range(wh.start, wh.end):
        if tokens[index].tag.startswith("W"):
            return index
    return -1


def refers(wh: Node, noun: Node, tokens: list[Token]) -> bool:
    """Whether a wh-phrase can stand for the noun that its clause modifies. "What" and "how" never do."""
    index = wh_word(wh, tokens)
    if index < 0 or tokens[wh.start - 1].text == ":":
        return False
    word, head = tokens[index].text.lower(), head_token(noun, tokens)
    if word == "when":
        return _is_time(head) or "event" in head.features
    return head.lemma == "reason" if word == "why" else word in _PRONOUNS and head.lemma != "matter"


def noun_before(parent: Node, clause: Node, tokens: list[Token]) -> Node | None:
    """The noun that a clause on the verb is about, as in "left in May, when the ice broke"."""
    needed = _NEEDED.get(tokens[clause.start].lemma)
    if needed is None or (clause.fun == "CCOMP" and needed != "noun"):
        return None
    nouns = right_edge(parent, clause)
    if not nouns:
        return None
    noun = nouns[-1]
    token = head_token(noun, tokens)
    if needed == "time":
        return noun if _is_time(token) and noun.end < clause.start else None
    return noun if needed in token.features else None


def hides_relative(marker: str, body: Node, noun: Node, tokens: list[Token]) -> bool:
    """Whether a clause after a subordinator is about the noun before it: "a way for us to land"."""
    if marker != "that":
        return marker == "for" and is_setting(noun, tokens)
    if body.cat in FINITE or is_setting(noun, tokens):
        return True
    adjacent = body.start - noun.end == 1
    return adjacent and "takes:that" not in head_token(noun, tokens).features and has_sure_gap(body, tokens)


def noun_of_infinitive(parent: Node, infinitive: Node, tokens: list[Token]) -> Node | None:
    """The noun in "the first crew to land" or "a way to land", if the infinitive hangs on the verb."""
    for noun in reversed(right_edge(parent, infinitive)):
        adjacent = noun.end == infinitive.start
        if is_singled_out(noun, tokens) or (adjacent and head_token(noun, tokens).lemma in _MEANS):
            return noun
    return None


def can_serve(noun: Node, infinitive: Node, tokens: list[Token]) -> bool:
    """Whether a noun does what its infinitive says, as in "a pilot to guide us"."""
    features = head_token(noun, tokens).features
    if "person" in features:
        return True
    return noun.end == infinitive.start and "money" not in features and "measure" not in features


def is_singled_out(noun: Node, tokens: list[Token]) -> bool:
    """Whether an ordinal or a superlative picks out something other than a time."""
    for index in range(noun.start, noun.end):
        token = tokens[index]
        if index > noun.start and (token.tag == "JJS" or token.lemma in _SINGLING):
            return not _is_time(head_token(noun, tokens)) and tokens[noun.start].lemma == "the"
    return False


def _is_time(token: Token) -> bool:
    return "time" in token.features or token.tag == "CD"
