"""The shape of the network, which training and parsing share."""

from __future__ import annotations

from rhframe_english.shallow.labels import HEADS

PRETRAINED = "FacebookAI/roberta-base"
# Syntax is clearest in the middle layers, so the top ones are cut off, and the lowest need no adapter.
LAYERS, FROZEN = 9, 4
PIECES, SIZE, ATTENTION_HEADS = 50_265, 768, 12
RANK, ADAPTER_SCALE = 16, 2
# A layer's linear maps, under their names in transformers.
QUERY, KEY, VALUE = (f"attention.self.{name}" for name in ("query", "key", "value"))
MIXED, WIDENED, NARROWED = "attention.output.dense", "intermediate.dense", "output.dense"
MAPS = (QUERY, KEY, VALUE, MIXED, WIDENED, NARROWED)
# The maps that read a layer norm's output, whose spread is stored with the adapters.
CENTRED = (QUERY, WIDENED)

WIDTH, DILATIONS = 384, (1, 2)
# The size of a pointer's query and of its key.
POINTER = 96
POINTERS = {"start": -1, "end": 1}
CLASSIFIERS = {head: labels for head, labels in HEADS.items() if head not in POINTERS}
# The corpora, whose conventions the heads are told.
STYLES = ("masc", "gum", "craft", "ewt")
# What a pack may ask for, and the style that gives it. The first is the default.
CONVENTIONS = {"penn": "masc", "craft": "craft"}
