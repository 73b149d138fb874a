"""Finds the pretrained encoder, on disk or on Hugging Face, and reads the weights."""

from __future__ import annotations

import sys
from pathlib import Path

import numpy as np
from huggingface_hub import hf_hub_download, try_to_load_from_cache
from safetensors import SafetensorError, safe_open

from rhframe.errors import SetupError
from rhframe_roberta import design
from rhframe_roberta.graph import Floats

FORMAT = 1
LEARNED = Path(__file__).parent / "adapters.safetensors"
TOKENIZER, WEIGHTS = "tokenizer.json", "model.safetensors"
_FILES = ("config.json", TOKENIZER, WEIGHTS)
_COPY = f"hf download {design.PRETRAINED} {' '.join(_FILES)} --local-dir roberta-base"


def pretrained(model: str | None) -> Path:
    """The folder that holds the encoder. The network is used only if the cache lacks a file."""
    if model is not None and model != design.PRETRAINED:
        folder = Path(model).expanduser()
        missing = [name for name in (TOKENIZER, WEIGHTS) if not (folder / name).is_file()]
        if missing:
            fault = f"has no {' and no '.join(missing)}" if folder.is_dir() else "is not a folder"
            raise SetupError(
                f"--model must name a copy of {design.PRETRAINED}, but '{model}' {fault}. "
                f"Leave out --model, or make a copy with: {_COPY}"
            )
        return folder
    cached = [try_to_load_from_cache(design.PRETRAINED, name) for name in _FILES]
    if all(isinstance(path, str) for path in cached):
        return Path(str(cached[0])).parent
    print(f"rh: fetching {design.PRETRAINED} (500 MB) from Hugging Face, once.", file=sys.stderr)
    try:
        paths = [hf_hub_download(design.PRETRAINED, name) for name in _FILES]
    except Exception as error:  # The hub's client passes on the errors of whichever HTTP library it uses.
        raise SetupError(
            f"The roberta chunker needs {design.PRETRAINED}, which is not on this machine and could not be "
            f"downloaded ({type(error).__name__}). Connect to the internet once, or run `{_COPY}` on "
            "another machine, copy that folder here, and name it with --model."
        ) from error
    return Path(paths[0]).parent


class Weights:
    """The arrays of a safetensors file, read one at a time."""

    def __init__(self, path: Path, fix: str) -> None:
        self._path, self._fix = path, fix
        try:
            self._file = safe_open(path, "numpy")
        except (OSError, SafetensorError) as error:
            raise SetupError(f"{path} cannot be read ({error}). {fix}") from error
        self.metadata: dict[str, str] = self._file.metadata() or {}
        # A copy that was saved without its language-model head has no prefix.
        self._names = {name.removeprefix("roberta."): name for name in self._file.keys()}  # noqa: SIM118

    def __contains__(self, name: str) -> bool:
        return name in self._names

    def __getitem__(self, name: str) -> Floats:
        try:
            return np.asarray(self._file.get_tensor(self._names[name]), np.float32)
        except (KeyError, TypeError, SafetensorError) as error:
            raise SetupError(f"{self._path} has no usable array '{name}'. {self._fix}") from error

    def require(self, name: str, shape: tuple[int, ...]) -> None:
        if name not in self or tuple(self._file.get_slice(self._names[name]).get_shape()) != shape:
            raise SetupError(f"{self._path} holds another model. {self._fix}")
