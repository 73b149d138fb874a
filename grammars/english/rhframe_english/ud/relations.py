"""Names the relation of a phrase to its governor, from its function and its category."""

from __future__ import annotations

from typing import Final

from rhframe.trees.results import Node
from rhframe_english.postparse.shapes import CLAUSES, FINITE, INFINITIVAL, child_with, is_verbal
from rhframe_english.ud.arcs import Arcs

NOMINAL: Final = frozenset({"GNP", "GNPC", "NP", "WHNP", "GWHNP"})
PREPOSITIONAL: Final = frozenset({"PP", "PPC", "WHPP"})
ADJECTIVAL: Final = frozenset({"ADJP", "ADJPC", "AP"})
ADVERBIAL: Final = frozenset({"ADVP", "ADVPC", "ADV", "NEG", "WHADV"})
WH_CLAUSES: Final = frozenset({"SBARW", "SBARWC"})
_SENTENCES: Final = CLAUSES | {"SC", "SQC", "SBARQ", "FRAG"}
_SUBORDINATE: Final = WH_CLAUSES | {"SBAR", "SBARC"}
_BY_CATEGORY: Final = {"INTJ": "discourse", "LST": "discourse", "CONJ": "cc", "PRT": "compound:prt"}
_BY_FUNCTION: Final = {"CCOMP": "ccomp", "XCOMP": "xcomp", "VCOMP": "xcomp", "NCOMP": "acl", "COORD": "cc"}
# The only object of these is the one addressed, unless it is what is told, asked or taught.
_ADDRESSING: Final = frozenset(
    {"tell", "ask", "allow", "convince", "persuade", "urge", "teach", "advise", "warn", "remind", "inform"}
    | {"notify", "assure", "reassure", "trust"}
)
_ALWAYS_ADDRESSING: Final = _ADDRESSING - {"tell", "ask", "allow", "urge", "teach", "advise"}
# These have an indirect object if it is a person: "paid him", "paid the bill".
_PAYING: Final = frozenset({"pay", "charge", "email", "believe"})
_ANIMATE: Final = ("person", "organisation", "group", "proper", "animal")
_ASKING: Final = frozenset(
    {"know", "wonder", "see", "ask", "check", "tell", "sure", "determine", "decide", "doubt", "remember"}
)
_GREETINGS: Final = frozenset(
    {"thanks", "thank", "thx", "hi", "hello", "hey", "dear", "greetings", "morning"}
)
_BREAKS: Final = frozenset({"...", "-", "--", ";"})
_GIVING: Final = frozenset({"get", "keep", "find", "leave", "buy"})
_LINKING: Final = frozenset({"feel", "look", "seem", "sound", "smell", "taste", "become"})
# After a verb or its object these say how or how much, and are no objects: "did it our way".
_EXTENTS: Final = frozenset({"way", "bit", "lot"})
# The particle of these keeps its meaning of direction.
_MOVING: Final = frozenset({"go", "come", "walk", "drive", "head", "climb", "fly", "move", "send", "bring"})
_WITH_PURPOSE: Final = frozenset({"come", "use", "wait"})


def core(node: Node) -> Node:
    """What a bracketed phrase or a coordination of unlike phrases counts as."""
    while node.children and (node.cat == "PRN" or node.cat == "UCP"):
        node = node.head_child()
    return node


def is_clausal(node: Node) -> bool:
    """Whether a phrase is a clause, or a preposition with one."""
    while node.cat in PREPOSITIONAL and node.children:
        node = child_with(node, "PMOD") or node.head_child()
    return node.cat in _SENTENCES or node.cat in _SUBORDINATE or is_verbal(node)


def relation(arcs: Arcs, parent: Node, child: Node, word: int, head: int) -> str:
    """The relation of `word`, which heads the child, to `head`, which heads the parent."""
    function, inner = child.fun, core(child)
    if function == "SUBJ":
        return (
            "csubj" if _is_clause_here(arcs, inner, word) else "expl" if arcs.tags[word] == "EX" else "nsubj"
        )
    if function in ("OBJ", "OBJ2", "VMOD") and inner.cat in NOMINAL and arcs.form(child.start - 1) in _BREAKS:
        return "parataxis"
    if function == "OBJ" or function == "OBJ2":
        return _object(arcs, parent, child, head)
    if function == "PRED":
        if (
            inner.cat in NOMINAL
            and not arcs.has(head, "be")
            and arcs.lemma(head) not in ("become", "remain", "seem")
        ):
            return "obj"
        return "nsubj" if arcs.has(head, "be") else "xcomp"
    if function in ("CCOMP", "XCOMP") and inner.cat in WH_CLAUSES and not _is_clause_here(arcs, inner, word):
        return "obj"
    if function == "XCOMP" and _is_purpose(arcs, inner, head):
        return "advcl"
    if function == "XCOMP" and inner.cat in ("VPING", "VPINGC") and not _takes_gerund(arcs, head):
        return "advcl"
    if function == "GOESWITH":
        return "goeswith"
    if function == "COORD" and arcs.words[word] == "so":
        return "advmod"
    if function == "CCOMP" and _is_run_on(arcs, child, head):
        return "parataxis"
    if function in _BY_FUNCTION:
        return _BY_FUNCTION[function]
    if inner.cat == "PRT" and (arcs.lemma(head) in _MOVING or arcs.words[word] in ("back", "away")):
        return "advmod"
    if inner.cat == "INTJ" and arcs.words[word] in ("now", "so"):
        return "advmod"
    if (
        inner.cat in NOMINAL
        and function in ("APPS", "SMOD")
        and is_greeting(arcs, head)
        and _is_name(arcs, word)
    ):
        return "vocative"
    if inner.cat in _BY_CATEGORY:
        return _BY_CATEGORY[inner.cat]
    if parent.cat in NOMINAL:
        if function == "APPS" and _is_item(arcs, parent, child, word, head):
            return "conj"
        return _of_noun(arcs, inner, function, word)
    if function in ("PAREN", "FRAG", "PIECE", "APPS") or parent.cat == "FRAG":
        return _loose(arcs, inner, word, head)
    return _of_predicate(arcs, parent, inner, word, head)


