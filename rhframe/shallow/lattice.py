"""What the shallow parser hands to the overlay, whichever backend ran."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64, mypyc_attr

from rhframe.trees.results import Token

# Costs are negative log probabilities, counted in these parts of a nat.
COST_UNIT: Final = 16
# The number of distances, in tokens, that are told apart. The last stands for all greater ones too.
REACH: Final = 64
EXTENTS: Final = 4 * REACH


@mypyc_attr(acyclic=True)
class Entry:
    """What the lexicon knows of a word under one tag. `word` is the normal form, in lower case."""

    def __init__(self, word: str, tag: str, lemma: str, features: frozenset[str]) -> None:
        self.word = word
        self.tag = tag
        self.lemma = lemma
        self.features = features

    def names(self) -> frozenset[str]:
        """All that a guard can name: the features, and the word, lemma and tag."""
        return self.features | {"word:" + self.word, "lemma:" + self.lemma.lower(), "tag:" + self.tag}


@mypyc_attr(acyclic=True)
class Chunk:
    """A base phrase over tokens `start` to `end`, neither of whose edges is skipped punctuation."""

    def __init__(
        self, cat: str, start: i64, end: i64, head: i64, entry: Entry, cost: i64, excess_cost: i64
    ) -> None:
        self.cat = cat
        self.start = start
        self.end = end
        # The head token, and its entry in this reading, whose tag may be a runner-up.
        self.head = head
        self.entry = entry
        # Costs add up along a segmentation, and each chunk of the best one costs 0.
        self.cost = cost
        # The min-marginal: how much dearer the best segmentation with this chunk is than the best of all.
        # It is 0 for the chunks of the best segmentation and at least 1 for all others.
        self.excess_cost = excess_cost


class Lattice:
    """The chunks that a sentence may consist of: the best segmentation and its close rivals."""

    def __init__(self, tokens: list[Token], entries: list[Entry], skipped: list[bool]) -> None:
        self.tokens = tokens
        # Each token's entry under its best tag.
        self.entries = entries
        # Punctuation that no chunk starts or ends with. The overlay reads it as a mark on the gap
        # between two words. Every other token lies in exactly one chunk of the best segmentation.
        self.skipped = skipped
        # Ordered by start, then by excess cost.
        self.chunks: list[Chunk] = []
        # Phrases inside chunks, as (Penn label, start, end). They nest or are disjoint. One shows in
        # the tree if it lies within a chosen chunk.
        self.inner: list[tuple[str, int, int]] = []
        # For each token a row of costs, laid out by `JoinLabels`, on how it joins the word before it.
        self.joins = b""
        # For each token a row of EXTENTS excess costs, should it start a later child of a phrase: by how far
        # back the phrase's first word lies; by how far ahead the child's last word lies; and both again for
        # "this far or further".
        self.extents = b""


class JoinLabels:
    """The columns of `Lattice.joins`: `parents`, then `sides` for the left, then `sides` for the right.

    Two neighbouring words meet in one lowest phrase, the parent, as the last word of one child and the
    first of the next. A parent is a Penn label. A side is the child's chain of Penn labels, outermost
    first, as in "S VP", with a final "." if the child is a single chunk, or "." alone if it has no bracket.
    In both lists "?" stands for all that is not listed, and "" for a gap inside a chunk.
    """

    def __init__(self, parents: tuple[str, ...], sides: tuple[str, ...]) -> None:
        self.parents = parents
        self.sides = sides
        self.width = len(parents) + 2 * len(sides)
