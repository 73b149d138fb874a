"""The small network in PyTorch. It computes what `rhframe.training.network` does, several times faster."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import torch
from rhframe_english.shallow.labels import HEADS
from torch import Tensor, nn
from torch.nn import functional

from rhframe.shallow.lattice import COST_UNIT, REACH
from rhframe.shallow.model import LSTM, Model, head_columns
from rhframe.shallow.pointers import DISTANCE_CLASSES, KEY_SIZE, LARGEST_KEY, SUMMED, points
from rhframe.training.network import Shape
from rhframe.training.quantisation import Parameters, in_integers
from rhframe_roberta.distillation.batches import Batch
from rhframe_roberta.distillation.muon import fast_floats
from rhframe_roberta.distillation.vocabulary import Vocabulary

_STYLES = 4
_COLUMNS = head_columns(HEADS)
_CLASSES = torch.from_numpy(DISTANCE_CLASSES.astype(np.int64))


class Student(nn.Module):
    def __init__(self, shape: Shape, vocabulary: Vocabulary, dropout: float) -> None:
        super().__init__()
        self._shape, self._vocabulary, self._dropout = shape, vocabulary, dropout
        self._pretrained = torch.from_numpy(vocabulary.vectors)
        # At zero, a rare feature stays close to an unknown one.
        self.features = nn.Parameter(torch.zeros(len(vocabulary.vectors), shape.embedding))
        self.styles = nn.Parameter(torch.zeros(_STYLES, shape.embedding))
        self.project = nn.Linear(vocabulary.vectors.shape[1], shape.embedding, bias=False)
        self.layers = nn.ModuleList(
            nn.LSTM(shape.width, shape.width // 2, bidirectional=True)
            if dilation == LSTM
            else nn.Linear(3 * (shape.width if number else shape.embedding), shape.width)
            for number, dilation in enumerate(shape.dilations)
        )
        self.heads = nn.Linear(shape.width, sum(map(len, HEADS.values())))

    def _vectors(self, batch: Batch) -> Tensor:
        rows = batch.rows.flatten(0, 1)
        own = functional.embedding_bag(rows, self.features, mode="sum", sparse=True, padding_idx=0)
        words = functional.embedding_bag(batch.words.flatten(0, 1), self._pretrained, mode="sum")
        vectors: Tensor = (own + self.project(words)).unflatten(0, batch.rows.shape[:2])
        return vectors + (self.styles[batch.styles] * (batch.styles > 0)[:, None])[:, None]

    def _outputs(self, batch: Batch) -> Tensor:
        # Words go down the first axis, which is how an LSTM reads them.
        state = functional.dropout(self._vectors(batch).transpose(0, 1), self._dropout)
        size = len(state)
        for number, (step, layer) in enumerate(zip(self._shape.dilations, self.layers, strict=True)):
            if step == LSTM:
                added = layer(state)[0]
            else:
                padded = functional.pad(state, (0, 0, 0, 0, step, step))
                added = layer(torch.cat([padded[at : at + size] for at in (0, step, 2 * step)], -1)).relu()
            added = functional.dropout(added, self._dropout)
            state = state + added if number else added
        outputs: Tensor = self.heads(state.transpose(0, 1))
        return outputs.float()

    def loss(self, batch: Batch) -> Tensor:
        """The cross-entropy with the targets, summed over heads, for the average word."""
        with fast_floats():
            outputs = self._outputs(batch).split([len(labels) for labels in HEADS.values()], -1)
        losses = []
        for (head, labels), scores in zip(HEADS.items(), outputs, strict=True):
            scores = _by_distance(scores, points(labels)) if points(labels) else scores
            losses.append((scores.log_softmax(-1) * batch.targets[head][..., : scores.shape[-1]]).sum())
        return -torch.stack(losses).sum() / batch.rows.shape[:2].numel()

    @torch.no_grad()
    def model(self, sample: Sequence[Batch]) -> Model:
        """The network in integers. A word's pretrained vector becomes part of its feature's."""
        values = []
        for layer in (*self.layers, self.heads):
            names = ["weight", "bias"]
            if isinstance(layer, nn.LSTM):
                names = [
                    f"{name}_{part}_l0{way}"
                    for way in ("", "_reverse")
                    for part in ("ih", "hh")
                    for name in names
                ]
            values.append([layer.get_parameter(name).numpy().T for name in names])
        embeddings = (self.features + self.project(self._pretrained)).numpy()
        embeddings[0] = 0
        parameters = Parameters(self._vocabulary.keys, embeddings, self._shape.dilations, values)
        vectors = torch.cat([self._vectors(batch).flatten(0, 1) for batch in sample]).numpy()
        return in_integers(parameters, HEADS, vectors, [len(row) for batch in sample for row in batch.rows])


def _by_distance(outputs: Tensor, direction: int) -> Tensor:
    """As `rhframe.shallow.pointers.Pointing`, for as many distances as the sentences have room for."""
    outputs = outputs.flip(1) if direction < 0 else outputs
    count, size, _ = outputs.shape
    both, classes = outputs.split([2 * KEY_SIZE, outputs.shape[2] - 2 * KEY_SIZE], -1)
    both = functional.hardtanh(both, -LARGEST_KEY / COST_UNIT, LARGEST_KEY / COST_UNIT)
    queries, summed, others = both.split([KEY_SIZE, SUMMED, KEY_SIZE - SUMMED], -1)
    products = queries @ torch.cat([summed.cumsum(1), others], -1).transpose(1, 2)
    distances = torch.arange(min(size, REACH))
    places = torch.arange(size)[:, None] + distances
    scores = products.gather(2, places.clamp(max=size - 1).expand(count, -1, -1))
    scores = (scores - scores[..., :1]) * ((distances < REACH - 1) / 4)
    scores = (
        scores
        + classes @ functional.one_hot(_CLASSES[distances], classes.shape[2]).T.float()
        - 1e3 * (places >= size)
    )
    return scores.flip(1) if direction < 0 else scores
