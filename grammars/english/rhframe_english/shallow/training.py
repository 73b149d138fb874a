"""Training the English chunker, on a mix of corpora or on a user's treebank."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from random import Random

from rhframe.shallow.model import Model
from rhframe.training.chunker import Corpus, Example, Progress, Schedule, train
from rhframe.training.network import Start
from rhframe.trees.treebank import Tree
from rhframe_english.lexicon import load as load_lexicon
from rhframe_english.shallow.corpora import tree_example
from rhframe_english.shallow.features import describe
from rhframe_english.shallow.labels import HEADS
from rhframe_english.shallow.variants import join_hyphens, varied

_PASSES = 12
_MOST_WORDS = 6_000_000


def tree_examples(trees: Sequence[Tree], joined: float = 0.15) -> list[Example]:
    """`joined` is the share of the trees whose split hyphenated words are made one token."""
    random = Random(1)
    return varied(tree_example(join_hyphens(tree) if random.random() < joined else tree) for tree in trees)


def train_mix(
    corpora: Sequence[Corpus], start: Start, schedule: Schedule, progress: Progress | None = None
) -> Model:
    """A new model of the given shape, or one fine-tuned from a model."""
    return train(HEADS, partial(describe, load_lexicon([])), corpora, start, schedule, progress)


def fine_tune(base: Start, trees: Sequence[Tree], progress: Progress | None = None, seed: int = 0) -> Model:
    """The model adapted to a treebank of any size. It takes about 40 seconds for each 80,000 words."""
    examples = tree_examples(trees)
    size = sum(len(example.words) for example in examples)
    # A few trees get short steps, so that they adjust the model without making it forget the rest.
    rate = min(0.002, 0.0003 * (max(size, 1) / 500) ** 0.25)
    schedule = Schedule(
        min(_PASSES * size, _MOST_WORDS), rate, batch=min(768, size // 4 + 1), dropout=0.2, seed=seed
    )
    return train_mix([Corpus(examples)], base, schedule, progress)
