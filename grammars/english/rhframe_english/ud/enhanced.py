"""The enhanced graph: the basic tree, with markers in its labels and the long-distance links added."""

from __future__ import annotations

from typing import Final

from rhframe.trees.results import Link
from rhframe_english.postparse.links import CONTROL, RAISING, RELATIVE, SHARED
from rhframe_english.ud.arcs import ROOT, Arcs
from rhframe_english.ud.markers import MARKERS

Edge = tuple[int, str]

_MARKERS: Final = {"nmod": "case", "obl": "case", "advcl": "mark", "acl": "mark", "conj": "cc"}
_FUNCTION_WORDS: Final = frozenset({"cop", "aux", "aux:pass", "case", "mark"})
_NAMES: Final = {"SUBJ": "nsubj", "OBJ": "obj", "OBJ2": "obj", "PMOD": "obl", "VMOD": "obl"}
_SHAREABLE: Final = ("nsubj", "csubj", "obj", "iobj", "obl", "nmod", "amod", "xcomp", "ccomp", "advcl", "acl")


def enhance(arcs: Arcs, links: list[Link], dependents: list[list[int]]) -> list[list[Edge]]:
    """The incoming edges of each token, ordered by head."""
    edges = [[(head, _label(arcs, word, dependents))] for word, head in enumerate(arcs.heads)]
    pronouns = [link for link in links if link.kind == RELATIVE and link.fun == "REF"]
    for link in pronouns:
        # The noun takes the pronoun's place in the clause.
        noun = _top(arcs, link)
        if noun != link.head and _can_refer(arcs, noun, link.head):
            edges[noun] += edges[link.head]
            edges[link.head] = [(noun, "ref")]
    for link in links:
        if link.kind in (CONTROL, RAISING, SHARED, RELATIVE) and link.fun in _NAMES:
            _add_link(arcs, link, edges, dependents)
    for word, head in enumerate(arcs.heads):
        if arcs.relations[word] == "xcomp":
            _add_predicate(arcs, word, edges, dependents)
        elif arcs.relations[word] == "conj":
            edges[word] += [(above, label) for above, label in edges[head] if label.startswith(_SHAREABLE)]
    for word, head in enumerate(arcs.heads):
        if arcs.relations[word] == "goeswith":
            edges[word] = [(head, "goeswith")]
    return [sorted({edge for edge in found if edge[0] != word}) for word, found in enumerate(edges)]


def _can_refer(arcs: Arcs, noun: int, pronoun: int) -> bool:
    """The graph stays connected only if the noun is reached without the pronoun, whose edge it takes."""
    if arcs.heads[pronoun] == ROOT or arcs.relations[pronoun] in ("punct", "goeswith"):
        return False
    while noun != ROOT and noun != pronoun:
        noun = arcs.heads[noun]
    return noun == ROOT


def _add_predicate(arcs: Arcs, word: int, edges: list[list[Edge]], dependents: list[list[int]]) -> None:
    """The subject that no link gives, since the phrase tree shows it: "want [him to row]", "seems [calm]"."""
    verb = arcs.heads[word]
    arguments = [other for other in dependents[verb] if arcs.relations[other] in ("obj", "iobj")]
    if not arguments and not arcs.tags[word].startswith("VB"):
        arguments = [other for other in dependents[verb] if arcs.relations[other].startswith("nsubj")]
    if arguments and not any(
        [head == word and name[:5] == "nsubj" for found in edges for head, name in found]
    ):
        edges[arguments[0]].append((word, "nsubj:xsubj"))


def _label(arcs: Arcs, word: int, dependents: list[list[int]]) -> str:
    relation = arcs.relations[word]
    wanted = _MARKERS.get(relation)
    if wanted is None:
        return relation
    # The conjunction of a series is on its last conjunct.
    owners = [word]
    if relation == "conj":
        owners = [w for w in dependents[arcs.heads[word]] if w >= word and arcs.relations[w] == "conj"]
    for owner in owners:
        markers = [other for other in dependents[owner] if arcs.relations[other] == wanted]
        words = [
            arcs.words[part]
            for marker in markers
            for part in (marker, *dependents[marker])
            if part == marker or arcs.relations[part] == "fixed"
        ]
        if words:
            known = [name for name in ("_".join(words), words[-1]) if name in MARKERS[relation]]
            return f"{relation}:{known[0]}" if known else relation
    return relation


def _top(arcs: Arcs, link: Link) -> int:
    """The word that heads a link's phrase here, which need not be its head in the phrase tree."""
    word = link.word
    while link.start <= arcs.heads[word] < link.end:
        word = arcs.heads[word]
    return word


def _add_link(arcs: Arcs, link: Link, edges: list[list[Edge]], dependents: list[list[int]]) -> None:
    word, head = _top(arcs, link), link.head
    while arcs.relations[head] in _FUNCTION_WORDS and arcs.heads[head] != ROOT:
        head = arcs.heads[head]
    relations = [arcs.relations[other] for other in dependents[head]]
    # A participle on a noun ("boats built here") needs no subject, and a pronoun's place is filled already.
    if arcs.relations[head] == "acl" or any([above == head for above, _ in edges[word]]):
        return
    if link.fun == "PMOD" and head != link.head and arcs.tags[head].startswith("W"):
        return
    label = _NAMES[link.fun]
    if arcs.relations[head] == "conj" and arcs.tags[head] == "VBN" and "aux" not in relations:
        relations += [arcs.relations[other] for other in dependents[arcs.heads[head]]]
    if label == "nsubj" and "aux:pass" in relations:
        label += ":pass"
    elif label == "nsubj" and link.kind in (CONTROL, RAISING):
        label += ":xsubj"
    edges[word].append((head, label))
