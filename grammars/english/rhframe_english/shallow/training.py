"""Fine-tunes the English chunker on a user's treebank."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from random import Random

from rhframe.shallow.model import Format1Model, Model
from rhframe.training.chunker import Corpus, Progress, Schedule, train
from rhframe.trees.treebank import Tree
from rhframe_english.lexicon import load as load_lexicon
from rhframe_english.shallow.corpora import tree_example
from rhframe_english.shallow.features import describe
from rhframe_english.shallow.labels import HEADS
from rhframe_english.shallow.variants import join_hyphens, varied

_PASSES = 6
_MOST_WORDS = 3_000_000
# The share of the trees whose split hyphenated words are made one token.
_JOINED = 0.15


def fine_tune(
    base: Model | Format1Model, trees: Sequence[Tree], progress: Progress | None = None, seed: int = 0
) -> Model:
    """The model adapted to a treebank of any size."""
    random = Random(1)
    examples = varied(
        tree_example(join_hyphens(tree) if random.random() < _JOINED else tree) for tree in trees
    )
    size = sum(len(example.words) for example in examples)
    # A few trees get short steps, so that they adjust the model without making it forget the rest.
    rate = min(0.001, 0.00015 * (max(size, 1) / 500) ** 0.25)
    schedule = Schedule(min(_PASSES * size, _MOST_WORDS), rate, batch=min(768, size // 16 + 1), seed=seed)
    return train(HEADS, partial(describe, load_lexicon([])), [Corpus(examples)], base, schedule, progress)
