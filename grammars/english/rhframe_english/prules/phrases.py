"""From a dependency tree to a phrase tree with the overlay's categories and functions.

Dependencies have content words as heads, and phrases have function words. So a word's phrase grows
outwards in layers: its own modifiers first, then one layer for each preposition, auxiliary, subject or
subordinator to its left. A conjunct joins at the layer that is of its own kind.
"""

from __future__ import annotations

from typing import Final

from rhframe.shallow.lattice import Entry, Lattice
from rhframe.trees.results import Node
from rhframe_english.joins import JOINS
from rhframe_english.prules.chunks import chunk_nodes
from rhframe_english.prules.functions import clause, dependent, label, serving, under
from rhframe_english.prules.units import Unit, link_units

_VERB_PHRASES: Final = {"FV": "VPFINS", "IV": "VPBASE", "GV": "VPING", "PV": "VPPART", "TO": "VPINF"}
_PROJECTIONS: Final = {"AP": "ADJP", "ADV": "ADVP", "P": "PP", "NP": "GNP", **_VERB_PHRASES}
_LABELS: Final = {
    **dict.fromkeys(_VERB_PHRASES.values(), "VP"),
    **{"GNP": "NP", "GWHNP": "WHNP", "SBARW": "SBAR"},
}
_COORDINATED: Final = frozenset(
    {"GNP", "PP", "ADJP", "ADVP", "SBAR", "SBARW", "S", "SQ", *_VERB_PHRASES.values()}
)
_SUBJECTS: Final = frozenset({"nsubj", "csubj", "expl"})
_AUXILIARIES: Final = frozenset({"aux", "cop"})
# The dependents of a noun or an adjective that stay with it when it is a copula's predicate.
_OWN: Final = {
    "NP": frozenset({"nmod", "acl", "appos", "amod", "flat", "nummod", "compound", "det", "case"}),
    "ADJP": frozenset({"obl", "xcomp", "ccomp", "obj", "nmod"}),
    "ADVP": frozenset({"obl", "nmod"}),
}


def phrases(lattice: Lattice, entries: list[Entry], heads: list[int], relations: list[str]) -> list[Node]:
    """The root's children for a dependency tree."""
    return join(lattice, chunk_nodes(lattice, entries, heads), heads, relations)


def join(lattice: Lattice, pieces: list[Node], heads: list[int], relations: list[str]) -> list[Node]:
    """The root's children for chunks or fragments, and the punctuation between them."""
    marks = {piece.start: piece for piece in pieces if piece.fun == "PUNCT"}
    nodes = [piece for piece in pieces if piece.fun != "PUNCT"]
    for piece in pieces:
        piece.head = False
    if not nodes:
        pieces[0].head = True
        return pieces
    units = link_units(nodes, heads, relations)
    for unit in units:
        _Growth(unit, lattice, marks).grow()
    top = serving(clause(units[-1].node), "HEAD")
    if top.start > 0 or top.end < len(heads):
        # Penn trees keep a sentence's outer punctuation inside its highest bracket.
        inner = top.children[0] if top.cat == "GNP" and not top.penn else top
        outer = [marks[at] for at in range(top.start)], [marks[at] for at in range(top.end, len(heads))]
        children = top.children if top not in nodes else [top]
        top = Node(top.cat, "HEAD", True, 0, len(heads), [*outer[0], *children, *outer[1]])
        top.penn, inner.penn = inner.penn, ()
    return [top]


