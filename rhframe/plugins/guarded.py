"""A backend is anyone's code on top of anyone's library. A fault in it costs one text, not the run."""

from __future__ import annotations

from collections.abc import Sequence

from rhframe.base.errors import InputError, RhError, SetupError
from rhframe.packs.pack import Pack
from rhframe.plugins.specs import Chunker
from rhframe.shallow.encoder import Encoder
from rhframe.text.marks import marked
from rhframe.text.segment import Segment


class GuardedBackend:
    """When a batch fails, its members are tried one by one."""

    def __init__(self, chunker: Chunker, model: str | None, packs: Sequence[Pack]) -> None:
        self._name = f"chunker '{chunker.name}'"
        try:
            self._backend = chunker.load(model, packs)
        except (RhError, MemoryError):
            raise
        except Exception as error:
            raise SetupError(f"The {self._name} failed to load ({error!r}). Choose another.") from error
        self.encoder: Encoder | None = getattr(self._backend, "encoder", None)

    def split(self, texts: Sequence[str], *, lines: bool) -> list[list[Segment] | InputError]:
        """The sentences of each text, or why it has none. The backend sees no footnote marks or the like."""
        is_word = getattr(self._backend, "is_word", None)
        marks = [marked(text, is_word, lines=lines) for text in texts]
        plain = [found.plain if found else text for found, text in zip(marks, texts, strict=True)]
        return [
            found.restored(group) if found and group and isinstance(group, list) else group
            for found, group in zip(marks, self._split(plain, lines), strict=True)
        ]

    def _split(self, texts: Sequence[str], lines: bool) -> list[list[Segment] | InputError]:
        try:
            groups: list[list[Segment] | InputError] = [*self._backend.split(texts, lines=lines)]
        except (RhError, MemoryError):
            raise
        except Exception as error:
            if len(texts) == 1:
                return [InputError(f"the {self._name} failed on this text ({error!r}). Try another chunker.")]
            return [group for text in texts for group in self._split([text], lines)]
        if len(groups) != len(texts) or not all(isinstance(group, list) for group in groups):
            raise SetupError(f"The {self._name} is faulty: split() must return one list for each text.")
        return groups

    def annotate(self, segments: Sequence[Segment]) -> None:
        """A sentence on which the backend fails is marked, and left to the shallow parser."""
        try:
            self._backend.annotate([segment.plain or segment for segment in segments])
        except (RhError, MemoryError):
            raise
        except Exception as error:
            if len(segments) == 1:
                segments[0].warnings.append(f"parsed without the {self._name}, which failed: {error!r}")
                return
            for segment in segments:
                self.annotate([segment])
