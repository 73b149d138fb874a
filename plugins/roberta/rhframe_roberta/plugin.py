"""Registers the chunker. Its libraries are imported only when it is chosen."""

from collections.abc import Sequence

from rhframe.hooks import hookimpl
from rhframe.specs import Backend, Chunker, Pack

RH_API_VERSION = 1


def _load(model: str | None, packs: Sequence[Pack]) -> Backend:
    from rhframe_english.backends import needing

    with needing("onnxruntime onnx tokenizers safetensors huggingface-hub"):
        from rhframe_roberta.backend import RobertaBackend
    return RobertaBackend(model, packs)


@hookimpl
def rh_chunkers() -> list[Chunker]:
    return [Chunker("roberta", _load, grammar="english")]
