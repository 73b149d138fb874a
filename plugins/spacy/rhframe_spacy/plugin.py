"""Registers the chunker. spaCy is imported only when it is chosen."""

from collections.abc import Sequence

from rhframe.hooks import hookimpl
from rhframe.specs import Backend, Chunker, Pack

RH_API_VERSION = 1


def _load(model: str | None, packs: Sequence[Pack]) -> Backend:
    from rhframe_english.backends import needing

    with needing("spacy"):
        from rhframe_spacy.backend import SpacyBackend
    return SpacyBackend(model, packs)


@hookimpl
def rh_chunkers() -> list[Chunker]:
    return [Chunker("spacy", _load, grammar="english")]
