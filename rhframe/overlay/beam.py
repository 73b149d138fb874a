"""How much a search tries, and what it prunes."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

UNLIMITED: Final = 1 << 60


class Beam:
    """All limits are in the chunker's cost units, except `margin`, which is a difference of ranks."""

    def __init__(
        self,
        chunk: i64,
        join: i64,
        path: i64,
        path_per_word: i64,
        tied: i64,
        margin: i64,
        *,
        prunes: bool = True,
        wide: bool = False,
        strict: bool = False,
    ) -> None:
        # Pretests: the greatest excess cost of a chunk, and of a join.
        self.chunk = chunk
        self.join = join
        # The greatest sum of excess costs along a path.
        self.path = path
        self.path_per_word = path_per_word
        # Whether paths of one length prune each other, and how much dearer one of two equals may be.
        self.prunes = prunes
        self.tied = tied
        # How far a path may lie below the best of any length.
        self.margin = margin
        # A wide beam finds a parse of nearly any row of words, so it is used only to look for a given one.
        self.wide = wide
        # Whether the grammar's strict pretests and cuts apply, which stand in for the join costs.
        self.strict = strict

    def beats(self, rank: i64, excess_cost: i64, other_rank: i64, other_excess_cost: i64) -> bool:
        """Whether one path prunes another of the same length."""
        if rank == other_rank:
            return self.prunes and excess_cost + self.tied < other_excess_cost
        return self.prunes and rank > other_rank

    def unpruned(self, path: i64) -> Beam:
        """A beam with the same pretests that drops no path for its score."""
        return Beam(
            self.chunk,
            self.join,
            path,
            self.path_per_word,
            UNLIMITED,
            UNLIMITED,
            prunes=False,
            wide=self.wide,
            strict=self.strict,
        )
