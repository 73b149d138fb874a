"""What each pack's network learns from, and the training itself."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from random import Random

import torch
from rhframe_english.adaptation.labels import from_example
from rhframe_english.shallow.corpora import tree_example
from rhframe_english.shallow.variants import join_hyphens
from safetensors.torch import load_file, save_file

from rhframe.errors import InputError
from rhframe.shallow.costs import Labelled
from rhframe.shallow.model import LSTM, Model
from rhframe.training.network import Shape
from rhframe.trees.treebank import read_treebank
from rhframe_roberta.distillation.batches import Batches, Corpus
from rhframe_roberta.distillation.labels import read_shards
from rhframe_roberta.distillation.muon import Muon
from rhframe_roberta.distillation.student import Student
from rhframe_roberta.distillation.templates import untidied
from rhframe_roberta.distillation.texts import LONGEST
from rhframe_roberta.distillation.vocabulary import Vocabulary
from rhframe_roberta.training.alterations import without
from rhframe_roberta.training.loop import optimise

SHAPE = Shape(96, 192, (1, LSTM, LSTM, LSTM, 1))
VOCABULARY = "vocabulary.npz"
_BATCHES_A_STEP = 4
# Each treebank, and the share of its trees whose split hyphenated words are made one token.
_TREEBANKS = {
    "masc": ("open/masc.train.mrg", 0.5),
    "craft": ("open/craft.train.mrg", 0.2),
    "wsj": ("wsj/wsj.train.mrg", 0.0),
}


@dataclass(frozen=True)
class Recipe:
    """`mix` gives each corpus's share and style. The teacher has labelled those that are no treebank."""

    mix: dict[str, tuple[float, int]]
    words: int
    rate: float
    dropout: float


# The general one comes first, because the others start from it. It uses open data only.
RECIPES = {
    "general": Recipe(
        {"open": (84, 0), "templates": (3, 0), "attachments": (3, 0), "craft": (8, 1), "masc": (2, 2)},
        40_000_000,
        0.004,
        0.0,
    ),
    "wsj": Recipe(
        {"news": (48, 0), "wsj": (8, 0), "open": (42, 0), "templates": (2, 0)}, 4_000_000, 0.0015, 0.1
    ),
    "biomedical": Recipe(
        {"craft-plain": (56, 0), "craft-marked": (14, 1), "articles": (24, 0), "open": (6, 0)},
        5_000_000,
        0.0015,
        0.1,
    ),
}


def _is_marked(sentence: Labelled) -> bool:
    """Whether CRAFT's way would clash with Penn's, with no split hyphen to tell the network which is meant.

    They differ mostly around brackets and hyphenated words.
    """
    return "-" not in sentence.words and any(word == "(" or "-" in word[1:-1] for word in sentence.words)


@cache
def _sentences(name: str, data: Path, work: Path) -> list[Labelled]:
    if name.startswith("craft-"):
        return [
            each for each in _sentences("craft", data, work) if _is_marked(each) == (name == "craft-marked")
        ]
    if name == "templates":
        return list(untidied(read_shards(work / name)))
    if name not in _TREEBANKS:
        return list(read_shards(work / name))
    (file, joined), random = _TREEBANKS[name], Random(0)
    trees = (without(tree, frozenset({"SU"})) for tree in read_treebank(data / file))
    examples = (tree_example(join_hyphens(tree) if random.random() < joined else tree) for tree in trees)
    return [from_example(example) for example in examples if 0 < len(example.words) <= LONGEST]


def optimisers(student: Student, rate: float) -> list[torch.optim.Optimizer]:
    """Muon for the layers' matrices, an LSTM's gate by gate, and Adam for the rest."""
    named = dict(student.named_parameters())
    matrices = [name for name in named if name.startswith("layers") and "weight" in name]
    groups = [{"params": [named.pop(name)], "blocks": 4 if "_l0" in name else 1} for name in matrices]
    rest = [{"params": [named.pop("features")], "lr": 2 * rate}, {"params": list(named.values())}]
    adam = torch.optim.AdamW(rest, rate, (0.9, 0.98), 1e-6, weight_decay=0.03, fused=True)
    return [Muon(groups, rate, 0.05), adam]


def train(name: str, recipe: Recipe, data: Path, work: Path) -> Model:
    """A run that was stopped goes on from its checkpoint in `work`."""
    torch.manual_seed(0)
    vocabulary = Vocabulary(work / VOCABULARY)
    corpora = [Corpus(_sentences(corpus, data, work), *given) for corpus, given in recipe.mix.items()]
    batches = Batches(corpora, recipe.words, vocabulary)
    if len(batches) < _BATCHES_A_STEP:
        raise InputError(f"{recipe.words:,} words are too few to train '{name}' on. Give a higher --scale.")
    student = Student(SHAPE, vocabulary, recipe.dropout)
    if name != "general":
        student.load_state_dict(load_file(work / "general.safetensors"))
    optimise(
        list(student.parameters()),
        optimisers(student, recipe.rate),
        lambda number: student.loss(batches[number]) / _BATCHES_A_STEP,
        len(batches) // _BATCHES_A_STEP,
        work / f"{name}.checkpoint",
        _BATCHES_A_STEP,
    )
    save_file(student.state_dict(), work / f"{name}.safetensors")
    model: Model = student.model([batches[number] for number in range(min(20, len(batches)))])
    return model
