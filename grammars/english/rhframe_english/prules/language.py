"""Puts the English parts of the P-rule engine together."""

from __future__ import annotations

from typing import TYPE_CHECKING

from rhframe.prules.engine import Language
from rhframe_english.joins import JOINS
from rhframe_english.prules.classes import classes_of
from rhframe_english.prules.frames import make_frame
from rhframe_english.prules.phrases import join, phrases
from rhframe_english.ud.table import RELATIONS

if TYPE_CHECKING:
    from rhframe.trees.conllu import Dependencies
    from rhframe.trees.treebank import Tree


def _dependencies(tree: Tree) -> Dependencies:
    # Only training reads treebanks, and their modules are slow to import.
    from rhframe_english.prules.head_rules import dependencies

    return dependencies(tree)


ENGLISH = Language(make_frame, JOINS, frozenset({"FV"}), RELATIONS, phrases, join, _dependencies, classes_of)
