"""Where a batch's scores come from: the packs' network, or a backend's encoder."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from rhframe.shallow.costs import Costs, relative_costs, write_extents
from rhframe.shallow.encoded import encoder_heads, encoder_scores
from rhframe.shallow.encoder import Encoder
from rhframe.shallow.kernel import chosen_path, costs_for, network_for
from rhframe.shallow.lattice import EXTENTS, REACH
from rhframe.shallow.model import Format1Model, Model, given_feature, head_columns
from rhframe.shallow.network import Dropout, Scores
from rhframe.shallow.pointers import points
from rhframe_english.shallow.labels import HEADS, TAGS
from rhframe_english.shallow.words import OPEN, SentenceWords, joined_vectors

ENCODER_HEADS = encoder_heads(HEADS)
# Each pointer's first column in `Lattice.extents`.
_POINTERS = {"start": 0, "end": REACH}


class NetworkScorer:
    def __init__(self, model: Model | Format1Model, dropout: Dropout | None = None) -> None:
        self.columns = head_columns(HEADS)
        self._model = model
        self._network = network_for(model, chosen_path(), dropout)
        self._costs = costs_for(chosen_path())
        # Row 0 is for the tokens whose tag is open.
        self._given = np.pad(model.embed([[given_feature(tag)] for tag in TAGS]), ((1, 0), (0, 0)))

    def embed(self, features: list[list[str]]) -> list[bytes]:
        vectors = self._model.embed(features)
        joined, size = vectors.tobytes(), vectors[0].nbytes
        return [joined[start : start + size] for start in range(0, len(joined), size)]

    def scores(self, drafts: list[SentenceWords], settled: NDArray[np.uint8], lengths: list[int]) -> Scores:
        vectors = np.frombuffer(joined_vectors(drafts), np.int16).reshape(len(settled), -1)
        return self._network.scores(vectors + self._given[settled], lengths)

    def extents(self, scores: Scores, lengths: Sequence[int]) -> Costs:
        extents = np.empty((len(scores), EXTENTS), np.uint8)
        for head, place in _POINTERS.items():
            self._costs.pointer(scores, self.columns[head], extents, place, lengths, points(HEADS[head]))
        return extents


class EncoderScorer:
    def __init__(self, encoder: Encoder) -> None:
        self.columns = head_columns(ENCODER_HEADS)
        self._encoder = encoder

    def scores(self, drafts: list[SentenceWords], settled: NDArray[np.uint8], lengths: list[int]) -> Scores:
        words = [[word.form for word in draft.words] for draft in drafts if draft.words]
        tags = [
            ["" if tag == OPEN else TAGS[tag] for tag in draft.settled] for draft in drafts if draft.words
        ]
        return encoder_scores(self._encoder, ENCODER_HEADS, words, tags)

    def extents(self, scores: Scores, lengths: Sequence[int]) -> Costs:
        extents = np.empty((len(scores), EXTENTS), np.uint8)
        for head, place in _POINTERS.items():
            write_extents(relative_costs(scores[:, self.columns[head]]), extents, place)
        return extents