class _Growth:
    """Builds one unit's phrase. Those of its dependents are ready."""

    def __init__(self, unit: Unit, lattice: Lattice, marks: dict[int, Node]) -> None:
        self.unit = unit
        self.lattice = lattice
        self.marks = marks
        self.given = self.node = unit.node
        self.left = unit.left
        self.right = unit.right
        self.has_subject = any(other.relation in _SUBJECTS for other in unit.left)

    def grow(self) -> None:
        unit, left, right = self.unit, self.left, self.right
        if unit.relation in ("case", "mark", "aux", "cop", "cc") and self.node.cat not in ("NP", "AP", "ADV"):
            return
        while unit.relation == "conj" and left and left[0].relation == "cc":
            unit.conjunctions.append(serving(left.pop(0).node, "COORD"))
        brackets = []
        if left and right and (left[0].node.cat, right[0].node.cat) == ("OPEN", "CLOSE"):
            brackets = [serving(left.pop(0).node, "EXTRA"), serving(right.pop(0).node, "EXTRA")]
        self.demote_conjuncts()
        self.project()
        self.grow_rightwards()
        while self.add_layer():
            self.grow_rightwards()
        self.finish()
        if brackets:
            self.wrap("PRN", [brackets[0], serving(clause(self.node), "HEAD"), brackets[1]])
        unit.node = self.node

    def demote_conjuncts(self) -> None:
        """With no conjunction, and no phrase of its kind to join, a PP or an SBAR is a modifier."""
        if any(unit.conjunctions for unit in self.right):
            return
        kinds = [label(self.node), *[_LABELS.get(cat, cat) for cat in self.layers()]]
        for unit in self.right:
            kind = label(unit.node)
            if unit.relation == "conj" and kind in ("PP", "SBAR") and kind not in kinds:
                unit.relation = "nmod"

    def wrap(self, cat: str, parts: list[Node]) -> None:
        self.node = Node(cat, "", False, parts[0].start, parts[-1].end, self.punctuated(parts))
        self.node.penn = (_LABELS.get(cat, cat),)

    def punctuated(self, parts: list[Node]) -> list[Node]:
        children = [parts[0]]
        for part in parts[1:]:
            for at in range(children[-1].end, part.start):
                children.append(self.marks[at])
            children.append(part)
        return children

    def extend(self, before: list[Node], after: list[Node]) -> None:
        """Add children to the phrase. A chunk or a fragment stays whole, and hands its brackets up."""
        node = self.node
        if not (before or after):
            return
        if node is self.given:
            self.wrap(node.cat if node.penn else "FRAG", [*before, serving(node, "HEAD"), *after])
            self.node.penn, node.penn = node.penn, ()
        else:
            node.children = self.punctuated([*before, *node.children, *after])
            node.start, node.end = node.children[0].start, node.children[-1].end

    def project(self) -> None:
        """Give a chunk its phrase, and a noun phrase the premodifiers that its chunk left out."""
        chunk = self.node
        if chunk.cat in _PROJECTIONS:
            self.wrap(_PROJECTIONS[chunk.cat], [serving(chunk, "HEAD")])
            self.node.penn = () if chunk.cat == "NP" else self.node.penn
        own = _OWN.get(label(self.node), frozenset())
        count = 0
        while count < len(self.left) and self.left[-1 - count].relation in own and not self.layer(-1 - count):
            count += 1
        if count and chunk.cat == "NP":
            self.node.penn, chunk.penn = chunk.penn, ()
        self.extend(self.take_left(count, label(self.node)), [])

    def take_left(self, count: int, parent: str) -> list[Node]:
        return [dependent(self.left.pop(), parent, True, False) for _ in range(count)][::-1]

    def layer(self, index: int) -> str:
        """The category of the layer that a dependent on the left makes, or "" if it only modifies."""
        unit = self.left[index]
        cat, relation = unit.node.cat, unit.relation
        if label(unit.node).startswith("WH") and relation not in ("det", "nmod"):
            return "SBARW"
        if relation in _SUBJECTS:
            return "S"
        if relation in _AUXILIARIES or (relation == "mark" and cat == "TO"):
            return _VERB_PHRASES.get(cat, "")
        if relation in ("case", "mark"):
            return "SBAR" if cat == "SUB" or (relation == "mark" and cat != "P") else "PP"
        return ""

    def layers(self) -> list[str]:
        return [cat for index in range(len(self.left)) if (cat := self.layer(index))]

    def modifiers_left(self) -> int:
        """How many dependents lie between the phrase and its next layer."""
        count = 0
        while count < len(self.left) and not self.layer(-1 - count):
            count += 1
        return count

    def grow_rightwards(self) -> None:
        while self.right and (self.modify() or self.coordinate() or self.invert()):
            pass

    def belongs(self, unit: Unit, parent: str, layers: list[str]) -> bool:
        """Whether a dependent on the right is a child of the present layer."""
        relation = unit.relation
        if relation == "conj" or (relation in _AUXILIARIES and parent != "VP"):
            return False
        if relation == "nsubj" and not self.has_subject:
            return False
        if relation == "parataxis" and unit.node.cat != "PRN":
            return "S" not in layers and not self.is_conjunct(unit)
        if parent != "VP" and any(cat.startswith("VP") for cat in layers):
            return relation in _OWN.get(parent, frozenset())
        return True

    def modify(self) -> bool:
        node, parent, layers = self.node, label(self.node), self.layers()
        parts: list[Node] = []
        while self.right and self.belongs(self.right[-1], parent, layers):
            unit = self.right.pop()
            part = dependent(unit, parent, False, unit.node.start - 1 in self.marks)
            if parts and parts[-1].fun == "OBJ":
                part = self.after_object(parts, part, unit.relation)
            elif part.fun == "PRED" and node.cat == "VPPART" and label(part) == "NP":
                under(part, "S")
            parts.append(part)
        if not parts:
            return False
        if parent not in ("NP", "WHNP"):
            self.extend([], parts)
        elif node.cat == "GNP" and not node.penn and node is not self.given:
            node.penn = ("NP",)
            if parts[0].fun == "NCOMP":
                self.complete_noun(node.children[0], parts)
            self.extend([], parts)
        elif parent == "WHNP" and label(parts[0]) in ("S", "VP"):
            parts[0].penn = parts[0].penn[1:] if parts[0].penn[0] == "SBAR" else parts[0].penn
            self.wrap("SBARW", [serving(node, "HEAD"), serving(parts[0], "BODY"), *parts[1:]])
        else:
            self.wrap("GNP" if parent == "NP" else "GWHNP", [serving(node, "HEAD"), *parts])
        return True

    def complete_noun(self, chunk: Node, parts: list[Node]) -> None:
        """A noun shares a bracket with a clause that completes it. An infinitive may be a relative."""
        if parts[0].cat == "VPINF" and self.likelier(parts[0], "SBAR S VP", "S VP", JOINS.sides):
            serving(under(parts[0], "SBAR"), "NMOD")
        else:
            chunk.penn = ()

    def after_object(self, parts: list[Node], part: Node, relation: str) -> Node:
        """A second object, or a predicate that may take the object out of `parts` as its subject."""
        if relation == "xcomp" and (part.cat != "VPINF" or self.likelier(part, "S", "VP", JOINS.parents)):
            part.penn = part.penn[1:] if part.penn == ("S", "VP") else part.penn
            pair = [serving(parts.pop(), "SUBJ"), serving(part, "HEAD")]
            return under(Node("S", "XCOMP", False, pair[0].start, part.end, self.punctuated(pair)), "S")
        return serving(part, "OBJ2") if part.fun == "OBJ" else part

    def likelier(self, node: Node, one: str, other: str, labels: tuple[str, ...]) -> bool:
        """Whether the chunker favours one label over another, as parent or side where a node starts."""
        row = node.start * JOINS.width + (0 if labels is JOINS.parents else JOINS.width - len(labels))
        return self.lattice.joins[row + labels.index(one)] < self.lattice.joins[row + labels.index(other)]

    def is_conjunct(self, unit: Unit) -> bool:
        """Clauses that stand side by side are joined like conjuncts."""
        side_by_side = unit.relation == "parataxis" and label(unit.node) == label(self.node) == "S"
        return side_by_side or unit.relation == "conj"

    def joins_here(self, conjunct: Node) -> bool:
        node, layers = self.node, self.layers()
        if conjunct.cat != node.cat and conjunct.cat in layers:
            return False
        kind = label(conjunct)
        return kind == label(node) or all(_LABELS.get(cat, cat) != kind for cat in layers)

    def coordinate(self) -> bool:
        node = self.node
        parts, kinds = [node], {label(node)}
        while self.right and self.is_conjunct(self.right[-1]) and self.joins_here(self.right[-1].node):
            unit = self.right.pop()
            parts += [*unit.conjunctions, serving(unit.node, "CONJUNCT")]
            kinds.add(label(unit.node))
        if len(parts) == 1:
            return False
        serving(node, "CONJUNCT").head = True
        if len(kinds) == 1 and node.cat in _COORDINATED:
            self.wrap(node.cat.replace("FINS", "FIN") + "C", parts)
            self.node.penn = (label(node),)
        elif kinds & {"S", "SQ", "SINV", "SBARQ"}:
            self.wrap("SC", [clause(part) for part in parts])
            self.node.penn = ("S",)
        else:
            self.wrap("UCP", parts)
            self.node.penn = ("UCP",) if len(kinds) > 1 else (label(node) or "X",)
        return True

    def invert(self) -> bool:
        """A subject or a copula on the right: "said the pilot", "what is it", "among them was a pilot"."""
        node, relation = self.node, self.right[-1].relation
        if relation not in _AUXILIARIES and (relation != "nsubj" or self.has_subject):
            return False
        asks = label(node).startswith("WH")
        verb = node if label(node) == "VP" else None
        parts: list[Node] = []
        while self.right and (self.right[-1].relation == "nsubj" or self.right[-1].relation in _AUXILIARIES):
            unit = self.right.pop()
            parts.append(serving(unit.node, "SUBJ" if unit.relation == "nsubj" else "SMOD"))
            if verb is None and unit.relation != "nsubj":
                verb = unit.node if asks and len(parts) == 1 else under(unit.node, "VP")
        self.has_subject = True
        if asks:
            serving(verb or parts[0], "HEAD")
            self.wrap("SQ" if parts[0] is verb else "S", parts)
            self.add_wh(node)
        else:
            serving(node, "PRED")
            serving(verb or node, "HEAD")
            self.wrap("SINV", [*self.take_left(self.modifiers_left(), "SINV"), node, *parts])
        return True

    def add_layer(self) -> bool:
        count = self.modifiers_left()
        if count == len(self.left):
            return False
        cat, inner = self.layer(-1 - count), label(self.node)
        if cat == "S" or cat.startswith("VP"):
            between = self.take_left(count, "S" if cat == "S" else "VP")
        else:
            self.add_leading(count, cat != "PP")
            between = []
        node, word = self.node, self.left.pop().node
        if cat == "S":
            self.add_subject(word, between)
        elif cat == "SBARW":
            self.add_wh(word)
        elif cat == "SBAR":
            self.wrap(cat, [serving(word, "HEAD"), serving(clause(node), "BODY")])
        elif cat == "PP":
            self.wrap(
                "WHPP" if inner == "WHNP" else cat, [serving(word, "HEAD"), serving(clause(node), "PMOD")]
            )
        elif node.cat == "S" and node is not self.given and cat == "VPFINS":
            for child in node.children:
                if child.head:
                    serving(child, "VCOMP" if label(child) == "VP" else "PRED")
            self.wrap("SQ", [serving(word, "HEAD"), *between, *node.children])
            self.extend(self.take_left(self.modifiers_left(), "SQ"), [])
        else:
            self.wrap(
                cat, [serving(word, "HEAD"), *between, serving(node, "VCOMP" if inner == "VP" else "PRED")]
            )
        return True

    def add_subject(self, subject: Node, between: list[Node]) -> None:
        self.wrap("S", [serving(clause(subject), "SUBJ"), *between, serving(self.node, "HEAD")])
        count = self.modifiers_left()
        if count == len(self.left) or not self.layer(-1 - count).startswith("VP"):
            self.extend(self.take_left(count, "S"), [])

    def add_wh(self, word: Node) -> None:
        node = self.node
        asks = self.unit.relation == "root" and self.lattice.entries[-1].word == "?"
        if node.cat == "SQ" or (asks and node.cat == "VPFINS"):
            body = node if node.cat == "SQ" else under(node, "SQ")
            self.wrap("SBARQ", [serving(word, "WH"), serving(body, "HEAD")])
        else:
            self.wrap("SBARW", [serving(word, "HEAD"), serving(clause(node), "BODY")])

    def add_leading(self, count: int, as_clause: bool) -> None:
        """Take in modifiers on the left that no layer has claimed."""
        own = label(self.node)
        if count and own == "VP" and as_clause:
            self.wrap("S", [*self.take_left(count, "S"), serving(self.node, "HEAD")])
        elif count and own == "NP":
            self.wrap("GNP", [*self.take_left(count, own), serving(self.node, "HEAD")])
        else:
            self.extend(self.take_left(count, own), [])

    def finish(self) -> None:
        self.add_leading(len(self.left), self.unit.relation not in ("conj", "acl"))
        for unit in reversed(self.right):
            self.extend([], [*unit.conjunctions, dependent(unit, label(self.node), False, True)])
