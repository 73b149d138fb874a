"""Takes an encoder's scores, which are anyone's, and puts them in the form that the network's have."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from rhframe.base.errors import SetupError
from rhframe.shallow.encoder import Encoder
from rhframe.shallow.lattice import COST_UNIT
from rhframe.shallow.model import Heads
from rhframe.shallow.network import Scores, as_scores
from rhframe.shallow.pointers import DISTANCE_LABELS, points


def encoder_heads(heads: Heads) -> Heads:
    """The heads as an encoder sees them: a pointer has a label for each distance."""
    return {name: DISTANCE_LABELS if points(labels) else labels for name, labels in heads.items()}


def encoder_scores(
    encoder: Encoder, heads: Heads, words: Sequence[Sequence[str]], tags: Sequence[Sequence[str]]
) -> Scores:
    """The encoder's answers, checked, in one table. `heads` are those of `encoder_heads`."""
    answers = encoder.scores(words, tags)
    if len(answers) != len(words):
        raise _faulty(f"it answered for {len(answers)} of {len(words)} sentences")
    for sentence, answer in zip(words, answers, strict=True):
        for name, labels in heads.items():
            shape, wanted = np.shape(answer[name]) if name in answer else None, (len(sentence), len(labels))
            if shape != wanted:
                raise _faulty(f"head '{name}' needs an array of shape {wanted}, and got {shape}")
    tables = [np.concatenate([answer[name] for answer in answers], dtype=np.float32) for name in heads]
    bests = [table.max(axis=1, keepdims=True) for table in tables]
    if not np.isfinite(bests).all():
        raise ValueError("the chunker's scores are not numbers")
    return as_scores(
        np.rint(np.hstack([t - best for t, best in zip(tables, bests, strict=True)]) * COST_UNIT)
    )


def _faulty(how: str) -> SetupError:
    return SetupError(f"The chunker's encoder is faulty: {how}. Choose another chunker, or tell its author.")
