"""Makes any dependency tree obey the universal rules of Universal Dependencies, with the least change.

A wrong tag or an odd phrase can give two subjects, or an auxiliary with dependents. The rules are those
that the official validator checks up to its third level. morphology.py makes the tags fit the relations.
"""

from __future__ import annotations

from typing import Final

from rhframe_english.ud.arcs import PUNCTUATION, ROOT, Arcs
from rhframe_english.ud.morphology import plain_universal_tag
from rhframe_english.ud.punctuation import make_projective

_ANYWHERE: Final = frozenset({"goeswith", "fixed", "reparandum", "conj", "punct"})
_OF_MARKER: Final = _ANYWHERE | {"advmod", "obl", "cc"}
# The only dependents that a function word may have.
_ALLOWED: Final[dict[str, frozenset[str]]] = {
    "case": _OF_MARKER,
    "mark": _OF_MARKER,
    "aux": _ANYWHERE | {"cc"},
    "cop": _ANYWHERE | {"cc"},
    "det": _OF_MARKER | {"det", "case", "flat", "compound", "discourse", "parataxis"},
    "cc": _ANYWHERE,
    "fixed": _ANYWHERE - {"fixed"},
    "goeswith": frozenset(),
    "punct": frozenset(),
}
# What each relation that runs from left to right becomes if its dependent comes first.
_BACKWARDS: Final = {"conj": "dep", "fixed": "dep", "flat": "compound", "appos": "compound"}
_NOMINALS: Final = frozenset({"NOUN", "PROPN", "PRON", "NUM"})
_ARGUMENTS: Final = frozenset({"nsubj", "obj", "iobj", "obl", "vocative", "dislocated", "expl", "nmod"})


def make_valid(arcs: Arcs) -> None:
    """The order matters: no step undoes what an earlier one has ensured."""
    _word_at_root(arcs)
    for word in range(len(arcs.heads)):
        arcs.relations[word] = _fitting(arcs, word)
    _check_broken_words(arcs)
    _lift_from_function_words(arcs)
    dependents = arcs.dependents()
    for head in arcs.top_down():
        if len(dependents[head]) > 1:
            _one_of_each(arcs, head, dependents[head])
        _modifiers_of_noun(arcs, head, dependents[head])
    make_projective(arcs)


def _main(relation: str) -> str:
    return relation.partition(":")[0]


def _word_at_root(arcs: Arcs) -> None:
    root = arcs.heads.index(ROOT)
    if arcs.tags[root] in PUNCTUATION:
        for word in arcs.top_down():
            if arcs.tags[word] not in PUNCTUATION:
                arcs.heads[word] = ROOT
                arcs.attach(root, word, "punct")
                return


def _fitting(arcs: Arcs, word: int) -> str:
    """The word's relation, or the nearest one that its place and its part of speech allow."""
    head, relation = arcs.heads[word], arcs.relations[word]
    if head == ROOT:
        return "root"
    if arcs.tags[word] in PUNCTUATION:
        return "punct"
    main, universal = _main(relation), plain_universal_tag(arcs, word)
    if main == "root" or main == "punct":
        return "dep"
    if head > word and main in _BACKWARDS:
        return _BACKWARDS[main]
    if arcs.relations[min(word + 1, len(arcs.heads) - 1)] == "fixed" and arcs.heads[word + 1 : word + 2] == [
        word
    ]:
        return relation
    if main == "advmod":
        if universal in _NOMINALS:
            return "nmod:unmarked" if plain_universal_tag(arcs, head) in _NOMINALS else "obl:unmarked"
        return "advcl" if universal == "VERB" else "discourse" if universal == "INTJ" else relation
    if main == "nummod" and universal != "NUM":
        return "amod" if universal == "ADJ" else "compound"
    if main == "det" and universal != "DET" and universal != "PRON":
        return "amod" if universal == "ADJ" else "compound"
    return relation


def _check_broken_words(arcs: Arcs) -> None:
    """The parts of a word that `goeswith` joins follow each other, with space between them."""
    for word, relation in enumerate(arcs.relations):
        if relation == "goeswith":
            head, before = arcs.heads[word], word - 1
            follows = head < word and arcs.relations[head] not in ("goeswith", "punct")
            follows = follows and (
                before == head or (arcs.relations[before] == "goeswith" and arcs.heads[before] == head)
            )
            if not follows or arcs.tokens[before].end == arcs.tokens[word].start:
                arcs.relations[word] = "flat" if head < word else "compound"


def _lift_from_function_words(arcs: Arcs) -> None:
    for word in arcs.top_down()[1:]:
        while True:
            head = arcs.heads[word]
            allowed = _ALLOWED.get(_main(arcs.relations[head]))
            if allowed is None or _main(arcs.relations[word]) in allowed:
                break
            arcs.heads[word] = arcs.heads[head]
            main = _main(arcs.relations[word])
            if main == "goeswith" or (arcs.heads[word] > word and main in _BACKWARDS):
                arcs.relations[word] = _BACKWARDS.get(main, "dep")


def _one_of_each(arcs: Arcs, head: int, dependents: list[int]) -> None:
    """The subject nearest to the head stays, and the first object; two objects may be a double object."""
    relations = arcs.relations
    subjects = [w for w in dependents if relations[w][1:5] == "subj" and not relations[w].endswith(":outer")]
    if len(subjects) > 1:
        before = [word for word in subjects if word < head]
        kept = before[-1] if before else subjects[0]
        for word in subjects:
            if word != kept:
                copular = word < kept and arcs.dependent(head, "cop", word, kept) >= 0
                relations[word] = _main(relations[word]) + ":outer" if copular else "dislocated"
    objects = [word for word in dependents if _main(relations[word]) == "obj"]
    if len(objects) > 1:
        later = [word for word in objects if word > head]
        if later and arcs.has(head, "takes:obj2") and "iobj" not in [relations[w] for w in dependents]:
            relations[later[0]] = "iobj"
            objects.remove(later[0])
        kept = ([word for word in objects if word > head] or objects)[0]
        for word in objects:
            if word != kept:
                relations[word] = "obl:unmarked"


def _modifiers_of_noun(arcs: Arcs, head: int, dependents: list[int]) -> None:
    """Only a predicate has obliques."""
    if _main(arcs.relations[head]) not in _ARGUMENTS or plain_universal_tag(arcs, head) in (
        "VERB",
        "ADJ",
        "ADV",
    ):
        return
    for word in dependents:
        if _main(arcs.relations[word]) in ("cop", "nsubj", "csubj"):
            return
    for word in dependents:
        if _main(arcs.relations[word]) == "obl":
            arcs.relations[word] = "nmod:unmarked" if arcs.relations[word] == "obl:unmarked" else "nmod"
