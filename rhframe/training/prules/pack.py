"""Trains a P-rule model with the words, chunker and semantic preferences of some packs."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from rhframe.base.errors import SetupError
from rhframe.evaluation.attachment import AttachmentScores
from rhframe.plugins.registry import registry
from rhframe.prules.engine import Engine, Language
from rhframe.prules.model import PRuleModel, load_model
from rhframe.prules.preferences import load_preferences
from rhframe.training.prules.trees import EPOCHS, learn_from_trees, measure
from rhframe.trees.conllu import Dependencies


def language_of(packs: Sequence[str | Path]) -> Language:
    """The P-rule side of the grammar that these packs choose."""
    grammar = registry().setup(packs).grammar
    if grammar.prules is None:
        raise SetupError(f"The {grammar.name} grammar has no P-rule engine. Use --engine overlay.")
    return grammar.prules()


class Course:
    """An engine in training. It starts from the packs' model, or with `fresh` from weights of zero."""

    def __init__(self, packs: Sequence[str | Path] = (), *, fresh: bool = False) -> None:
        self.setup = setup = registry().setup(packs)
        language = language_of(packs)
        model = PRuleModel.untrained(language.relations) if fresh else load_model(setup.packs)
        self.engine = Engine(language, model, load_preferences(setup.packs))
        self.shallow = setup.grammar.shallow(setup.packs)

    def learn_trees(self, golds: Sequence[Dependencies], epochs: int = EPOCHS) -> None:
        """The tagger may know these trees by heart, so it reads them with noise."""
        teacher = self.setup.grammar.teacher
        unsure = teacher().unsure(self.setup.packs, 1) if teacher else self.shallow
        learn_from_trees(self.engine, unsure, golds, epochs)

    def score(self, golds: Sequence[Dependencies]) -> AttachmentScores:
        return measure(self.engine, self.shallow, golds)
