"""Puts the English parts of the P-rule engine together."""

from __future__ import annotations

from typing import TYPE_CHECKING

from rhframe.prules.engine import Language
from rhframe_english.joins import JOINS
from rhframe_english.prules.frames import make_frame
from rhframe_english.prules.phrases import join, phrases

if TYPE_CHECKING:
    from rhframe.trees.conllu import Dependencies
    from rhframe.trees.treebank import Tree

# Those of Universal Dependencies that English has, but for the very rarest.
_RELATIONS = (
    *("root", "dep", "punct", "nsubj", "nsubj:pass", "csubj", "expl", "obj", "iobj", "ccomp", "xcomp"),
    *("obl", "obl:unmarked", "obl:agent", "advcl", "advmod", "aux", "aux:pass", "cop", "mark", "case"),
    *("nmod", "nmod:poss", "nmod:unmarked", "nmod:desc", "appos", "acl", "acl:relcl", "amod", "nummod"),
    *("det", "det:predet", "compound", "compound:prt", "flat", "fixed", "goeswith", "conj", "cc"),
    *("cc:preconj", "parataxis", "list", "discourse", "vocative", "reparandum"),
)


def _dependencies(tree: Tree) -> Dependencies:
    # Only training reads treebanks, and their modules are slow to import.
    from rhframe_english.prules.head_rules import dependencies

    return dependencies(tree)


ENGLISH = Language(make_frame, JOINS, frozenset({"FV"}), _RELATIONS, phrases, join, _dependencies)
