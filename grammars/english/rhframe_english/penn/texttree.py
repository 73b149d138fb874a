"""Newman's TextTree bracketing, derived from a Penn-shaped tree, gold or parsed alike.

A bracket is a line of a TextTree with the lines under it. The line holds a head and what comes before it:
a base noun phrase, a verb group, or a preposition with its object's base phrase. What follows the head is
indented. The parts of a clause, and the conjuncts of a coordination, are lines side by side.
Every bracket has the span of some phrase of the Penn tree.
"""

from __future__ import annotations

from rhframe.trees.brackets import Constituent, outline
from rhframe.trees.texttrees import is_mark
from rhframe.trees.treebank import Bracket, Tree
from rhframe_english.penn.labels import LABELS

_CLAUSES = frozenset({"S", "SINV", "SQ", "SBARQ", "FRAG", "RRC", "UCP", "X"})
_INTRODUCED = frozenset({"PP", "WHPP", "SBAR"})
_NOUN_PHRASES = frozenset({"NP", "WHNP", "NAC"})
_ONE_LINE = frozenset({"QP", "CONJP", "PRT", "LST"})
_NEVER_HEADS = frozenset({"PP", "WHPP", "SBAR", "VP", "PRN"}) | _CLAUSES - {"UCP"}
_NOUNS = frozenset({"NN", "NNS", "NNP", "NNPS", "PRP", "POS"})
_CONJUNCTIONS = frozenset({"CC", "CONJP"})
_PARENTHESES = frozenset({"-LRB-", "-RRB-"})

# How a phrase divides: the children that start lines, and the children that continue its own line.
_Division = tuple[list[Constituent], list[Constituent]]


def texttree_brackets(tree: Tree) -> list[Bracket]:
    """The unlabelled brackets of a tree's TextTree, outermost first. None starts or ends on punctuation."""
    top = outline(
        tree, LABELS, [leaf.label in LABELS.punctuation or is_mark(leaf.word or "") for leaf in tree.leaves()]
    )
    while len(top) == 1 and len(top[0].children) == 1 and not top[0].children[0].is_word:
        top = top[0].children
    lines = [constituent for constituent in top if not constituent.is_word]
    pending = lines.copy()
    # As in the paper, a sentence is not itself a bracket: its parts start at the margin.
    if len(top) == 1 and lines and (lines[0].label in _CLAUSES or _is_coordination(lines[0])):
        lines = []
    while pending:
        own, continued = _divide(pending.pop())
        lines += own
        pending += own + continued
    spans = {(line.start, line.end) for line in lines}
    return [("", start, end) for start, end in sorted(spans, key=lambda span: (span[0], -span[1]))]


def _divide(phrase: Constituent) -> _Division:
    inner = _phrases(phrase.children)
    if not inner or phrase.label in _ONE_LINE:
        return [], []
    if len(phrase.children) == 1:
        return [], inner
    if phrase.label in _CLAUSES or _is_coordination(phrase):
        return inner, []
    if phrase.label == "VP":
        return _verb_phrase(phrase.children)
    if phrase.label in _INTRODUCED:
        return _introduced(phrase.children)
    if phrase.label == "PRN":
        return ([], inner) if len(inner) == 1 else (inner, [])
    head = _head(phrase)
    return _phrases(phrase.children[head + 1 :]), _phrases(phrase.children[head : head + 1])


def _phrases(children: list[Constituent]) -> list[Constituent]:
    return [child for child in children if not child.is_word and child.label != "CONJP"]


def _is_coordination(phrase: Constituent) -> bool:
    """Whether whole phrases are joined. Joined words, and joined modifiers of a noun, stay on one line."""
    children = phrase.children
    conjuncts = _phrases(children)
    if len(conjuncts) < 2 or (phrase.label in _NOUN_PHRASES and children[-1].label in _NOUNS):
        return False
    if any(child.label in _CONJUNCTIONS and conjuncts[0].end <= child.start for child in children[:-1]):
        return True
    # A list with commas alone. In a noun phrase, that is an apposition.
    return phrase.label not in _NOUN_PHRASES and all(child.label == phrase.label for child in children)


def _verb_phrase(children: list[Constituent]) -> _Division:
    """The verb group runs from the first auxiliary to the main verb and its particle, adverbs included."""
    labels = [child.label for child in children]
    if "VP" in labels:
        head = labels.index("VP")
    else:
        verbs = [at for at, label in enumerate(labels) if label.startswith(("VB", "MD", "TO"))]
        words = [at for at, child in enumerate(children) if child.is_word]
        if not words:
            return _phrases(children), []
        head = verbs[-1] if verbs else words[0]
    after = head + 2 if labels[head + 1 : head + 2] == ["PRT"] else head + 1
    interruptions = [child for child in children[:head] if child.label != "ADVP"]
    return _phrases(interruptions + children[after:]), _phrases([children[head]])


def _introduced(children: list[Constituent]) -> _Division:
    """A preposition shares its line with its object. A clause is indented under its introducer."""
    labels = [child.label for child in children]
    first = next(
        (at for at, child in enumerate(children) if child.is_word or child.label.startswith("WH")), -1
    )
    # Phrases before the preposition modify it ("two days after"), unless one of them is the real phrase.
    if any(label in _NEVER_HEADS for label in labels[: max(first, 0)]):
        first = -1
    continued = _phrases(children[first : first + 1]) if first >= 0 else []
    rest = _phrases(children[first + 1 :])
    if not rest:
        return [], continued
    complement, *later = rest
    if complement.label in _CLAUSES - {"UCP"}:
        return (_phrases(complement.children) or [complement]) + later, continued
    if complement.label in ("SBAR", "PRN") and first >= 0:
        return rest, continued
    return later, [*continued, complement]


def _head(phrase: Constituent) -> int:
    """The child that ends the phrase's own line. All that comes before it is on that line, unbracketed."""
    children = phrase.children
    nominal = phrase.label in _NOUN_PHRASES
    # A head comes before the first prepositional phrase or clause, unless a noun follows that.
    limit = next(
        (at for at, child in enumerate(children) if at and child.label in _NEVER_HEADS), len(children)
    )
    if nominal:
        nouns = [at for at, child in enumerate(children) if child.label in _NOUNS]
        if nouns:
            return nouns[-1]
        bases = [at for at, child in enumerate(children[:limit]) if child.label in _NOUN_PHRASES]
        return bases[0] if bases else limit - 1
    words = [
        at for at, child in enumerate(children[:limit]) if child.is_word and child.label not in _PARENTHESES
    ]
    alike = [at for at, child in enumerate(children[:limit]) if child.label == phrase.label]
    return alike[0] if alike else words[-1] if words else 0
