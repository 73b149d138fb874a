"""The complements that words have in Penn trees."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from rhframe.evaluation.treebank import TRACE, Tree
from rhframe.shallow.lexicon import Lexicon
from rhframe_english.lexicon.build.counts import Use

_ADJUNCTS = frozenset({"TMP", "ADV", "PRP", "MNR", "LOC", "DIR", "EXT", "VOC"})
# Only function tags and traces tell these from adjuncts and from their absence.
_NEED_TAGS = frozenset({"takes:none", "takes:obj", "takes:obj2", "takes:to", "takes:obj-to"})


def tree_uses(trees: Iterable[Tree], lexicon: Lexicon) -> Iterator[Use]:
    """Each main verb, and each noun and adjective that heads a phrase, with its complements."""
    for tree in trees:
        uses = list(_uses(tree, [], False, lexicon))
        if not _has_function_tags(tree):
            uses = [(word, tag, features - _NEED_TAGS) for word, tag, features in uses]
        yield from uses


def _has_function_tags(tree: Tree) -> bool:
    return "SBJ" in _tags(tree) or any(map(_has_function_tags, tree.children))


def _tags(tree: Tree) -> list[str]:
    return tree.label.split("-")[1:] if tree.word is None else []


def _uses(tree: Tree, sisters: list[Tree], perfect: bool, lexicon: Lexicon) -> Iterator[Use]:
    """`sisters` follow the first child of a noun phrase. `perfect` is true under the auxiliary "have"."""
    children, category = tree.children, tree.category
    prefix = {"VP": "VB", "NP": "NN", "ADJP": "JJ"}.get(category)
    heads = [at for at, child in enumerate(children) if prefix and child.word and child.label[:2] == prefix]
    if heads:
        at = heads[0 if category == "VP" else -1]
        word, tag, after = children[at].word or "", children[at].label, children[at + 1 :]
        if category != "VP":
            yield word, tag, _modifiers(after, sisters)
        elif any(child.category == "VP" for child in after):
            perfect = lexicon.entry(word, tag).lemma == "have"
        else:
            yield word, tag, _complements(after, passive=tag == "VBN" and not perfect)
    for at, child in enumerate(children):
        adjoined = children[1:] if at == 0 and category == child.category != "VP" else []
        yield from _uses(child, adjoined, perfect and category == "VP", lexicon)


def _modifiers(inside: list[Tree], adjoined: list[Tree]) -> set[str]:
    # A clause beside the phrase, and not in it, is a relative clause.
    clauses = {_clause(child) for child in inside if child.category in ("S", "SBAR")}
    return _prepositions(inside + adjoined) | clauses & {"takes:that", "takes:to"}


def _prepositions(children: list[Tree]) -> set[str]:
    firsts = (child.children[0] for child in children if child.category == "PP" and child.children)
    return {f"prep:{first.word.lower()}" for first in firsts if first.word and first.label in ("IN", "TO")}


def _complements(children: list[Tree], passive: bool) -> set[str]:
    features, objects = set(), 0
    for child in children:
        if child.word is not None or not _ADJUNCTS.isdisjoint(_tags(child)):
            continue
        if "PRD" in _tags(child) or child.category == "ADJP":
            features.add("takes:obj-pred" if objects or passive else "takes:pred")
        elif child.category == "NP":
            objects += 1
        elif child.category in ("S", "SBAR", "SQ", "SBARQ"):
            kind = _clause(child)
            with_object = (objects or passive) and kind in ("takes:to", "takes:that")
            features.add(kind.replace(":", ":obj-") if with_object else kind)
    features.discard("")
    if objects or (passive and not features):
        features.update(("takes:obj", "takes:obj2")[: max(objects, 1)])
    particles = (child.words() for child in children if child.category == "PRT")
    return (
        (features or {"takes:none"})
        | {f"prt:{words[0].lower()}" for words in particles if words}
        | _prepositions(children) - ({"prep:by"} if passive else set())
    )


def _clause(clause: Tree) -> str:
    """The feature of a head that takes this clause, or "" if it is no complement."""
    if not clause.leaves() or not clause.children:
        return "takes:quote"
    first = clause.children[0]
    if clause.category == "SBAR":
        word = (first.word or "").lower()
        if first.label.startswith("WH") or word in ("whether", "if"):
            return "takes:wh"
        return "takes:that" if word == "that" or first.label in (TRACE, "S") else ""
    subject = any(child.category == "NP" and child.leaves() for child in clause.children[:-1])
    verb = next((child for child in clause.children if child.category == "VP"), None)
    if verb is None:
        return "takes:obj-pred" if clause.category == "S" else "takes:quote"
    tag = next((leaf.label for leaf in verb.leaves() if leaf.label != "RB"), "")
    if tag == "TO":
        return "takes:obj-to" if subject else "takes:to"
    if tag in ("VB", "VBG", "VBN"):
        return {"VB": "takes:obj-base", "VBN": "takes:obj-pred"}.get(tag, "") if subject else _bare(tag)
    return "takes:quote"


def _bare(tag: str) -> str:
    return "takes:ing" if tag == "VBG" else ""
