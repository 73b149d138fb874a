"""Finds the place that a fronted wh-phrase, or the noun before a relative clause, has left empty."""

from __future__ import annotations

from typing import Final

from rhframe.trees.results import Node, Token
from rhframe_english.postparse.shapes import (
    CLAUSES,
    FINITE,
    INFINITIVAL,
    PARTICIPIAL,
    VERB_LISTS,
    child_with,
    head_token,
    is_verbal,
    main_verb_phrase,
)

# With no wh-word, a clause after one of these says when, where, why or how: "the day we sailed".
_SETTINGS: Final = frozenset(
    {"way", "time", "day", "year", "week", "month", "night", "moment", "minute", "place", "reason"}
    | {"occasion", "manner", "fashion", "morning", "evening", "hour", "instant", "extent"}
)
_BRIDGES: Final = frozenset({"S", "SC", "SBAR"})


class Gap:
    """The `fun` that the word at token `head` lacks."""

    def __init__(self, fun: str, head: int) -> None:
        self.fun = fun
        self.head = head


def lacks_subject(body: Node, wh: Node | None) -> bool:
    """Whether the gap in a finite or participial clause is its own subject."""
    if wh is not None and _is_adverbial(wh):
        return False
    if body.cat in CLAUSES:
        return child_with(body, "SUBJ") is None
    return is_verbal(body) and body.cat not in INFINITIVAL


def is_setting(noun: Node, tokens: list[Token]) -> bool:
    """Whether a clause with no wh-word after this noun says when, where, why or how."""
    return head_token(noun, tokens).lemma in _SETTINGS


def find_gaps(body: Node, wh: Node | None, noun: Node | None, tokens: list[Token]) -> list[Gap]:
    """The gap in a clause: one for each conjunct that has it, and none if the clause looks complete."""
    phrase = main_verb_phrase(body)
    verb = phrase.head_leaf().start
    if lacks_subject(body, wh):
        return [Gap("SUBJ", verb)]
    if wh is not None and _is_adverbial(wh):
        return [Gap("VMOD", _modified(phrase))]
    found: list[Gap] = []
    _search(body, tokens, found)
    plain = wh is None or tokens[wh.start].lemma == "that"
    if plain and noun is not None and is_setting(noun, tokens):
        return [gap for gap in found if gap.fun == "PMOD"] or [Gap("VMOD", _modified(phrase))]
    if found:
        return found
    subject = child_with(body, "SUBJ")
    if wh is not None and subject is not None and "temporal" in head_token(subject, tokens).features:
        # "Who last week resigned": the tree took the time for the subject.
        return [Gap("SUBJ", verb)]
    if "takes:obj2" in tokens[verb].features and body.cat in CLAUSES and _has_only_object(phrase):
        return [Gap("OBJ2", verb)]
    return [] if plain else [Gap("OBJ", verb)]


def has_sure_gap(body: Node, tokens: list[Token]) -> bool:
    """Whether a clause has a stranded preposition, or a verb that seldom goes without its object."""
    found: list[Gap] = []
    _search(body, tokens, found)
    for gap in found:
        if gap.fun == "PMOD" or (gap.fun == "OBJ" and "mostly-transitive" in tokens[gap.head].features):
            return True
    return False


def _has_only_object(phrase: Node) -> bool:
    return child_with(phrase, "OBJ") is not None and child_with(phrase, "OBJ2") is None


def _modified(phrase: Node) -> int:
    """In "where she is expected to land", the place is that of the landing."""
    while True:
        below = child_with(phrase, "XCOMP")
        if below is None or not is_verbal(below) or child_with(phrase, "OBJ") is not None:
            return phrase.head_leaf().start
        phrase = main_verb_phrase(below)


def _is_adverbial(wh: Node) -> bool:
    return wh.cat == "WHADV" or wh.cat == "WHPP"


def _search(node: Node, tokens: list[Token], found: list[Gap]) -> None:
    """Follow the complements. A stranded preposition is surest, then the lowest verb with no object."""
    if node.cat in VERB_LISTS or node.cat == "SC":
        for child in node.children:
            if child.fun == "CONJUNCT":
                _search(child, tokens, found)
        return
    stranded = _stranded(node)
    if stranded >= 0:
        found.append(Gap("PMOD", stranded))
        return
    below = child_with(node, "VCOMP") or child_with(node, "BODY")
    if below is None and is_verbal(node.head_child()):
        below = node.head_child()
    if below is not None:
        _search(below, tokens, found)
        return
    count = len(found)
    clause = child_with(node, "XCOMP") or child_with(node, "CCOMP")
    predicate = child_with(node, "PRED")
    if clause is None and predicate is not None and predicate.cat == "ADJP":
        clause = child_with(predicate, "AMOD")
    if clause is not None and clause.cat in INFINITIVAL and _lacks_controller(node, tokens):
        found.append(Gap("OBJ", node.head_leaf().start))
    elif clause is not None and clause.cat in FINITE:
        found.append(Gap("SUBJ", main_verb_phrase(clause).head_leaf().start))
    elif clause is not None and (is_verbal(clause) or clause.cat in _BRIDGES):
        _search(clause, tokens, found)
    if len(found) == count:
        verb = node.head_leaf().start
        function = _missing(node, tokens[verb], tokens)
        if function:
            found.append(Gap(function, verb))


def _lacks_controller(node: Node, tokens: list[Token]) -> bool:
    """ "(The pilot whom) we urged to stay"."""
    features = head_token(node, tokens).features
    if "object-control" not in features or "subject-control" in features or "raising" in features:
        return False
    return child_with(node, "OBJ") is None and not (node.cat in PARTICIPIAL and _follows_be(node, tokens))


def _missing(node: Node, verb: Token, tokens: list[Token]) -> str:
    """The argument that a verb could take and has not."""
    if "be" in verb.features:
        return "PRED" if child_with(node, "PRED") is None else ""
    if not verb.tag.startswith("VB") or child_with(node, "OBJ") is not None:
        return ""
    if node.cat in PARTICIPIAL and "takes:obj2" not in verb.features and _follows_be(node, tokens):
        return ""
    if child_with(node, "CCOMP") is not None or child_with(node, "XCOMP") is not None:
        return ""
    return "OBJ" if "takes:obj" in verb.features or "guessed" in verb.features else ""


def _follows_be(node: Node, tokens: list[Token]) -> bool:
    """The object of a passive is its subject, and not a gap."""
    before = node.start - 1
    while before > 0 and tokens[before].tag == "RB":
        before -= 1
    return before >= 0 and "be" in tokens[before].features


def _stranded(node: Node) -> int:
    """The preposition with no object among a phrase's modifiers, or at the end of one of its arguments."""
    for child in node.children:
        if child.head or child.fun == "SUBJ":
            continue
        while child.cat == "GNP" or child.cat == "ADJP" or child.cat == "ADVP":
            child = child.children[-1]
        if child.cat == "PP" and child.children[-1].head:
            return child.head_leaf().start
    return -1
