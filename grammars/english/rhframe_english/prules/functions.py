"""The function of a dependent phrase, and the Penn brackets that it needs in that place."""

from __future__ import annotations

from typing import Final

from rhframe.trees.results import Node
from rhframe_english.prules.units import Unit

_MODIFIERS: Final = {"NP": "NMOD", "WHNP": "NMOD", "VP": "VMOD", "ADJP": "AMOD", "ADVP": "AMOD"}
_CLAUSES: Final = frozenset({"S", "SQ", "SINV", "SBARQ", "FRAG"})
_ARGUMENTS: Final = {"obj": "OBJ", "iobj": "OBJ", "ccomp": "CCOMP", "xcomp": "XCOMP", "csubj": "CCOMP"}
_BY_CATEGORY: Final = {"PRN": "PAREN", "OPEN": "EXTRA", "CLOSE": "EXTRA", "CONJ": "COORD", "PRT": "PRT"}


def label(node: Node) -> str:
    """The innermost Penn label that a phrase has, or has only through its one child."""
    return node.penn[-1] if node.penn else "NP" if node.cat == "GNP" else ""


def under(node: Node, *labels: str) -> Node:
    node.penn = labels + node.penn
    return node


def clause(node: Node) -> Node:
    """A verb phrase that stands for a clause gets a clause's bracket."""
    return under(node, "S") if node.penn == ("VP",) else node


def serving(node: Node, function: str) -> Node:
    node.fun, node.head = function, function == "HEAD"
    return node


def dependent(unit: Unit, parent: str, before: bool, set_off: bool) -> Node:
    """A unit's phrase as a child of a phrase labelled `parent`. With `set_off`, punctuation precedes it."""
    node, relation = unit.node, unit.relation
    own = label(node)
    function = _MODIFIERS.get(parent, "SMOD")
    if node.cat in _BY_CATEGORY:
        return serving(node, _BY_CATEGORY[node.cat])
    if before and relation == "parataxis" and own in _CLAUSES:
        return serving(under(node, "PRN"), "PAREN")
    if before and parent not in _CLAUSES and parent != "VP":
        return serving(node, "PRE")
    if function == "NMOD":
        if own == "S" or node.cat == "VPFINS" or (own == "VP" and unit.subtype == "relcl"):
            if relation == "acl":
                return serving(under(clause(node), "SBAR"), "NMOD")
            return serving(clause(node), "APPS")
        if node.cat == "VPINF" or (own == "SBAR" and relation == "acl" and not unit.subtype):
            return serving(clause(node), "NCOMP")
        return serving(node, "APPS" if relation == "appos" else "NMOD")
    if relation == "ccomp" and own == "S" and not before and not set_off:
        under(node, "SBAR")
    if parent == "VP" and (relation == "nsubj" or (relation == "xcomp" and own in ("NP", "ADJP"))):
        function = "PRED"
    elif parent == "VP" or relation == "ccomp":
        function = _ARGUMENTS.get(relation, function)
    return serving(clause(node), function)
