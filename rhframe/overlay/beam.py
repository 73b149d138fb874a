"""How much a search tries, and what it prunes."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

UNLIMITED: Final = 1 << 60


class Beam:
    """All limits are in the chunker's cost units, except `margin`, which is a difference of ranks."""

    def __init__(
        self, chunk: i64, join: i64, doubt: i64, doubt_per_word: i64, tied: i64, margin: i64
    ) -> None:
        # Pretests: the greatest regret of a chunk, and of a join.
        self.chunk = chunk
        self.join = join
        # The greatest sum of regrets along a path.
        self.doubt = doubt
        self.doubt_per_word = doubt_per_word
        # Whether paths of one length prune each other, and how much more doubt one of two equals may carry.
        self.prunes = True
        self.tied = tied
        # How far a path may lie below the best of any length.
        self.margin = margin

    def beats(self, rank: i64, doubt: i64, other_rank: i64, other_doubt: i64) -> bool:
        """Whether one path prunes another of the same length."""
        if rank == other_rank:
            return self.prunes and doubt + self.tied < other_doubt
        return self.prunes and rank > other_rank

    def unpruned(self, doubt: i64) -> Beam:
        """A beam with the same pretests that drops no path for its score."""
        beam = Beam(self.chunk, self.join, doubt, self.doubt_per_word, UNLIMITED, UNLIMITED)
        beam.prunes = False
        return beam
