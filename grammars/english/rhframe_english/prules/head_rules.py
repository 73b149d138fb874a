"""From a Penn tree to dependencies in the style of Universal Dependencies, where content words are heads."""

from __future__ import annotations

from dataclasses import dataclass

from rhframe.trees.conllu import Dependencies
from rhframe.trees.treebank import TRACE, Tree
from rhframe_english.shallow.labels import SKIPPED, standard_tag
from rhframe_english.ud.table import BY_TAG, IN_NOUN_PHRASE

_MARKS = SKIPPED | {"-LRB-", "-RRB-", "HYPH"}
_NOUN_PHRASES = ("NP", "NML", "NX", "NAC", "WHNP")
_CLAUSES = ("S", "SQ", "SINV", "SBARQ")
_VERBS = "VBD VBZ VBP VB VBN VBG MD"
_BE = frozenset(["be", "am", "is", "are", "was", "were", "been", "being", "'s", "'re", "'m", "ai"])
_NOUN_RULE = (
    "< $ #",
    "> NN NNS NNP NNPS NX PRP EX",
    "< NP NML WHNP",
    "> QP CD",
    "> JJ JJR JJS ADJP VBG",
    "> DT WP WDT",
)
# For each phrase, the searches for its head: from the left (<) or the right (>), for any of some labels.
_HEADS = {
    **dict.fromkeys(_NOUN_PHRASES, _NOUN_RULE),
    **dict.fromkeys(_CLAUSES, ("< VP", "< SQ", "< S SINV SBARQ", "> ADJP NP PP UCP", f"< {_VERBS}")),
    **dict.fromkeys(("PP", "WHPP"), ("< NP WHNP S SBAR", "< PP ADJP ADVP UCP")),
    **dict.fromkeys(("ADJP", "WHADJP"), ("> JJ JJR JJS VBN VBG", "< ADJP", "< $", "> NN NNS NNP")),
    **dict.fromkeys(("ADVP", "WHADVP"), ("> RB RBR RBS WRB", "< ADVP", "< IN JJ JJR")),
    "VP": ("< VP", f"< {_VERBS}"),
    "SBAR": ("< S SQ SINV SBAR FRAG",),
    "QP": ("< $ #", "> CD"),
}
# A treebank has phrases and marks among a head's dependents too.
_BY_LABEL = {
    **BY_TAG,
    **dict.fromkeys(_MARKS, "punct"),
    **{"CONJP": "cc", "PRT": "compound:prt", "RP": "compound:prt", "INTJ": "discourse", "EX": "expl"},
    **dict.fromkeys(("ADVP", "WHADVP"), "advmod"),
}
_IN_NOUN_PHRASE = {
    **IN_NOUN_PHRASE,
    **{"QP": "nummod", "ADJP": "amod", "PP": "nmod", "WHPP": "nmod", "PRN": "appos"},
    **dict.fromkeys(("VP", "S", "SBAR", "RRC"), "acl"),
}


@dataclass
class _Part:
    """A word or phrase, with the token that heads it, its first and last tags, and its function tags."""

    label: str
    head: int
    first: str
    last: str
    functions: tuple[str, ...] = ()


def dependencies(tree: Tree) -> Dependencies:
    """The tree's words, with a head and a relation for each."""
    words, tags = tree.words(), [standard_tag(leaf.label) for leaf in tree.leaves()]
    found = Dependencies(words, tags, [""] * len(words))
    _visit(tree, found)
    return found


def _visit(tree: Tree, found: Dependencies) -> _Part | None:
    if tree.word is not None:
        if tree.label == TRACE:
            return None
        at = len(found.heads)
        found.heads.append(-1)
        found.relations.append("root")
        return _Part(found.tags[at], at, found.tags[at], found.tags[at])
    parts = [part for child in tree.children if (part := _visit(child, found))]
    if not parts:
        return None
    head, *others = [_link(tree.category, group, found) for group in _conjuncts(tree.category, parts)]
    for other in others:
        found.heads[other], found.relations[other] = head, "conj"
    return _Part(tree.category, head, parts[0].first, parts[-1].last, tuple(tree.label.split("-")[1:]))


def _conjuncts(parent: str, parts: list[_Part]) -> list[list[_Part]]:
    """The parts in groups. In a coordination, each conjunction or comma starts a new one."""
    cuts = [at for at in range(1, len(parts) - 1) if parts[at].label in ("CC", "CONJP")]
    if not cuts or (parent in _CLAUSES and any(part.label == "VP" for part in parts)):
        return [parts]
    groups: list[list[_Part]] = [[]]
    for at, part in enumerate(parts):
        opens = at in cuts or (at < cuts[-1] and part.label in (",", ":"))
        if opens and any(_BY_LABEL.get(other.label) not in ("punct", "cc") for other in groups[-1]):
            groups.append([])
        groups[-1].append(part)
    return groups


