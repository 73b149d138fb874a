"""The two kinds of label that a correction may name."""

from __future__ import annotations

from rhframe.grammar.networks import Tables
from rhframe.trees.results import Node
from rhframe.trees.scheme import AnnotationScheme


class Labels:
    """A name that is both a Penn label and a category, such as NP, is taken as the Penn label."""

    def __init__(self, tables: Tables, scheme: AnnotationScheme) -> None:
        self.scheme = scheme
        kinds = [*tables.networks.values(), *tables.chunks.values()]
        self.penn = frozenset([*scheme.labels, *tables.names.labels.known])
        # Each category's Penn label, or "".
        self.categories = {kind.cat: kind.penn for kind in kinds if kind.cat not in (*self.penn, "ROOT")}
        # The labels that the grammar puts over another bracket of the same words, as S over VP.
        self.wrappers = frozenset(label for arc in tables.arcs for label in arc.under)

    def fits(self, node: Node, label: str) -> bool:
        """Whether a node is a phrase with this label. "" asks for any Penn bracket."""
        if label in self.categories:
            return node.cat == label
        return label in node.penn if label else any(own != "ROOT" for own in node.penn)

    def as_penn(self, label: str) -> str:
        """The Penn label that goes with a label of either kind, or ""."""
        return self.categories.get(label, label)
