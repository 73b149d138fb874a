"""The names that a correction may use: Penn labels, categories, functions and tags."""

from __future__ import annotations

from difflib import get_close_matches

from rhframe.base.errors import suggestion
from rhframe.grammar.networks import Tables
from rhframe.shallow.layers import Layers
from rhframe.trees.results import Node
from rhframe.trees.scheme import AnnotationScheme

# In front of a bracket's label, it says that the label is a function.
AS_FUNCTION = "@"
_NEAREST = 6


class Labels:
    """A name that is both a Penn label and a category, such as NP, is taken as the Penn label.

    Without `layers`, the tags are not known and any is accepted.
    """

    def __init__(self, tables: Tables, scheme: AnnotationScheme, layers: Layers | None = None) -> None:
        self.scheme = scheme
        self._layers = layers
        kinds = [*tables.networks.values(), *tables.chunks.values()]
        self.penn = frozenset([*scheme.labels, *tables.names.labels.known])
        # Each category's Penn label, or "".
        self.categories = {kind.cat: kind.penn for kind in kinds if kind.cat not in (*self.penn, "ROOT")}
        self.chunks = frozenset(tables.chunks)
        self.functions = frozenset(arc.function for arc in tables.arcs)
        self.tags = frozenset(layers.rules.tagset if layers else ())
        # The labels that the grammar puts over another bracket of the same words, as S over VP.
        self.wrappers = frozenset(label for arc in tables.arcs for label in arc.under)
        # For a label that is also a chunk's category, the category of the phrase that grows from that chunk.
        self.phrase_categories = {
            network.penn: network.cat
            for network in reversed(tables.networks.values())
            if any(arc.child.index < 0 and arc.child.cat == network.penn for arc in network.entry.arcs)
            and network.name == network.cat
        }

    def fits(self, node: Node, label: str) -> bool:
        """Whether a node is a phrase with this label. "" asks for any Penn bracket."""
        if label.startswith(AS_FUNCTION):
            return node.fun == label.removeprefix(AS_FUNCTION)
        if label in self.categories:
            return node.cat == label
        return label in node.penn if label else any(own != "ROOT" for own in node.penn)

    def as_penn(self, label: str) -> str:
        """The Penn label that goes with a label of any kind, or ""."""
        return "" if label.startswith(AS_FUNCTION) else self.categories.get(label, label)

    def fault(self, label: str) -> str:
        """What is wrong with a bracket's label, or ""."""
        name = label.removeprefix(AS_FUNCTION)
        known = sorted([*self.penn, *self.categories] if name == label else self.functions)
        if not label or name in known:
            return ""
        hint = suggestion(name.upper(), known) or f" There are: {', '.join(known)}."
        return f"{name[:40]!r} is no {'Penn label or category' if name == label else 'function'}.{hint}"

    def tag_fault(self, tag: str, word: str) -> str:
        """What is wrong with a tag for a word, or "". Near tags are those spelt alike, and the word's own."""
        if self._layers is None or not self.tags or tag in self.tags:
            return ""
        near = [*get_close_matches(tag.upper(), sorted(self.tags)), *self._layers.lexicon.tags(word)]
        named = list(dict.fromkeys(near))[:_NEAREST] or sorted(self.tags)
        return f"there is no tag {tag[:40]!r}. The nearest for {word[:40]!r} are: {', '.join(named)}."
