"""A training loop on several cores that picks up where it was stopped."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import torch
from torch import Tensor, nn

_SECONDS_BETWEEN_CHECKPOINTS = 60


def optimise(
    weights: Sequence[nn.Parameter],
    optimisers: Sequence[torch.optim.Optimizer],
    loss: Callable[[int], Tensor],
    steps: int,
    checkpoint: Path,
    parts: int = 2,
) -> None:
    """`loss` gives that of a batch, by its number. A step takes `parts` batches, on a thread a core.

    Threads that meet once a step lose less on a busy machine than PyTorch's, which meet in every operation.
    The learning rate climbs briefly, holds, and then falls in a line to zero.
    """
    torch.set_num_threads(1)
    rates = [group["lr"] for optimiser in optimisers for group in optimiser.param_groups]
    first = _restore(weights, optimisers, checkpoint) if checkpoint.exists() else 0
    groups = [group for optimiser in optimisers for group in optimiser.param_groups]

    def gradients(number: int) -> tuple[float, Sequence[Tensor]]:
        # Denormal numbers are very slow, and the setting is each thread's own.
        torch.set_flush_denormal(True)
        value = loss(number)
        return value.item(), torch.autograd.grad(value, weights)

    started = saved = time.monotonic()
    recent: list[float] = []
    with ThreadPoolExecutor(min(parts, os.cpu_count() or 1)) as threads:
        for step in range(first, steps):
            losses, found = zip(*threads.map(gradients, range(step * parts, (step + 1) * parts)), strict=True)
            recent += losses
            for values, (total, *others) in zip(weights, zip(*found, strict=True), strict=True):
                values.grad = sum(others, total).to_dense()
            nn.utils.clip_grad_norm_(weights, 1.0)
            done = (step + 0.5) / steps
            for group, rate in zip(groups, rates, strict=True):
                group["lr"] = rate * min(done / 0.02, 1.0, (1 - done) / 0.8)
            for optimiser in optimisers:
                optimiser.step()
            now = time.monotonic()
            if now - saved > _SECONDS_BETWEEN_CHECKPOINTS or step == steps - 1:
                _save(weights, optimisers, step + 1, checkpoint)
                left = (now - started) / (step + 1 - first) * (steps - step - 1) / 60
                mean = sum(recent) / len(recent)
                print(
                    f"step {step + 1} of {steps}, loss {mean:.3f}, {left:.0f} minutes left", file=sys.stderr
                )
                saved, recent = now, []


def _save(
    weights: Sequence[nn.Parameter], optimisers: Sequence[torch.optim.Optimizer], step: int, file: Path
) -> None:
    states = [optimiser.state_dict() for optimiser in optimisers]
    partial = file.with_suffix(".partial")
    torch.save({"step": step, "weights": [values.data for values in weights], "optimisers": states}, partial)
    partial.replace(file)


def _restore(weights: Sequence[nn.Parameter], optimisers: Sequence[torch.optim.Optimizer], file: Path) -> int:
    saved = torch.load(file, weights_only=True)
    for values, stored in zip(weights, saved["weights"], strict=True):
        values.data.copy_(stored)
    for optimiser, state in zip(optimisers, saved["optimisers"], strict=True):
        optimiser.load_state_dict(state)
    return int(saved["step"])
