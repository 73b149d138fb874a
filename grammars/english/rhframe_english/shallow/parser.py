"""The English shallow parser: scores batches of sentences, and builds lattices from the costs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from rhframe.base.errors import SetupError
from rhframe.packs.pack import Pack
from rhframe.shallow.encoder import Encoder
from rhframe.shallow.kernel import chosen_path, costs_for
from rhframe.shallow.lattice import COST_UNIT, Lattice
from rhframe.shallow.layers import Layers
from rhframe.shallow.model import Format1Model, Model, read_model
from rhframe.shallow.network import Dropout, Scores
from rhframe.shallow.segmentation import PLACES
from rhframe.text.segment import Segment
from rhframe_english.lexicon import load_layers
from rhframe_english.shallow.builder import Builder, Predictions
from rhframe_english.shallow.labels import CATEGORIES, HEADS, TAGS, VERB_CHUNKS
from rhframe_english.shallow.scorers import EncoderScorer, NetworkScorer
from rhframe_english.shallow.words import SentenceWords, WordCache, settled_tags

if TYPE_CHECKING:
    from rhframe.shallow.vocabulary import Vocabulary

MODEL_FILE = Path("models", "chunker.npz")

# Tokens at a time. With fewer, numpy's calls cost more; with more, the arrays leave the processor's cache.
_BATCH = 800
# What a one-word chunk pays if its word's settled tag cannot head it.
_MISFIT = 16 * COST_UNIT
# What a longer chunk pays for holding a settled finite or base verb. Its neighbours must give way too.
_STRAY_VERB = 24 * COST_UNIT
# What a chunk boundary inside a backend's entity pays.
_SPLIT_ENTITY = np.array([COST_UNIT * (place in "SB") for place in PLACES] * len(CATEGORIES), np.int16)


class EnglishShallowParser:
    def __init__(self, scorer: NetworkScorer | EncoderScorer, layers: Layers) -> None:
        self.layers = layers
        self._scorer = scorer
        self._costs = costs_for(chosen_path())
        self._words = WordCache(layers.lexicon, scorer.embed if isinstance(scorer, NetworkScorer) else None)
        self._builder = Builder(layers)
        self._misfits = _misfits(self._builder.may_head)

    @property
    def vocabulary(self) -> Vocabulary:
        """Loaded on first use, since a plain parse does not need it."""
        from rhframe_english.shallow.vocabulary import ENGLISH

        return ENGLISH

    def with_layers(self, layers: Layers) -> EnglishShallowParser:
        """The same network under other rules."""
        return EnglishShallowParser(self._scorer, layers)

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

    def _run(self, drafts: list[SentenceWords]) -> Predictions:
        settled = np.frombuffer(settled_tags(drafts), np.uint8)
        if not len(settled):
            return Predictions(b"", b"", b"", b"", b"", b"", b"")
        lengths = [len(draft.words) for draft in drafts]
        scores, columns = self._scorer.scores(drafts, settled, lengths), self._scorer.columns
        chunks = scores[:, columns["chunk"]]
        told = np.flatnonzero(settled)
        chunks[told] -= self._misfits[settled[told] - 1]
        _hold_entities_together(drafts, chunks)
        tags, outer, nested = (self._best(scores, head) for head in ("tag", "inner", "nested"))
        return Predictions(
            tags,
            self._label_costs(scores, ["tag"], absolute=False),
            self._label_costs(scores, ["chunk"], absolute=False),
            outer,
            nested,
            self._label_costs(scores, ["parent", "left", "right"], absolute=True),
            self._scorer.extents(scores, lengths).tobytes(),
        )

    def _best(self, scores: Scores, head: str) -> bytes:
        return bytes(scores[:, self._scorer.columns[head]].argmax(axis=1).astype(np.uint8).tobytes())

    def _label_costs(self, scores: Scores, heads: list[str], absolute: bool) -> bytes:
        """The heads' costs side by side, in a row for each token."""
        costs = np.empty((len(scores), sum(len(HEADS[head]) for head in heads)), np.uint8)
        place = 0
        for head in heads:
            self._costs.labels(scores, self._scorer.columns[head], costs, place, absolute)
            place += len(HEADS[head])
        return costs.tobytes()


def _misfits(may_head: list[list[bool]]) -> Scores:
    """For each tag, what each chunk label pays at a token that is settled to have it."""
    verbs = [VERB_CHUNKS.get(tag) in ("FV", "IV") for tag in TAGS]
    by_place = np.array([[_MISFIT] * len(TAGS), *[np.multiply(verbs, _STRAY_VERB)] * (len(PLACES) - 1)])
    return (
        np.where(np.array(may_head)[:, None], 0, by_place)
        .reshape(-1, len(TAGS))
        .T.astype(np.int16, order="C")
    )


def _hold_entities_together(drafts: list[SentenceWords], chunks: Scores) -> None:
    """Lowers the labels that start a chunk on an entity's later words."""
    offset = 0
    for draft in drafts:
        size = len(draft.words)
        for _, start, end in draft.segment.entities:
            chunks[offset + max(start, 0) + 1 : offset + max(0, min(end, size))] -= _SPLIT_ENTITY
        offset += size


def _batches(drafts: list[SentenceWords]) -> Iterator[list[SentenceWords]]:
    start = size = 0
    for end, draft in enumerate(drafts, 1):
        size += len(draft.words)
        if size >= _BATCH or end == len(drafts):
            yield drafts[start:end]
            start, size = end, 0


def load_model(packs: Sequence[Pack]) -> Model | Format1Model:
    """The chunker of the last pack that has one."""
    for pack in reversed(packs):
        if (pack.folder / MODEL_FILE).exists():
            return read_model(pack.folder / MODEL_FILE, HEADS)
    raise SetupError(f"No pack has a {MODEL_FILE.as_posix()}, not even the general one. Reinstall rhframe.")


def load(packs: Sequence[Pack], dropout: Dropout | None = None) -> EnglishShallowParser:
    return EnglishShallowParser(NetworkScorer(load_model(packs), dropout), load_layers(packs))


def load_encoded(packs: Sequence[Pack], encoder: Encoder) -> EnglishShallowParser:
    return EnglishShallowParser(EncoderScorer(encoder), load_layers(packs))
