"""The English shallow parser: runs the network on batches of sentences and hands its answers on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from rhframe.base.errors import SetupError
from rhframe.packs.pack import Pack
from rhframe.shallow.lattice import COST_UNIT, Lattice
from rhframe.shallow.layers import Layers
from rhframe.shallow.model import Floats, Model, given_feature, read_model
from rhframe.shallow.network import NeuralNetwork, absolute_costs, relative_costs
from rhframe.shallow.pointers import pointer_costs
from rhframe.shallow.segmentation import PLACES
from rhframe.text.segment import Segment
from rhframe_english.lexicon import load_layers
from rhframe_english.shallow.builder import Builder, Predictions
from rhframe_english.shallow.labels import CATEGORIES, HEADS, TAGS, VERB_CHUNKS
from rhframe_english.shallow.words import SentenceWords, WordCache, joined_vectors, settled_tags

MODEL_FILE = Path("models", "chunker.npz")

# Tokens at a time. With fewer, numpy's calls cost more; with more, the arrays leave the processor's cache.
_BATCH = 800
# What a one-word chunk pays if its word's settled tag cannot head it.
_MISFIT = 16 * COST_UNIT
# What a longer chunk pays for holding a settled finite or base verb. Its neighbours must give way too.
_STRAY_VERB = 24 * COST_UNIT
# What a chunk boundary inside a backend's entity pays.
_SPLIT_ENTITY = COST_UNIT


class EnglishShallowParser:
    """With `noise`, the network drops that share of its units, and so errs on text that it was trained on."""

    def __init__(self, model: Model, layers: Layers, noise: float = 0.0, seed: int = 0) -> None:
        self._network = NeuralNetwork(model, noise, seed)
        self._words = WordCache(layers.lexicon, self._embed)
        self._builder = Builder(layers)
        # Row 0 is for the tokens whose tag is open.
        self._given = np.pad(self._network.embed([[given_feature(tag)] for tag in TAGS]), ((1, 0), (0, 0)))
        self._misfits = _misfits(self._builder.may_head)

    def lattices(self, segments: Sequence[Segment]) -> list[Lattice]:
        """One lattice for each segment. The tokens are not changed."""
        drafts = self._words.drafts(list(segments))
        first = self._build(drafts, final=False)
        overruled = [draft for draft, lattice in zip(drafts, first, strict=True) if lattice is None]
        again = iter(self._build(overruled, final=True))
        return [lattice for found in first if (lattice := found or next(again)) is not None]

    def _build(self, drafts: list[SentenceWords], final: bool) -> list[Lattice | None]:
        batches = _batches(drafts)
        return [
            lattice for batch in batches for lattice in self._builder.build(batch, self._run(batch), final)
        ]

    def _embed(self, features: list[list[str]]) -> list[bytes]:
        return [vector.tobytes() for vector in self._network.embed(features)]

    def _run(self, drafts: list[SentenceWords]) -> Predictions:
        network = self._network
        settled = np.frombuffer(settled_tags(drafts), np.uint8)
        if not len(settled):
            return Predictions(b"", b"", b"", b"", b"", b"", b"")
        vectors = np.frombuffer(joined_vectors(drafts), np.int16).reshape(len(settled), -1)
        lengths = [len(draft.words) for draft in drafts]
        scores = network.scores(vectors + self._given[settled], lengths)
        heads = {name: scores[columns] for name, columns in network.columns.items()}
        by_place = heads["chunk"].reshape(len(CATEGORIES), len(PLACES), -1)
        told = np.flatnonzero(settled)
        by_place[:, :, told] -= self._misfits[:, :, settled[told] - 1]
        _hold_entities_together(drafts, by_place)
        joins = np.concatenate([absolute_costs(heads[name]) for name in ("parent", "left", "right")])
        return Predictions(
            _best(heads["tag"]),
            relative_costs(heads["tag"]).T.tobytes(),
            relative_costs(heads["chunk"]).T.tobytes(),
            _best(heads["inner"]),
            _best(heads["nested"]),
            joins.T.tobytes(),
            _extents(heads, lengths),
        )


def _misfits(may_head: list[list[bool]]) -> Floats:
    """By category, place and tag, what a chunk label pays at a token whose tag is settled."""
    verbs = [VERB_CHUNKS.get(tag) in ("FV", "IV") for tag in TAGS]
    by_place = np.array([[_MISFIT] * len(TAGS), *[np.multiply(verbs, _STRAY_VERB)] * (len(PLACES) - 1)])
    return np.where(np.array(may_head)[:, None], 0, by_place).astype(np.float32)


def _extents(heads: dict[str, Floats], lengths: list[int]) -> bytes:
    exact = [pointer_costs(heads[name], lengths, HEADS[name]) for name in ("start", "end")]
    further = [np.minimum.accumulate(costs[::-1])[::-1] for costs in exact]
    return np.concatenate(exact + further).T.tobytes()


def _best(scores: Floats) -> bytes:
    return bytes(scores.argmax(axis=0).astype(np.uint8).tobytes())


def _hold_entities_together(drafts: list[SentenceWords], by_place: Floats) -> None:
    """Lowers the labels that start a chunk (the first two places) on an entity's later words."""
    offset = 0
    for draft in drafts:
        size = len(draft.words)
        for _, start, end in draft.segment.entities:
            by_place[:, :2, offset + max(start, 0) + 1 : offset + max(0, min(end, size))] -= _SPLIT_ENTITY
        offset += size


def _batches(drafts: list[SentenceWords]) -> Iterator[list[SentenceWords]]:
    start = size = 0
    for end, draft in enumerate(drafts, 1):
        size += len(draft.words)
        if size >= _BATCH or end == len(drafts):
            yield drafts[start:end]
            start, size = end, 0


def load_model(packs: Sequence[Pack]) -> Model:
    """The chunker of the last pack that has one."""
    for pack in reversed(packs):
        if (pack.folder / MODEL_FILE).exists():
            return read_model(pack.folder / MODEL_FILE, HEADS)
    raise SetupError(f"No pack has a {MODEL_FILE.as_posix()}, not even the general one. Reinstall rhframe.")


def load(packs: Sequence[Pack], noise: float = 0.0, seed: int = 0) -> EnglishShallowParser:
    return EnglishShallowParser(load_model(packs), load_layers(packs), noise, seed)
