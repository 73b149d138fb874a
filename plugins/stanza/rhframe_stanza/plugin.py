"""Registers the chunker. Stanza is imported only when it is chosen."""

from collections.abc import Sequence

from rhframe.hooks import hookimpl
from rhframe.specs import Backend, Chunker, Pack

RH_API_VERSION = 1


def _load(model: str | None, packs: Sequence[Pack]) -> Backend:
    from rhframe_english.backends import needing

    with needing("stanza"):
        from rhframe_stanza.backend import StanzaBackend
    return StanzaBackend(model, packs)


@hookimpl
def rh_chunkers() -> list[Chunker]:
    return [Chunker("stanza", _load, grammar="english")]
