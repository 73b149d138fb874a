"""The network in PyTorch: RoBERTa with adapters, and the heads on it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import torch
from peft import LoraConfig, inject_adapter_in_model
from torch import Tensor, nn
from torch.nn import functional
from transformers import RobertaModel

from rhframe.shallow.lattice import REACH
from rhframe_roberta import design
from rhframe_roberta.graph import Floats
from rhframe_roberta.pieces import PAD
from rhframe_roberta.training.int8 import FrozenLinear

# For training only: a word's governor, which it points to, and its relation.
GOVERNOR, RELATION = "governor", "relation"
_BARRED = -1e4


class Heads(nn.Module):
    """From each word's last piece, its given tag and the corpus's style to the scores of all labels."""

    def __init__(self, relations: int) -> None:
        super().__init__()
        width, pointer = design.WIDTH, 2 * design.POINTER + REACH
        self.project = nn.Linear(design.SIZE, width)
        self.given = nn.Embedding(len(design.CLASSIFIERS["tag"]) + 1, width)
        self.style = nn.Embedding(len(design.STYLES), width)
        for table in (self.given, self.style):
            nn.init.zeros_(table.weight)
        self.norms = nn.ModuleList(nn.LayerNorm(width) for _ in range(len(design.DILATIONS) + 1))
        self.convolutions = nn.ModuleList(nn.Linear(3 * width, width) for _ in design.DILATIONS)
        sizes = {head: len(labels) for head, labels in design.CLASSIFIERS.items()}
        sizes |= {
            **dict.fromkeys(design.POINTERS, pointer),
            GOVERNOR: 2 * design.POINTER,
            RELATION: relations,
        }
        self.outputs = nn.ModuleDict({head: nn.Linear(width, size) for head, size in sizes.items()})

    def forward(self, words: Tensor, given: Tensor, style: Tensor, present: Tensor) -> dict[str, Tensor]:
        state = self.project(words) + self.given(given) + self.style(style)[:, None]
        size = state.shape[1]
        for norm, convolution, step in zip(self.norms, self.convolutions, design.DILATIONS, strict=False):
            padded = functional.pad(norm(state) * present[..., None], (0, 0, step, step))
            taps = torch.cat([padded[:, at : at + size] for at in (0, step, 2 * step)], -1)
            state = state + functional.gelu(convolution(taps))
        state = functional.dropout(self.norms[-1](state), 0.1, self.training)
        scores = {head: output(state) for head, output in self.outputs.items()}
        for head, direction in design.POINTERS.items():
            scores[head] = _by_distance(scores[head], direction, present)
        scores[GOVERNOR] = _products(scores[GOVERNOR]).masked_fill(~present[:, None], _BARRED)
        return scores


def _products(outputs: Tensor) -> Tensor:
    size = design.POINTER
    products: Tensor = outputs[..., :size] @ outputs[..., size : 2 * size].transpose(1, 2) / size**0.5
    return products


def _by_distance(outputs: Tensor, direction: int, present: Tensor) -> Tensor:
    """A pointer's score for each distance. The last stands for all that is further, and so has no key."""
    count, size = present.shape
    places = torch.arange(size)[:, None] + direction * torch.arange(REACH)
    scores = _products(outputs).gather(2, places.clamp(0, size - 1).expand(count, -1, -1))
    scores = scores * (torch.arange(REACH) < REACH - 1) + outputs[..., 2 * design.POINTER :]
    return scores.masked_fill((places < 0) | (places >= present.sum(1)[:, None, None]), _BARRED)


class Network(nn.Module):
    """`sample` is a few batches of pieces, on which the spread of the layers' inputs is measured."""

    def __init__(self, pretrained: Path, relations: int, sample: Sequence[Tensor]) -> None:
        super().__init__()
        self.roberta = RobertaModel.from_pretrained(
            pretrained,
            num_hidden_layers=design.LAYERS,
            add_pooling_layer=False,
            attention_probs_dropout_prob=0.0,
            hidden_dropout_prob=0.0,
            use_kernels=False,
        )
        self.spreads = self._spreads(sample)
        adapted = [
            _path(layer, name) for layer in range(design.FROZEN, design.LAYERS) for name in design.MAPS
        ]
        alpha = design.RANK * design.ADAPTER_SCALE
        inject_adapter_in_model(
            LoraConfig(r=design.RANK, lora_alpha=alpha, target_modules=adapted), self.roberta
        )
        for layer in range(design.LAYERS):
            for name in design.MAPS:
                source = design.QUERY if name in (design.KEY, design.VALUE) else name
                path = _path(layer, name) + (".base_layer" if layer >= design.FROZEN else "")
                frozen = FrozenLinear(
                    self.roberta.get_submodule(path), self.spreads.get(_path(layer, source))
                )
                self.roberta.set_submodule(path, frozen)
        self.heads = Heads(relations)

    def _spreads(self, sample: Sequence[Tensor]) -> dict[str, Floats]:
        seen: dict[str, list[Tensor]] = {
            _path(layer, name): [] for layer in range(design.LAYERS) for name in design.CENTRED
        }

        def note(found: list[Tensor], _: Any, inputs: Sequence[Tensor]) -> None:
            found.append(inputs[0].flatten(0, 1))

        hooks = [
            self.roberta.get_submodule(path).register_forward_pre_hook(partial(note, found))
            for path, found in seen.items()
        ]
        with torch.no_grad():
            for ids in sample:
                self.roberta(ids)
        for hook in hooks:
            hook.remove()
        rows = {path: torch.cat(found) for path, found in seen.items()}
        return {path: torch.stack([r.mean(0), r.std(0)]).numpy() for path, r in rows.items()}

    def loss(self, batch: Mapping[str, Tensor]) -> Tensor:
        """The cross-entropy, summed over words and heads."""
        ids, lasts = batch["ids"], batch["lasts"]
        states = self.roberta(ids, attention_mask=ids != PAD).last_hidden_state
        words = states[torch.arange(len(ids))[:, None], lasts]
        scores = self.heads(words, batch["given"], batch["style"], lasts > 0)
        losses = [
            functional.cross_entropy(
                found.flatten(0, 1), batch[head].flatten(), ignore_index=-1, reduction="sum"
            )
            for head, found in scores.items()
        ]
        return torch.stack(losses).sum()

    def learned(self) -> dict[str, nn.Parameter]:
        return {name: values for name, values in self.named_parameters() if values.requires_grad}

    def shipped(self) -> dict[str, Tensor]:
        """What parsing needs, in half precision."""
        found = {
            name.removeprefix("roberta.").replace(".default", ""): values.detach()
            for name, values in self.learned().items()
            if GOVERNOR not in name and RELATION not in name
        }
        found |= {f"{path}.spread": torch.from_numpy(spread) for path, spread in self.spreads.items()}
        return {name: values.half().contiguous() for name, values in found.items()}


def _path(layer: int, name: str) -> str:
    return f"encoder.layer.{layer}.{name}"
