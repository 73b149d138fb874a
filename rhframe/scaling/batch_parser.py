"""What workers need of `rhframe.Parser`, which lies in a higher layer and uses them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from rhframe.base.errors import InputError
    from rhframe.corrections.corrector import Corrector
    from rhframe.plugins.specs import InputKind
    from rhframe.text.passages import Cutter, Passage
    from rhframe.text.segment import Segment
    from rhframe.trees.results import Sentence


# A sentence's tokens, and its tags if the caller has them.
GivenTokens = tuple[Sequence[str], Sequence[str] | None]


class ParserRecipe(Protocol):
    """Builds the same parser in another process."""

    @property
    def packs(self) -> tuple[str | Path, ...]: ...

    @property
    def model(self) -> str | None: ...

    def build(self) -> BatchParser: ...

    def __hash__(self) -> int: ...


class BatchParser(Protocol):
    """Parses the batches that are dealt out to workers."""

    @property
    def recipe(self) -> ParserRecipe: ...

    @property
    def corrector(self) -> Corrector | None: ...

    def cutter(self, input: InputKind) -> Cutter: ...

    def parse_passages(
        self, passages: Sequence[Passage], input: InputKind
    ) -> list[list[Sentence] | InputError]: ...

    def token_segments(self, sentences: Iterable[GivenTokens]) -> list[Segment]: ...

    def parse_segments(self, segments: Sequence[Segment]) -> list[Sentence]: ...
