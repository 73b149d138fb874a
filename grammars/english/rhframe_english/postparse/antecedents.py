"""Decides whether a clause is about a noun, and about which."""

from __future__ import annotations

from typing import Final

from rhframe.trees.results import Node, Token
from rhframe_english.postparse.gaps import has_sure_gap, is_setting
from rhframe_english.postparse.shapes import FINITE, child_with, head_token, is_passive, right_edge

_PRONOUNS: Final = frozenset({"that", "which", "who", "whom", "whose", "where", "whereby", "wherein"})
# What a noun must be for a clause that the tree has on the verb to be about it.
_NEEDED: Final = {"that": "noun", "who": "person", "when": "time", "where": "place"}
_NUMBERS: Final = {
    **dict.fromkeys(("NN", "NNP", "VBZ", "was"), "sg"),
    **dict.fromkeys(("NNS", "NNPS", "VBP", "were"), "pl"),
}
_FINITE_TAGS: Final = frozenset({"VBD", "VBP", "VBZ", "MD"})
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


def antecedent(clause: Node, around: list[Node], tokens: list[Token]) -> Node:
    """The noun of a wh-clause. `around` are the noun phrases that hold it, the one that it modifies last."""
    own = around[-1]
    noun = own.head_child()
    if own.fun == "APPS" and len(around) > 1 and tokens[clause.start - 1].tag == ",":
        # In "Ann Lee, our pilot, who", the two nouns are one, and the first says more.
        return around[-2].head_child()
    number = _number_of_verb(clause, tokens)
    if not number or _number_of_noun(noun, tokens) in ("", number):
        return noun
    # "The list of ports that are closed": the verb shows which noun is meant.
    others = right_edge(own, clause)[::-1] + [outer.head_child() for outer in around[-2::-1]]
    for other in others:
        between = tokens[other.end : clause.start]
        if _number_of_noun(other, tokens) == number and not any(t.tag in _FINITE_TAGS for t in between):
            return other
    return noun


def _number_of_verb(clause: Node, tokens: list[Token]) -> str:
    """What the verb says of a relative pronoun that is its subject."""
    body = child_with(clause, "BODY")
    if body is None or body.cat not in FINITE or clause.head_child().end > clause.start + 1:
        return ""
    verb = head_token(body, tokens)
    return _NUMBERS.get(verb.tag) or _NUMBERS.get(verb.text, "")


def _number_of_noun(noun: Node, tokens: list[Token]) -> str:
    return "pl" if noun.cat == "GNPC" else _NUMBERS.get(head_token(noun, tokens).tag, "")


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
        return noun if _is_time(token) and (noun.end < clause.start or is_setting(noun, tokens)) else None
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
        if is_singled_out(noun, tokens):
            return noun
        if noun.end == infinitive.start and _needs_noun(infinitive, head_token(noun, tokens), tokens):
            return noun
    return None


def _needs_noun(infinitive: Node, noun: Token, tokens: list[Token]) -> bool:
    """ "A way to land", "topics to be covered", "a choice to make"."""
    if noun.lemma in _MEANS:
        return True
    return noun.tag != "PRP" and (is_passive(infinitive) or has_sure_gap(infinitive, tokens))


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