def _is_clause_here(arcs: Arcs, node: Node, word: int) -> bool:
    """A free relative ("what we saw") is headed by its pronoun, and counts as a noun phrase."""
    return is_clausal(node) and not (arcs.tags[word] == "WP" and node.cat != "SBARQ")


def is_adverbial_noun(arcs: Arcs, node: Node) -> bool:
    """Whether a noun phrase says when, how often or how much."""
    word = node.head_leaf().start
    if node.cat not in NOMINAL or node.head_child().end < node.end:
        return False
    return arcs.has(word, "time") or arcs.has(word, "temporal") or arcs.lemma(word) in _EXTENTS


def _object(arcs: Arcs, parent: Node, child: Node, verb: int) -> str:
    naming = arcs.has(verb, "takes:obj-pred") and not arcs.has(verb, "takes:obj2")
    naming = (naming or arcs.lemma(verb) in ("call", "name", "make")) and arcs.lemma(verb) not in _GIVING
    second = child_with(parent, "OBJ2")
    if second is not None and is_adverbial_noun(arcs, second) and arcs.lemma(verb) not in ("give", "take"):
        return "obl:unmarked" if child is second else "obj"
    if child is second:
        return "xcomp" if naming else "obj"
    if second is not None:
        return "obj" if naming else "iobj"
    if is_adverbial_noun(arcs, child) and not arcs.has(verb, "mostly-transitive"):
        return "obl:unmarked"
    if child_with(parent, "CCOMP") is not None and arcs.has(verb, "takes:obj-that"):
        return "iobj"
    if child_with(parent, "XCOMP") is not None or child_with(parent, "CCOMP") is not None:
        return object_before_clause(arcs, verb)
    lemma = arcs.lemma(verb)
    animate = _is_animate(arcs, child.head_leaf().start)
    return "iobj" if lemma in _ALWAYS_ADDRESSING or (animate and lemma in _ADDRESSING | _PAYING) else "obj"


def _is_run_on(arcs: Arcs, clause: Node, verb: int) -> bool:
    """A clause after a pause is a complement only of a verb of saying or thinking."""
    if clause.start < verb or clause.cat not in _SENTENCES or arcs.has(verb, "be"):
        return False
    pause = arcs.form(clause.start - 1)
    reports = arcs.has(verb, "takes:quote") or arcs.has(verb, "takes:that")
    return pause in _BREAKS or (pause == "," and not reports)


def _is_animate(arcs: Arcs, word: int) -> bool:
    if arcs.tags[word] == "PRP":
        return arcs.words[word] != "it"
    if arcs.words[word].endswith(("one", "body")):
        return arcs.words[word].startswith(("some", "any", "every", "no"))
    # A subject at school may have a capital: "taught French".
    named = arcs.tags[word] in ("NNP", "NNPS") and not arcs.has(word, "communication")
    return named or any([arcs.has(word, feature) for feature in _ANIMATE])


def _is_name(arcs: Arcs, word: int) -> bool:
    return arcs.tags[word] == "NNP" or arcs.has(word, "person") or arcs.words[word] in ("all", "everyone")


def is_greeting(arcs: Arcs, word: int) -> bool:
    """Whether a name after this word is the one who is greeted or thanked."""
    return arcs.words[word] in _GREETINGS or arcs.words[word] in ("afternoon", "evening")


def _takes_gerund(arcs: Arcs, verb: int) -> bool:
    return arcs.has(verb, "takes:ing") or arcs.has(verb, "aux") or arcs.lemma(verb) in ("get", "go", "end")


