"""Training the English chunker: on a user's treebank, and on the mixes that the shipped models come from."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from random import Random

from rhframe.evaluation.treebank import Tree
from rhframe.shallow.model import Model
from rhframe.training.chunker import Corpus, Example, Progress, Schedule, train
from rhframe.training.network import Shape
from rhframe_english.lexicon import load as load_lexicon
from rhframe_english.shallow.corpora import tree_example
from rhframe_english.shallow.features import describe
from rhframe_english.shallow.labels import HEADS
from rhframe_english.shallow.variants import join_hyphens, vary


def corpus(examples: Iterable[Example], share: float = 1.0, style: str = "") -> Corpus:
    """The examples, a few of them written less tidily."""
    random = Random(0)
    return Corpus([vary(example, random) for example in examples], share, style)


def tree_corpus(trees: Sequence[Tree], share: float = 1.0, style: str = "", joined: float = 0.15) -> Corpus:
    """`joined` is the share of the trees whose hyphenated words are made one token."""
    random = Random(1)
    chosen = (join_hyphens(tree) if random.random() < joined else tree for tree in trees)
    return corpus(map(tree_example, chosen), share, style)


def train_mix(
    corpora: Sequence[Corpus], start: Model | Shape, schedule: Schedule, progress: Progress | None = None
) -> Model:
    return train(HEADS, partial(describe, load_lexicon([])), corpora, start, schedule, progress)
