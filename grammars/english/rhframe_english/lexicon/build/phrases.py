"""The complements that words have in phrase-structure trees."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from rhframe.shallow.lexicon import Lexicon
from rhframe.trees.treebank import TRACE, Tree
from rhframe_english.lexicon.build.counts import Use
from rhframe_english.lexicon.dictionary import PARTS

_ADVERBIAL = frozenset({"ADV", "TMP", "LOC", "DIR", "MNR", "PRP", "EXT", "VOC", "BNF"})
_NOUNS = ("NN", "NNS")
_ADJECTIVES = ("JJ", "JJR", "JJS")
# Without function tags and traces, these cannot be told from adverbials, nor a passive from an intransitive.
_NEED_FUNCTION_TAGS = frozenset({"takes:none", "takes:obj", "takes:obj2", "takes:to", "takes:obj-to"})
# The subject of a passive is the object of the active: "she was urged to go".
_ACTIVE = {"takes:to": "takes:obj-to", "takes:pred": "takes:obj-pred"}


def tree_uses(trees: Iterable[Tree], lexicon: Lexicon) -> Iterator[Use]:
    """Each main verb, and each common noun and adjective that heads a phrase, with its complements."""
    for tree in trees:
        phrases = list(_phrases(tree))
        tagged = any("SBJ" in _functions(phrase) for phrase, _ in phrases)
        for phrase, parent in phrases:
            if phrase.category == "VP":
                found = _verb(phrase, parent, lexicon)
            elif phrase.category == "NP":
                found = _nominal(phrase, parent, _NOUNS)
            elif phrase.category == "ADJP":
                found = _nominal(phrase, parent, _ADJECTIVES)
            else:
                continue
            if found is not None:
                head, frame = found
                yield _word(head), head.label, frame if tagged else frame - _NEED_FUNCTION_TAGS


def _phrases(tree: Tree) -> Iterator[tuple[Tree, Tree]]:
    """Each phrase with its parent, from the top down."""
    pending = [(tree, Tree())]
    while pending:
        phrase, parent = pending.pop()
        yield phrase, parent
        pending.extend((child, phrase) for child in reversed(phrase.children) if child.word is None)


def _functions(phrase: Tree) -> set[str]:
    return set(phrase.label.partition("=")[0].split("-")[1:])


def _word(leaf: Tree) -> str:
    return (leaf.word or "").lower()


def _trace(phrase: Tree) -> str:
    """The kind of trace that is all there is of a phrase, or nothing if it has words."""
    if phrase.leaves():
        return ""
    while phrase.children:
        phrase = phrase.children[-1]
    return (phrase.word or "*").partition("-")[0]


def _after(phrase: Tree, child: Tree) -> list[Tree]:
    return phrase.children[[other is child for other in phrase.children].index(True) + 1 :]


def _verb(phrase: Tree, parent: Tree, lexicon: Lexicon) -> tuple[Tree, set[str]] | None:
    head = next((child for child in phrase.children if PARTS.get(child.label) == "v"), None)
    if head is None or any(child.category == "VP" for child in phrase.children):
        return None
    frame: set[str] = set()
    objects = 0
    for child in _after(phrase, head):
        functions = _functions(child)
        if child.word is not None:
            continue
        if child.category == "PRT":
            frame.update("prt:" + _word(leaf) for leaf in child.leaves()[:1] if _word(leaf).isalpha())
        elif child.category == "PP":
            frame.update(_preposition(child))
        elif "PRD" in functions or child.category == "ADJP":
            frame.add("takes:obj-pred" if objects else "takes:pred")
        elif functions & _ADVERBIAL:
            continue
        elif child.category == "NP":
            objects += 1
        else:
            frame.update(_clause(child, objects > 0))
    if head.label == "VBN" and not _is_perfect(parent, lexicon):
        frame = {_ACTIVE.get(name, name) for name in frame} - {"prep:by"}
        if not any(name.startswith("takes:obj-") for name in frame):
            objects = max(objects, 1)
    if objects:
        frame.update(("takes:obj", "takes:obj2")[:objects])
    if not any(name.startswith("takes:") for name in frame):
        frame.add("takes:none")
    return head, frame


def _is_perfect(parent: Tree, lexicon: Lexicon) -> bool:
    """Whether the phrase above a participle's has the auxiliary "have"."""
    verbs = (child for child in parent.children if PARTS.get(child.label) == "v")
    return any(lexicon.entry(_word(verb), verb.label).lemma == "have" for verb in verbs)


def _nominal(phrase: Tree, parent: Tree, tags: tuple[str, ...]) -> tuple[Tree, set[str]] | None:
    """The head of a noun or adjective phrase, with what follows it there or is adjoined to the phrase."""
    head = next((child for child in reversed(phrase.children) if child.label in tags), None)
    if head is None:
        return None
    following = _after(phrase, head)
    if parent.category == phrase.category and parent.children[0] is phrase:
        following += parent.children[1:]
    frame: set[str] = set()
    for child in following:
        if child.category == "PP":
            frame.update(_preposition(child))
        elif child.category in ("S", "SBAR"):
            frame.update({"takes:that", "takes:to"}.intersection(_clause(child, False)))
    return head, frame


def _preposition(phrase: Tree) -> list[str]:
    words = [_word(child) for child in phrase.children[:1] if child.label in ("IN", "TO")]
    return ["prep:" + word for word in words if word.isascii() and word.isalpha()]


def _clause(clause: Tree, after_object: bool) -> list[str]:
    """The frame, if any, that a clause is evidence of."""
    if clause.category not in ("S", "SBAR", "SQ", "SBARQ", "SINV") or not clause.children:
        return []
    if _trace(clause) == "*T*" or clause.category in ("SQ", "SBARQ", "SINV"):
        return ["takes:quote"]
    if clause.category == "SBAR":
        first = clause.children[0]
        if first.category.startswith("WH") or _word(first) in ("whether", "if"):
            return ["takes:wh"]
        if first.label == TRACE or first.category == "S" or _word(first) == "that":
            return ["takes:obj-that" if after_object else "takes:that"]
        return []
    overt = after_object or any(child.category == "NP" and not _trace(child) for child in clause.children)
    predicate = next((child for child in clause.children if child.category == "VP"), None)
    if predicate is None:
        return [] if _trace(clause) else ["takes:obj-pred" if overt else "takes:pred"]
    tags = [leaf.label for leaf in predicate.leaves() if leaf.label.startswith(("VB", "TO", "MD"))]
    tag = tags[0] if tags else ""
    if tag == "TO":
        return ["takes:obj-to" if overt else "takes:to"]
    if tag == "VBG":
        return ["takes:ing"]
    if tag == "VB":
        return ["takes:obj-base"] if overt else []
    return ["takes:quote"] if tag in ("VBD", "VBP", "VBZ", "MD") else []
