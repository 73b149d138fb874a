"""What `rh adapt` learns for the English shallow parser."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from random import Random

import numpy as np

from rhframe.packs.pack import Pack
from rhframe.shallow.costs import Labelled
from rhframe.shallow.encoder import Encoder
from rhframe.shallow.lattice import COST_UNIT, Lattice
from rhframe.text.abbreviations import Abbreviations
from rhframe.text.segment import Segment
from rhframe.training.chunker import Corpus, Progress, Schedule, train
from rhframe.trees.treebank import Tree
from rhframe_english import lexicon
from rhframe_english.adaptation.alterations import altered
from rhframe_english.adaptation.labels import from_encoder, from_example, trusted
from rhframe_english.adaptation.words import abbreviation_file, rule_file
from rhframe_english.joins import JOINS
from rhframe_english.shallow.corpora import tree_example
from rhframe_english.shallow.features import describe
from rhframe_english.shallow.labels import HEADS, TAGS
from rhframe_english.shallow.parser import load_model
from rhframe_english.shallow.words import OPEN, WordCache

_PASSES = 6
# The learning rate for 200,000 words. Less text gets shorter steps.
_RATE, _RATE_WORDS = 0.0008, 200_000
_BACK = 0.25
# Little text gets small batches, so that a pass has at least this many steps.
_LEAST_STEPS = 32
# A corrected sentence is read this many times as often as another, up to a share of the mix.
_CORRECTED_WEIGHT, _CORRECTED_SHARE = 30, 0.25
# An unknown word counts as this many nats of doubt.
_UNKNOWN = 0.5
_JOIN_HEADS = [0, len(JOINS.parents), len(JOINS.parents) + len(JOINS.sides)]


class EnglishLearner:
    """As `rhframe.plugins.specs.DomainLearner` describes."""

    def __init__(self, packs: Sequence[Pack]) -> None:
        self._packs = packs
        self._lexicon = lexicon.load(packs)

    def doubt(self, lattice: Lattice) -> float:
        joins = np.frombuffer(lattice.joins, np.uint8).reshape(-1, JOINS.width)
        least = np.minimum.reduceat(joins, _JOIN_HEADS, axis=1)[np.logical_not(lattice.skipped)]
        unknown = sum("guessed" in entry.features for entry in lattice.entries)
        return (1 + int(least.sum())) / COST_UNIT / len(joins) + _UNKNOWN * unknown / len(joins)

    def labels(self, encoder: Encoder, segments: Sequence[Segment]) -> list[Labelled]:
        drafts = WordCache(self._lexicon, None).drafts(list(segments))
        words = [[word.form for word in draft.words] for draft in drafts]
        tags = [["" if tag == OPEN else TAGS[tag] for tag in draft.settled] for draft in drafts]
        return [trusted(sentence) for sentence in from_encoder(encoder, words, tags)]

    def labels_of(self, tree: Tree) -> Labelled:
        return from_example(tree_example(tree))

    def words(self, trees: Sequence[Tree], sentences: Sequence[Sequence[str]]) -> dict[str, str]:
        return {
            "shallow/adapted.rules": rule_file(trees, sentences, self._lexicon),
            "abbreviations.txt": abbreviation_file(sentences, Abbreviations(self._packs)),
        }

    def chunker(
        self,
        labelled: Sequence[Labelled],
        corrected: Sequence[Labelled],
        file: Path,
        checkpoint: Path,
        progress: Progress,
    ) -> None:
        size, certain = (sum(len(each.words) for each in group) for group in (labelled, corrected))
        # Two draws, so that few sentences are only ever seen altered.
        corpora = [
            Corpus([*altered([*labelled, *labelled], Random(0))], size),
            Corpus(corrected, min(_CORRECTED_WEIGHT * certain, _CORRECTED_SHARE * size)),
        ]
        rate = _RATE * min(1.0, size / _RATE_WORDS) ** 0.3
        schedule = Schedule(
            _PASSES * size,
            rate,
            min(768, size // _LEAST_STEPS + 1),
            dropout=0.05,
            decay=0.0,
            feature_dropout=0.04,
            back=_BACK,
        )
        start = load_model(self._packs)
        train(HEADS, partial(describe, self._lexicon), corpora, start, schedule, progress, checkpoint).save(
            file
        )
