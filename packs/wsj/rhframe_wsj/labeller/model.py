"""A span classifier and a tagger on the lower layers of RoBERTa."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
import torch
from rhframe_english.shallow.labels import TAG_NUMBERS, TAGS
from transformers import AutoModel, AutoTokenizer

from rhframe_wsj.labeller.spans import Item, best_tree

PRETRAINED = "FacebookAI/roberta-base"
# Syntax is clearest in the middle layers, so the top ones are cut off, and the lowest need no training.
_LAYERS, _FROZEN = 8, 3
_WIDTH = 256
_STYLES = 3
_LONGEST = 256
_QUOTES = {"``": '"', "''": '"', "`": "'"}
_CLITICS = frozenset(
    {",", ".", ";", ":", "?", "!", "%", ")", "''", "'s", "'re", "'ve", "'ll", "'d", "'m", "n't"}
)
# The lead, in nats, that the tagger needs to overrule a corpus's tag.
_GIVEN_TAG = 2.5


class Labeller:
    """`labels` are the chains that a span may have, with "" first."""

    def __init__(self, labels: list[str]) -> None:
        torch.manual_seed(0)
        self.labels = labels
        self.pieces = AutoTokenizer.from_pretrained(PRETRAINED)
        self.encoder = AutoModel.from_pretrained(
            PRETRAINED, num_hidden_layers=_LAYERS, add_pooling_layer=False, attention_probs_dropout_prob=0.0
        )
        for part in (self.encoder.embeddings, *self.encoder.encoder.layer[:_FROZEN]):
            part.requires_grad_(False)
        size = self.encoder.config.hidden_size
        self.heads = torch.nn.ModuleDict(
            {
                "style": torch.nn.Embedding(_STYLES, size),
                "gap": torch.nn.Linear(2 * size, 4 * _WIDTH),
                "length": torch.nn.Embedding(_LONGEST, _WIDTH),
                "label": torch.nn.Linear(_WIDTH, len(labels)),
                "tag": torch.nn.Linear(size, len(TAGS)),
            }
        )
        for name in ("style", "length"):
            torch.nn.init.zeros_(self.heads[name].weight)
        self.heads["label"].bias.data[0] = 6.0
        self._known: dict[str, list[int]] = {}

    def _ids(self, words: list[str]) -> tuple[list[int], list[int]]:
        """The word pieces of the text as it would be printed, and the place of each word's last piece."""
        ids, lasts = [self.pieces.cls_token_id], [0]
        for before, word in zip(["", *words], words, strict=False):
            text = ("" if word in _CLITICS or before in ("$", "(", "``") else " ") + _QUOTES.get(word, word)
            if text not in self._known:
                self._known[text] = self.pieces.encode(text, add_special_tokens=False)[-6:]
            ids += self._known[text]
            lasts.append(len(ids) - 1)
        return [*ids, self.pieces.sep_token_id], [*lasts, len(ids)]

    def _scores(self, items: Sequence[Item]) -> Iterator[tuple[Any, Any]]:
        """For each item, its words' tag scores and the label scores of its spans, row by row."""
        coded = [self._ids(item.words) for item in items]
        pad = self.pieces.pad_token_id
        ids = torch.nn.utils.rnn.pad_sequence([torch.tensor(ids) for ids, _ in coded], True, pad)
        with torch.autocast("cpu", torch.bfloat16):
            states = self.encoder(ids, attention_mask=ids != pad).last_hidden_state
        heads = self.heads
        words = [
            state[lasts].float() + heads["style"].weight[item.style]
            for item, state, (_, lasts) in zip(items, states, coded, strict=True)
        ]
        gaps = heads["gap"](torch.cat([torch.cat([w[:-1], w[1:]], 1) for w in words]))
        for word, gap in zip(words, gaps.split([len(w) - 1 for w in words]), strict=True):
            firsts, lasts = torch.triu_indices(len(word) - 2, len(word) - 2)
            opens, closes = gap[firsts, : 2 * _WIDTH], gap[lasts + 1, 2 * _WIDTH :]
            hidden = opens[:, :_WIDTH] + closes[:, :_WIDTH] + opens[:, _WIDTH:] * closes[:, _WIDTH:]
            hidden = torch.relu(hidden + heads["length"](lasts - firsts))
            yield heads["tag"](word[1:-1]), heads["label"](hidden)

    def _loss(self, items: Sequence[Item]) -> Any:
        numbers = {label: number for number, label in enumerate(self.labels)}
        entropy = torch.nn.functional.cross_entropy
        loss = 0
        for item, (tags, spans) in zip(items, self._scores(items), strict=True):
            gold = np.zeros((len(tags), len(tags)), np.int64)
            for span, label in item.spans.items():
                gold[span] = numbers.get(label, -100)
            loss += entropy(spans, torch.tensor(gold[np.triu_indices(len(tags))]), reduction="sum")
            loss += entropy(
                tags, torch.tensor([TAG_NUMBERS.get(t, -100) for t in item.tags]), reduction="sum"
            )
        return loss / sum(len(item.words) for item in items)

    def train(self, passes: Sequence[Sequence[Item]], tell: Callable[[str], None]) -> None:
        """The rate climbs briefly and then falls in a line to zero, over all the passes."""
        order = random.Random(0)
        batches = []
        for items in passes:
            found = list(_batches(order.sample(items, len(items)), 300))
            batches += order.sample(found, len(found))
        tuned = [weights for weights in self.encoder.parameters() if weights.requires_grad]
        groups = [{"params": tuned, "lr": 1.2e-4}, {"params": self.heads.parameters(), "lr": 1.5e-3}]
        optimiser = torch.optim.AdamW(groups, betas=(0.9, 0.98), fused=True)
        rates = torch.optim.lr_scheduler.LambdaLR(
            optimiser, lambda step: min((step + 1) / 40, 1 - step / len(batches))
        )
        self.encoder.train()
        recent = 0.0
        for step, batch in enumerate(batches, 1):
            loss = self._loss(batch)
            loss.backward()
            optimiser.step()
            optimiser.zero_grad()
            rates.step()
            recent += loss.item()
            if step % 25 == 0:
                tell(f"step {step} of {len(batches)}, loss {recent / 25:.3f}")
                recent = 0.0

    def label(self, items: Sequence[Item]) -> Iterator[tuple[Item, str]]:
        """Each item with its tree, shortest first. Its tags are corrected in place."""
        self.encoder.eval()
        for batch in _batches(items, 1500):
            with torch.no_grad():
                scored = list(self._scores(batch))
            for item, (tags, spans) in zip(batch, scored, strict=True):
                tags = tags.numpy() + _GIVEN_TAG * (np.array(item.tags)[:, None] == np.array(TAGS))
                item.tags = [TAGS[number] for number in tags.argmax(axis=1)]
                table = np.zeros((len(tags), len(tags), len(self.labels)), np.float32)
                table[np.triu_indices(len(tags))] = (spans - spans[:, :1]).numpy()
                yield item, best_tree(item, table, self.labels)


def _batches(items: Sequence[Item], words: int) -> Iterator[list[Item]]:
    """Sentences of like length together, so that little is padding."""
    batch: list[Item] = []
    for item in sorted(items, key=lambda item: len(item.words)):
        if len(item.words) < _LONGEST // 2:
            batch.append(item)
        if len(batch) * len(item.words) >= words:
            yield batch
            batch = []
    if batch:
        yield batch
