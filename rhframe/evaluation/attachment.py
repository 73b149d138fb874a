"""Attachment scores of dependency trees."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from rhframe.trees.conllu import Dependencies


@dataclass
class AttachmentScores:
    """Counts over all words but the gold tree's punctuation. Subtypes, as in `nsubj:pass`, do not count."""

    words: int = 0
    attached: int = 0
    labelled: int = 0

    def add(self, gold: Dependencies, heads: Sequence[int], relations: Sequence[str]) -> None:
        """Count one parse of the gold tokens."""
        for right_head, right_relation, head, relation in zip(
            gold.heads, gold.relations, heads, relations, strict=True
        ):
            if right_relation != "punct":
                same_relation = relation.partition(":")[0] == right_relation.partition(":")[0]
                self.words += 1
                self.attached += head == right_head
                self.labelled += head == right_head and same_relation

    @property
    def uas(self) -> float:
        """The percentage of words with the right head."""
        return 100 * self.attached / max(self.words, 1)

    @property
    def las(self) -> float:
        """The percentage of words with the right head and relation."""
        return 100 * self.labelled / max(self.words, 1)

    def __str__(self) -> str:
        return f"attachment {self.uas:.2f} unlabelled, {self.las:.2f} labelled, over {self.words:,} words"
