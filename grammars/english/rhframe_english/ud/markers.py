"""The prepositions and conjunctions that English may add to a relation in the enhanced graph."""

from __future__ import annotations

from typing import Final

_ANY: Final = """
    about after against along_with as as_to at before behind between beyond but for from in inside instead_of
    into like of on over past prior_to since than to toward towards under until upon with
"""
_NOT_OF_ADNOMINAL_CLAUSE: Final = """
    as_for as_in as_opposed_to besides by despite due_to during except except_for excluding given in_between
    out save through till versus whilst without
"""
_OF_NOMINAL: Final = """
    aboard above according_to across along alongside amid amidst among amongst around as_of atop because_of
    below beneath beside concerning depending_on down following including near next_to notwithstanding off
    onto opposite out_of outside per regarding round throughout underneath unlike up up_to via within
"""
_OF_CLAUSE: Final = "although as_if for_to if once so that though when where whether"
_OF_ADVERBIAL_CLAUSE: Final = """
    albeit as_though because in_case in_order in_order_to in_that lest provided rather_than so_as_to so_that
    such_as unless whereas while
"""

# Any other marker is left out of the label, since a treebank's labels must be a closed set.
MARKERS: Final[dict[str, frozenset[str]]] = {
    "nmod": frozenset(f"{_ANY} {_NOT_OF_ADNOMINAL_CLAUSE} {_OF_NOMINAL} such_as".split()),
    "obl": frozenset(f"{_ANY} {_NOT_OF_ADNOMINAL_CLAUSE} {_OF_NOMINAL} rather_than".split()),
    "acl": frozenset(f"{_ANY} {_OF_CLAUSE} concerning including regarding such_as".split()),
    "advcl": frozenset(f"{_ANY} {_NOT_OF_ADNOMINAL_CLAUSE} {_OF_CLAUSE} {_OF_ADVERBIAL_CLAUSE}".split()),
    "conj": frozenset({"and", "or", "but", "nor", "yet", "plus", "as_well_as", "rather_than", "let_alone"}),
}
