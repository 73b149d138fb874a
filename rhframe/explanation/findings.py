"""All that is found out about one parse."""

from __future__ import annotations

from dataclasses import dataclass, field

from rhframe.explanation.attachments import Attachment, Score, total
from rhframe.explanation.diagnosis import Diagnosis
from rhframe.explanation.rivals import Rival
from rhframe.shallow.tracing import Firing
from rhframe.trees.results import Sentence


@dataclass
class Findings:
    """The attachments of a sentence's best tree, parents first. With them, its rivals and what was wanted."""

    sentence: Sentence
    scoring: str
    attachments: list[Attachment]
    # None if they were not looked for.
    rivals: list[Rival] | None = None
    diagnosis: Diagnosis | None = None
    # Where the sentence's corrections are written.
    corrections: list[str] = field(default_factory=list)
    # The shallow rules that matched, from left to right.
    shallow: list[Firing] = field(default_factory=list)
    # What one nat of a join's cost takes from a score.
    nat: int = 0

    @property
    def score(self) -> Score:
        """The sum over the attachments. Its `verdict` is the sentence's score."""
        return total(self.attachments)