def _is_purpose(arcs: Arcs, node: Node, verb: int) -> bool:
    """The grammar takes any infinitive after a verb for its complement, but "came to row" says why."""
    if node.cat not in INFINITIVAL:
        return False
    expected = arcs.has(verb, "takes:to") or arcs.has(verb, "takes:obj-to")
    habit = arcs.words[verb] == "used" and arcs.tags[verb] == "VBD" and node.start == verb + 1
    return not expected or (arcs.lemma(verb) in _WITH_PURPOSE and not habit)


def object_before_clause(arcs: Arcs, verb: int) -> str:
    """The relation of an object that the verb's clause follows."""
    return "iobj" if arcs.lemma(verb) in _ADDRESSING or arcs.lemma(verb) in ("cause", "permit") else "obj"


def _asks(arcs: Arcs, parent: Node, clause: Node, verb: int) -> bool:
    """ "Let me know if it sinks", but "you will see it if it sinks"."""
    if arcs.form(clause.start - 1) == "," or child_with(parent, "CCOMP") is not None:
        return False
    return child_with(parent, "OBJ") is None or arcs.lemma(verb) in _ADDRESSING


def _is_item(arcs: Arcs, parent: Node, child: Node, word: int, head: int) -> bool:
    """Whether what was taken for an appositive is an item of a series with no conjunction."""
    if arcs.form(child.start - 1) != "," or child.cat not in NOMINAL:
        return False
    proper = arcs.tags[word].startswith("NNP")
    if not arcs.tags[word].startswith("NN") or proper != arcs.tags[head].startswith("NNP"):
        return False
    if not proper:
        return arcs.tags[child.start] != "DT" and arcs.tags[head].startswith("NN")
    listed = [other for other in parent.children if other.fun == "APPS" and arcs.form(other.start - 1) == ","]
    return len(listed) > 2


def _of_noun(arcs: Arcs, node: Node, function: str, word: int) -> str:
    cat = node.cat
    if cat in ADVERBIAL:
        return "advmod"
    if cat in ADJECTIVAL:
        return "parataxis" if arcs.form(node.start - 1) in _BREAKS else "amod"
    if function == "NMOD" and (cat in WH_CLAUSES or cat in CLAUSES):
        if cat in CLAUSES and arcs.form(node.start - 1) in _BREAKS:
            return "parataxis"
        return "acl:relcl"
    if is_clausal(node):
        return "parataxis" if cat in _SENTENCES else "acl"
    if cat in PREPOSITIONAL:
        return "nmod"
    if function == "NMOD" or arcs.has(word, "temporal"):
        return "nmod:unmarked"
    return "appos" if cat in NOMINAL else "dep"


def _loose(arcs: Arcs, node: Node, word: int, head: int) -> str:
    """A parenthesis, or a piece of a fragment."""
    if node.cat in ADVERBIAL:
        return "advmod"
    if node.cat in PREPOSITIONAL and not is_clausal(node):
        return "nmod" if arcs.tags[head].startswith(("NN", "CD", "WP", "PRP")) else "obl"
    if node.cat in _SUBORDINATE:
        return "advcl"
    if arcs.form(node.start - 1) == ":" and not arcs.tags[head].startswith("VB"):
        return "appos"
    return "discourse" if arcs.tags[word] in ("SYM", "UH") else "parataxis"


def _of_predicate(arcs: Arcs, parent: Node, node: Node, word: int, head: int) -> str:
    cat = node.cat
    if cat in ADVERBIAL:
        linked = arcs.lemma(head) in _LINKING and word > head and arcs.tags[word] in ("JJ", "JJR")
        return "xcomp" if linked else "advmod"
    if cat in NOMINAL:
        if arcs.words[head] == "worth" and word > head:
            return "obj"
        if is_verbal(parent) and arcs.form(node.start - 1) == "," and _is_name(arcs, word):
            return "obl:unmarked" if is_adverbial_noun(arcs, node) else "vocative"
        if parent.cat in CLAUSES and not (arcs.has(word, "time") or arcs.has(word, "temporal")):
            return "vocative" if arcs.has(word, "proper") or arcs.has(word, "person") else "obl:unmarked"
        return "obl:unmarked"
    if not _is_clause_here(arcs, node, word):
        if cat in PREPOSITIONAL or cat in WH_CLAUSES:
            return "obl"
        return "advcl" if cat in ADJECTIVAL else "discourse"
    marker = arcs.words[node.head_leaf().start]
    if marker == "if" and word > head and arcs.lemma(head) in _ASKING and _asks(arcs, parent, node, head):
        return "ccomp"
    if parent.cat in ADJECTIVAL:
        if cat in INFINITIVAL:
            return "xcomp" if arcs.has(head, "takes:to") else "advcl"
        return "ccomp" if marker in ("that", "whether") or cat in CLAUSES or cat in WH_CLAUSES else "advcl"
    if cat in WH_CLAUSES and marker == "which":
        return "advcl:relcl"
    stands_alone = cat in _SENTENCES and (cat != "S" or node.head_child().cat in FINITE)
    return "parataxis" if stands_alone else "advcl"
