"""The kinds of error that an evaluation tells apart."""

from __future__ import annotations

from enum import StrEnum


class Kind(StrEnum):
    """A kind of error. docs/evaluation.md defines each."""

    PP = "pp-attachment"
    CLAUSE = "clause-attachment"
    MODIFIER = "modifier-attachment"
    NP = "np-attachment"
    COORDINATION = "coordination"
    APPOSITION = "apposition"
    PARENTHETICAL = "parenthetical"
    NP_INTERNAL = "np-internal"
    CLAUSE_STRUCTURE = "clause-structure"
    LABEL = "wrong-label"
    UNARY = "unary"
    TAG = "wrong-tag"
    OTHER = "other"
