"""The Muon optimiser (Jordan and others, 2024), which learns more than Adam does from the same words.

PyTorch's own always works in bfloat16, which is very slow on a processor that has no instructions for it.
"""

from __future__ import annotations

from typing import Any

import torch
from torch import Tensor

_MOMENTUM = 0.92


def fast_floats() -> torch.autocast:
    """Multiplies matrices in bfloat16 where the processor can, which is nearly twice as fast."""
    return torch.autocast("cpu", enabled=bool(torch.cpu.get_capabilities().get("avx512_bf16")))


def _orthogonalised(blocks: Tensor) -> Tensor:
    """Five Newton-Schulz steps, which take every singular value near to 1."""
    tall = blocks.shape[1] > blocks.shape[2]
    blocks = blocks.mT if tall else blocks
    blocks = blocks / (blocks.norm(dim=(1, 2), keepdim=True) + 1e-9)
    with fast_floats():
        for _ in range(5):
            gram = blocks @ blocks.mT
            polynomial = torch.baddbmm(gram, gram, gram, beta=-4.775, alpha=2.0315)
            blocks = torch.baddbmm(blocks, polynomial, blocks, beta=3.4445)
    return blocks.mT if tall else blocks


class Muon(torch.optim.Optimizer):
    """A group's `blocks` is the number of matrices that each of its weights holds, one above the other."""

    def __init__(self, groups: list[dict[str, Any]], rate: float, decay: float) -> None:
        super().__init__(groups, {"lr": rate, "decay": decay})

    @torch.no_grad()
    def step(self, closure: None = None) -> None:
        for group in self.param_groups:
            for weights in group["params"]:
                momentum = self.state[weights].setdefault("momentum", torch.zeros_like(weights))
                momentum.lerp_(weights.grad, 1 - _MOMENTUM)
                blocks = _orthogonalised(
                    weights.grad.lerp(momentum, _MOMENTUM).unflatten(0, (group["blocks"], -1))
                )
                # Scaled to the size of Adam's steps, so that both take the same rate.
                size = 0.2 * max(blocks.shape[1:]) ** 0.5
                weights.mul_(1 - group["lr"] * group["decay"]).sub_(
                    blocks.flatten(0, 1), alpha=group["lr"] * size
                )
