"""How one attachment was scored."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from rhframe.preference.rule import Rule


@dataclass(frozen=True)
class Score:
    """What ranks a parse. Symbolic scoring has only `verdict`.

    Under hybrid scoring `untrained` decides, which is the verdict of the rules that have no weight, and
    after it `weight`: what the learned weights add and what the chunker's costs take away.
    """

    verdict: int = 0
    untrained: int = 0
    learned: int = 0
    chunker: int = 0

    @property
    def weight(self) -> int:
        return self.learned + self.chunker

    def __add__(self, other: Score) -> Score:
        return Score(*(a + b for a, b in zip(self._parts(), other._parts(), strict=True)))

    def __sub__(self, other: Score) -> Score:
        return Score(*(a - b for a, b in zip(self._parts(), other._parts(), strict=True)))

    def _parts(self) -> tuple[int, ...]:
        return self.verdict, self.untrained, self.learned, self.chunker


@dataclass(frozen=True)
class Verdict:
    """What one rule said. `weight` is its part of the learned score, or None if it has no trained weight."""

    rule: Rule
    verdict: int
    weight: int | None = None


@dataclass(frozen=True)
class Attachment:
    """A phrase over tokens `start` to `end`, in its place under a phrase of the category `parent`.

    `word` is the token that heads it, `tag` that token's tag, and `head` the token that heads the parent.
    `rule` gave the verdict, and `fired` has every rule that gave one. A phrase is not `judged` if a
    correction, a post-parse step or the joining of fragments put it there.
    """

    cat: str
    function: str
    start: int
    end: int
    parent: str
    word: int
    tag: str
    head: int
    depth: int
    is_chunk: bool = False
    score: Score = field(default_factory=Score)
    rule: Rule | None = None
    fired: tuple[Verdict, ...] = ()
    judged: bool = True

    @property
    def verdict(self) -> int:
        return self.score.verdict


def total(attachments: Iterable[Attachment]) -> Score:
    """The score of a parse, or of a part of one."""
    return sum((attachment.score for attachment in attachments), Score())
