"""The backend: rh's own sentences and tokens, and all scores from RoBERTa."""

from __future__ import annotations

from collections.abc import Sequence

from rhframe_english.backends import BuiltinBackend, conventions

from rhframe.specs import Pack
from rhframe.text.segment import Segment
from rhframe_roberta import design, files
from rhframe_roberta.encoder import RobertaEncoder


class RobertaBackend:
    def __init__(self, model: str | None, packs: Sequence[Pack]) -> None:
        wanted = conventions(packs, list(design.CONVENTIONS))
        self._builtin = BuiltinBackend(packs)
        self.is_word = self._builtin.is_word
        self.encoder = RobertaEncoder(files.pretrained(model), wanted)

    def split(self, texts: Sequence[str], *, lines: bool) -> list[list[Segment]]:
        return self._builtin.split(texts, lines=lines)

    def annotate(self, segments: Sequence[Segment]) -> None:
        """Adds nothing: tags come with the encoder's other scores, so that a parse can still change one."""
