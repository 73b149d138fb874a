"""The C kernel, whose source is in csrc/. Every function raises ValueError if its arrays do not fit."""

from typing import Any

from numpy.typing import NDArray

_Array = NDArray[Any]

def paths() -> list[str]: ...
def load(path: str, layers: tuple[Any, ...], sigmoid: _Array, tanh: _Array, /) -> object: ...
def scores(network: object, vectors: _Array, lengths: _Array, scores: _Array, /) -> None: ...
def label_costs(
    path: str, scores: _Array, start: int, labels: int, costs: _Array, place: int, logs: _Array | None, /
) -> None: ...
def pointer_costs(
    path: str,
    scores: _Array,
    start: int,
    lengths: _Array,
    step: int,
    classes: _Array,
    costs: _Array,
    place: int,
    /,
) -> None: ...
