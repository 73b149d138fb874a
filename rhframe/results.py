"""The public path of the results. Stored pickles also name `_tree_from_rows` here."""

from rhframe.trees.results import Link, Node, Reading, Sentence, Token, _tree_from_rows

__all__ = ["Link", "Node", "Reading", "Sentence", "Token", "_tree_from_rows"]