def _link(parent: str, parts: list[_Part], found: Dependencies) -> int:
    """Attach the parts to the one that heads them, and return its token."""
    place = _head_place(parent, parts, found)
    head = parts[place].head
    for at, part in enumerate(parts):
        if at != place:
            found.heads[part.head] = head
            found.relations[part.head] = _relation(parent, parts, at, place, found)
    return head


def _head_place(parent: str, parts: list[_Part], found: Dependencies) -> int:
    labels = [part.label for part in parts]
    places = [at for at, part in enumerate(parts) if part.last != "POS"] or range(len(parts))
    if parent in ("VP", "SQ") and "VP" not in labels and found.words[parts[0].head].lower() in _BE:
        # A copula depends on its predicate. In a question, the subject comes first.
        for at in range(2 if parent == "SQ" else 1, len(parts)):
            if labels[at] in ("NP", "ADJP", "PP", "UCP"):
                return at
    for search in _HEADS.get(parent, ()):
        direction, *wanted = search.split()
        for at in places if direction == "<" else reversed(places):
            if labels[at] in wanted:
                # The first word of a name heads it.
                while at > 0 and labels[at] == labels[at - 1] == "NNP" and _is_name(labels):
                    at -= 1
                return at
    return next((at for at in places if _BY_LABEL.get(labels[at]) not in ("punct", "cc")), 0)


def _is_name(labels: list[str]) -> bool:
    return len(labels) <= 3 and set(labels) <= {"NNP", "POS"}


def _relation(parent: str, parts: list[_Part], at: int, place: int, found: Dependencies) -> str:
    part, before = parts[at], at < place
    label = part.label
    if label in _BY_LABEL:
        return _BY_LABEL[label]
    if label in ("IN", "TO") or (parent == "PP" and label.startswith("VB")):
        return "mark" if parts[place].label in ("S", "VP") else "case"
    if parent in (*_NOUN_PHRASES, "QP"):
        if label == "SBAR" and part.first != "IN":
            return "acl:relcl"
        if label in _IN_NOUN_PHRASE:
            return _IN_NOUN_PHRASE[label]
        return (
            "nmod:poss"
            if part.last == "POS"
            else "compound"
            if before
            else "appos"
            if label == "NP"
            else "flat"
        )
    if label in _VERBS.split():
        return "aux" if parts[place].label == "VP" else "cop"
    if label == parts[place].label and not before:
        return "conj" if label not in _CLAUSES else "parataxis"
    if label in ("PP", "WHPP"):
        return "advcl" if found.tags[part.head] == "VBG" else "obl"
    if label in ("NP", "WHNP"):
        return _nominal_relation(parent, parts, at, place, found)
    if label in (*_CLAUSES, "SBAR"):
        return _clausal_relation(parent, parts, at, place, found)
    return {"ADJP": "xcomp", "VP": "advcl", "PRN": "parataxis"}.get(label, "dep")


def _nominal_relation(parent: str, parts: list[_Part], at: int, place: int, found: Dependencies) -> str:
    part = parts[at]
    if part.first == "EX":
        return "expl"
    if {"TMP", "ADV", "EXT"} & set(part.functions) or parent in ("ADJP", "ADVP"):
        return "obl:unmarked"
    if part.label == "WHNP":
        links = zip(found.heads, found.relations, strict=True)
        return "obj" if (parts[place].head, "nsubj") in links else "nsubj"
    if parent in _CLAUSES:
        return "nsubj"
    if "PRD" in part.functions:
        return "xcomp"
    return "iobj" if [(p.label, p.functions) for p in parts[at + 1 : at + 2]] == [("NP", ())] else "obj"


def _clausal_relation(parent: str, parts: list[_Part], at: int, place: int, found: Dependencies) -> str:
    part = parts[at]
    if "SBJ" in part.functions:
        return "csubj"
    marked = any(
        head == part.head and relation == "mark" and word.lower() not in ("that", "whether", "to")
        for word, head, relation in zip(found.words, found.heads, found.relations, strict=False)
    )
    if marked or part.first == "WRB" or {"ADV", "PRP", "TMP"} & set(part.functions):
        return "advcl"
    if part.label == "S" and part.first in ("TO", "VBG", "VBN", "VB"):
        return "xcomp" if at > place and parts[at - 1].label != "," and parent != "S" else "advcl"
    return "ccomp"
