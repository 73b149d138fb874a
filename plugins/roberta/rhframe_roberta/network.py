"""The network as two ONNX graphs: RoBERTa with the adapters merged in, and the heads."""

from __future__ import annotations

from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from rhframe.errors import SetupError
from rhframe_roberta import design, files
from rhframe_roberta.files import Weights
from rhframe_roberta.graph import FLOAT, INTEGER, Floats, Graph

OUTPUTS = (*design.CLASSIFIERS, *design.POINTERS)
_CONTRIB = "com.microsoft"


class Network(NamedTuple):
    """`roberta` takes the sentences' pieces end to end, with no padding, and gives a state for each word.

    `heads` takes one sentence's states, with a row of `given` and a mix of `styles` added to each.
    """

    roberta: Any
    heads: Any
    given: Floats
    styles: Floats
    # Where each of the heads' outputs ends.
    ends: list[int]


@lru_cache(maxsize=1)
def load_network(pretrained: Path) -> Network:
    """All parsers of a process share it."""
    learned = Weights(files.LEARNED, "Reinstall rhframe-roberta.")
    if learned.metadata.get("format") != str(files.FORMAT):
        raise SetupError(f"{files.LEARNED} is not of format {files.FORMAT}. Reinstall rhframe-roberta.")
    base = Weights(pretrained / files.WEIGHTS, f"The chunker needs an unchanged copy of {design.PRETRAINED}.")
    base.require("embeddings.word_embeddings.weight", (design.PIECES, design.SIZE))
    sizes = [len(learned[f"heads.outputs.{head}.bias"]) for head in OUTPUTS]
    tables = learned["heads.given.weight"], learned["heads.style.weight"]
    return Network(_roberta(base, learned), _heads(learned), *tables, np.cumsum(sizes).tolist())


def _normalised(graph: Graph, rows: str, weights: Weights, name: str) -> str:
    return graph("LayerNormalization", rows, weights[f"{name}.weight"], weights[f"{name}.bias"])


def _roberta(base: Weights, learned: Weights) -> Any:
    graph = Graph()
    pieces = graph("Gather", base["embeddings.word_embeddings.weight"].astype(np.float16), "ids")
    # RoBERTa counts positions from 2.
    places = (
        base["embeddings.position_embeddings.weight"][2:] + base["embeddings.token_type_embeddings.weight"]
    )
    state = graph("Add", graph("Cast", pieces, to=FLOAT), graph("Gather", places, "places"))
    state = _normalised(graph, state, base, "embeddings.LayerNorm")
    for number in range(design.LAYERS):
        state = _Layer(graph, base, learned, number).run(state)
    state = graph.linear(state, learned["heads.project.weight"], learned["heads.project.bias"])
    return graph.session(dict.fromkeys(("ids", "places", "lengths", "lasts"), INTEGER), state)


class _Layer:
    def __init__(self, graph: Graph, base: Weights, learned: Weights, number: int) -> None:
        self._graph, self._base, self._learned = graph, base, learned
        self._path = f"encoder.layer.{number}."
        self._is_last = number == design.LAYERS - 1

    def run(self, state: str) -> str:
        graph = self._graph
        mixed = self._attention(self._linear(state, design.QUERY, design.KEY, design.VALUE))
        if self._is_last:
            # Only a word's last piece is read from here on.
            state, mixed = graph("Gather", state, "lasts"), graph("Gather", mixed, "lasts")
        state = graph("Add", state, self._linear(mixed, design.MIXED))
        state = _normalised(graph, state, self._base, self._path + "attention.output.LayerNorm")
        wide = graph("Gelu", self._linear(state, design.WIDENED), domain=_CONTRIB)
        state = graph("Add", state, self._linear(wide, design.NARROWED))
        return _normalised(graph, state, self._base, self._path + "output.LayerNorm")

    def _linear(self, rows: str, *maps: str) -> str:
        """The maps side by side, each with its adapter."""
        paths, learned = [self._path + name for name in maps], self._learned
        weights = [self._base[f"{path}.weight"] for path in paths]
        for at, path in enumerate(paths):
            if f"{path}.lora_A.weight" in learned:
                # Not by BLAS, whose threads a process must not start before it forks.
                change = np.einsum(
                    "or,ri->oi", learned[f"{path}.lora_B.weight"], learned[f"{path}.lora_A.weight"]
                )
                weights[at] = weights[at] + design.ADAPTER_SCALE * change
        bias = np.concatenate([self._base[f"{path}.bias"] for path in paths])
        spread = learned[f"{paths[0]}.spread"] if maps[0] in design.CENTRED else None
        return self._graph.linear(rows, np.concatenate(weights), bias, spread)

    def _attention(self, rows: str) -> str:
        """Each sentence by itself, so that the batch cannot change even the rounding."""
        graph, body = self._graph, self._graph.inner()
        sentence, size = body.name(), design.SIZE // design.ATTENTION_HEADS
        parts = body("Reshape", sentence, np.array([-1, 3, design.ATTENTION_HEADS, size]))
        parts = body("Transpose", parts, perm=[1, 2, 0, 3])
        queries, keys, values = (body("Gather", parts, np.array(at)) for at in range(3))
        shares = body(
            "Softmax", body("FusedMatMul", queries, keys, transB=1, alpha=size**-0.5, domain=_CONTRIB)
        )
        mixed = body("Transpose", body("MatMul", shares, values), perm=[1, 0, 2])
        mixed = body("Reshape", mixed, np.array([-1, design.SIZE]))
        each = body.finished({sentence: FLOAT}, [mixed])
        mapped = graph("SequenceMap", graph("SplitToSequence", rows, "lengths"), body=each)
        return graph("ConcatFromSequence", mapped, axis=0)


def _heads(learned: Weights) -> Any:
    graph, state = Graph(), "words"
    for number, step in enumerate(design.DILATIONS):
        padded = graph(
            "Pad", _normalised(graph, state, learned, f"heads.norms.{number}"), np.array([step, 0] * 2)
        )
        bounds = (0, -2 * step), (step, -step), (2 * step, 2**31)
        taps = graph(
            "Concat", *(graph("Slice", padded, np.array([a]), np.array([b])) for a, b in bounds), axis=1
        )
        name = f"heads.convolutions.{number}"
        added = graph.linear(taps, learned[f"{name}.weight"], learned[f"{name}.bias"])
        state = graph("Add", state, graph("Gelu", added, domain=_CONTRIB))
    state = _normalised(graph, state, learned, f"heads.norms.{len(design.DILATIONS)}")
    weights, bias = (
        np.concatenate([learned[f"heads.outputs.{head}.{part}"] for head in OUTPUTS])
        for part in ("weight", "bias")
    )
    return graph.session({"words": FLOAT}, graph.linear(state, weights, bias))
