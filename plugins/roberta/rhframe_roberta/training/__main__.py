"""Trains the adapters and heads on the open corpora. `make roberta` runs it."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

import torch
from safetensors.torch import save_file

from rhframe.errors import RhError
from rhframe_roberta import files
from rhframe_roberta.pieces import Pieces
from rhframe_roberta.training.corpora import in_batches, read_items, tensors
from rhframe_roberta.training.loop import optimise
from rhframe_roberta.training.network import Network

_BATCH_PIECES = 256
_ADAPTER_RATE, _HEAD_RATE = 1e-3, 1.2e-3


def train(data: Path, work: Path, output: Path, scale: float) -> None:
    """A run that was stopped goes on from its checkpoint in `work`."""
    torch.manual_seed(0)
    work.mkdir(parents=True, exist_ok=True)
    pretrained = files.pretrained(None)
    items, relations = read_items(data, work, Pieces(pretrained / files.TOKENIZER), scale)
    batches = in_batches(items, _BATCH_PIECES)
    network = Network(pretrained, relations, [tensors(batch[:1])["ids"] for batch in batches[:40]]).train()
    learned = network.learned()
    groups = [
        {"params": [values for name, values in learned.items() if name.startswith(part)], "lr": rate}
        for part, rate in (("roberta", _ADAPTER_RATE), ("heads", _HEAD_RATE))
    ]
    optimise(
        list(learned.values()),
        [torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=0.02, fused=True)],
        lambda number: network.loss(tensors(batches[number])) / _BATCH_PIECES,
        len(batches) // 2,
        work / "roberta.checkpoint",
    )
    save_file(network.shipped(), output, {"format": str(files.FORMAT)})


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m rhframe_roberta.training", description=__doc__)
    parser.add_argument("data", type=Path, help="the corpora folder")
    parser.add_argument("work", type=Path, help="a folder for checkpoints")
    parser.add_argument("output", type=Path, help="the safetensors file to write")
    parser.add_argument("--scale", type=float, default=1.0, help="learn from this share of the sentences")
    arguments = parser.parse_args()
    try:
        train(arguments.data, arguments.work, arguments.output, arguments.scale)
    except (RhError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
