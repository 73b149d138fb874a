"""Which parts of a treebank's phrase are chunks."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import groupby

from rhframe_english.shallow.labels import ADVERBS, BRACKETS, NOUNS, VERB_CHUNKS
from rhframe_english.shallow.phrases import TreebankPhrase

_NOUN_PHRASES = ("NP", "WHNP")
_MODIFIER_PHRASES = {"ADJP": "AP", "ADVP": "ADV", "WHADVP": "WHADV", "WHADJP": "WHADV"}
_FLAT_PHRASES = {"PRT": "PRT", "INTJ": "INTJ", "LST": "LST", "CONJP": "CONJ"}
_INTRODUCED = {"PP": "P", "WHPP": "P", "SBAR": "SUB"}
_POSTMODIFIERS = frozenset({"PP", "SBAR", "S", "VP", "RRC"})
_LINKS = frozenset({"HYPH", "SYM"})
_WORD_CHUNKS = {**VERB_CHUNKS, **BRACKETS, **dict.fromkeys(ADVERBS, "NEG"), "TO": "TO", "CC": "CONJ"}


@dataclass(slots=True)
class Group:
    """Neighbouring children of a phrase that form a chunk with no bracket of its own."""

    cat: str
    members: list[TreebankPhrase]


def whole_chunk(phrase: TreebankPhrase) -> str:
    """The category of the one chunk that a bracket is, or "" if it holds more."""
    label, children = phrase.label, phrase.children
    if label in _FLAT_PHRASES:
        return _FLAT_PHRASES[label] if label == "CONJP" or all(c.is_word for c in children) else ""
    if label == "QP":
        return "NP"
    if children[0].label == "-LRB-" and children[-1].label == "-RRB-":
        return ""
    if label in _NOUN_PHRASES:
        return label if _base_length(children) == len(children) else ""
    if label in _MODIFIER_PHRASES and _is_modifier(children):
        return _MODIFIER_PHRASES[label]
    return ""


def is_possessor(phrase: TreebankPhrase) -> bool:
    return phrase.label in _NOUN_PHRASES and phrase.words()[-1].label == "POS"


def parts(phrase: TreebankPhrase) -> list[TreebankPhrase | Group]:
    """The children of a bracket that is not one chunk, with its bare words gathered in groups."""
    children = phrase.children
    found: list[TreebankPhrase | Group] = []
    if phrase.label in _NOUN_PHRASES and not _is_correlative(children, 0):
        base = _base_length(children) if children[0].label not in BRACKETS else 0
        if base:
            found.append(Group(phrase.label, children[:base]))
            children = children[base:]
    for bare, members in groupby(children, lambda child: child.is_word and child.label not in BRACKETS):
        if bare:
            found += _groups(phrase, list(members))
        else:
            found += [Group(BRACKETS[m.label], [m]) if m.is_word else m for m in members]
    return found


def _base_length(children: list[TreebankPhrase]) -> int:
    """How many of a noun phrase's children, from the first, make up its base: all up to the head."""
    length = 0
    coordinated = any(c.label in ("CC", "CONJP") and not c.nominal for c in children)
    for at, child in enumerate(children):
        before = children[at - 1].label if at else ""
        if child.is_word:
            if child.label == "-RRB-":
                ends = length == at and children[-1] is child and children[at - 1].is_word
            else:
                ends = child.label not in ("CC", "-LRB-", "HYPH") or len(children) == 1
            # Only a noun can take the phrases before it in: "the men alone" is a phrase and an adverb.
            if ends and (
                child.label in NOUNS or child.label == "POS" or _are_premodifiers(children[length:at])
            ):
                length = at + 1
        elif child.label == "QP" or (is_possessor(child) and len(children) == 1):
            length = at + 1 if _are_premodifiers(children[length:at]) else length
        elif child.label in _NOUN_PHRASES and not is_possessor(child):
            if not child.nominal and (coordinated or children[-1].label not in NOUNS | {"POS"}):
                break
        elif child.label in _POSTMODIFIERS and before in NOUNS and children[-1].label not in NOUNS:
            break
        elif child.label == "ADJP" and children[-1] is child and before in ("DT", "PRP$"):
            length = at + 1 if whole_chunk(child) else length
    return length


def _are_premodifiers(children: list[TreebankPhrase]) -> bool:
    return all(
        c.is_word or is_possessor(c) or c.label not in _POSTMODIFIERS | {"NP", "WHNP"} for c in children
    )


def _is_modifier(children: list[TreebankPhrase]) -> bool:
    """Whether an ADJP's or ADVP's children are words, with at most adverbs and amounts before the head."""
    if not children[-1].is_word and children[-1].label != "QP":
        return False
    return all(c.is_word or (c.label in ("ADVP", "WHADVP", "QP") and whole_chunk(c)) for c in children)


def _is_correlative(children: list[TreebankPhrase], at: int) -> bool:
    """Whether a child is the "both" or "either" before conjuncts that are phrases."""
    rest = children[at + 1 :]
    return (
        children[at].label in ("CC", "DT")
        and len(rest) > 2
        and not rest[0].is_word
        and not rest[-1].is_word
        and rest[0].label == rest[-1].label
        and any(c.label == "CC" for c in rest)
    )


def _groups(parent: TreebankPhrase, run: list[TreebankPhrase]) -> list[Group]:
    """The chunks of a run of bare words."""
    first, last = run[0], run[-1]
    if first is parent.children[0] and _is_correlative(parent.children, 0):
        return [Group("CONJ", run)]
    if len(run) > 1 and first.label == "CC":
        return [Group("CONJ", [first]), *_groups(parent, run[1:])]
    if len(run) > 1 and last.label == "CC":
        return [*_groups(parent, run[:-1]), Group("CONJ", [last])]
    cat = _run_category(parent, run)
    if cat:
        return [Group(cat, run)]
    groups: list[Group] = []
    for word in run:
        group = Group(_WORD_CHUNKS.get(word.label, "X"), [word])
        if len(groups) > 1 and _is_linked(groups[-2], groups[-1], group):
            link, before = groups.pop(), groups.pop()
            group.members[:0] = before.members + link.members
            while groups and groups[-1].cat == group.cat and link.cat == "CONJ":
                group.members[:0] = groups.pop().members
        groups.append(group)
    return groups


def _is_linked(before: Group, link: Group, after: Group) -> bool:
    """Whether three groups are one verb, as "buy and sell" and "up - regulate" are."""
    if after.cat not in VERB_CHUNKS.values():
        return False
    return link.members[0].label in _LINKS or (link.cat == "CONJ" and before.cat == after.cat)


def _run_category(parent: TreebankPhrase, run: list[TreebankPhrase]) -> str:
    """The category that a run of words has as a whole from its parent, or "" if each word has its own."""
    tags = {word.label for word in run}
    if tags <= _LINKS | {"CC"} and not (parent.label in _INTRODUCED and run[0] is parent.children[0]):
        return ""
    conjuncts = sum(not c.is_word and c.label == parent.label for c in parent.children) > 1
    if parent.label in _INTRODUCED:
        leads = run[0] is parent.children[0] and not conjuncts
        return _INTRODUCED[parent.label] if leads or tags & {"IN", "TO"} else ""
    if parent.label in _NOUN_PHRASES:
        return parent.label if tags & (NOUNS | {"CD", "PRP"}) else ""
    if parent.label in _MODIFIER_PHRASES and not conjuncts:
        return _MODIFIER_PHRASES[parent.label]
    return ""
