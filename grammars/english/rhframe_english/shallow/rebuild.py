"""Rebuilds the shipped chunker models from the corpora. `make chunkers` runs it."""

from __future__ import annotations

import argparse
import sys
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from rhframe.base.errors import RhError
from rhframe.shallow.model import read_model
from rhframe.training.chunker import Corpus, Example, Schedule
from rhframe.training.network import Shape
from rhframe.trees.treebank import Tree, read_treebank
from rhframe_english.shallow.conversion import converted, train_converter
from rhframe_english.shallow.corpora import read_dependencies, read_tagged
from rhframe_english.shallow.labels import HEADS
from rhframe_english.shallow.parser import MODEL_FILE
from rhframe_english.shallow.training import train_mix, tree_examples
from rhframe_english.shallow.variants import varied

_CONVERTER_WORDS = 900_000


@dataclass(frozen=True)
class Mixture:
    """Each corpus's share of the words, and the corpora whose conventions the model is to follow."""

    shares: dict[str, int]
    followed: tuple[str, ...]
    schedule: Schedule


# Each model's rounds. The general one comes first, because the others start from it, and uses open data only.
RECIPES = {
    "general": [
        Mixture(
            {"masc": 17, "gum": 13, "craft": 33, "ewt": 25, "masc-tags": 12},
            ("masc",),
            Schedule(20_000_000, rate=0.003, dropout=0.13),
        )
    ],
    "wsj": [
        Mixture(
            {"wsj": 7, "news": 40, "prose": 44, "masc": 4, "craft": 5},
            ("wsj", "news", "prose"),
            Schedule(20_000_000, rate=0.0025, dropout=0.13),
        ),
    ],
    "biomedical": [
        Mixture(
            {"craft": 84, "masc": 4, "gum": 4, "ewt": 8},
            ("craft",),
            Schedule(8_000_000, rate=0.002, dropout=0.13),
        ),
        Mixture({"craft": 96, "masc": 4}, ("craft",), Schedule(9_000_000, rate=0.002, dropout=0.13, seed=1)),
    ],
}


def _without_turn_marks(tree: Tree) -> Tree:
    """MASC's transcripts end each utterance with a slash, tagged SU, that no other text has."""
    return Tree(tree.label, [_without_turn_marks(c) for c in tree.children if c.label != "SU"], tree.word)


@cache
def _examples(data: Path, labelled: Path, name: str, scale: float) -> list[Example]:
    match name:
        case "masc":
            trees = read_treebank(data / "open/masc.train.mrg")
            return tree_examples([_without_turn_marks(tree) for tree in trees], joined=0.5)
        case "gum":
            return tree_examples(read_treebank(data / "open/gum.train.mrg"), joined=0.6)
        case "craft":
            return tree_examples(read_treebank(data / "open/craft.train.mrg"), joined=0.25)
        case "ewt":
            gum = (
                read_dependencies(data / "open/gum.train.conllu"),
                read_treebank(data / "open/gum.train.mrg"),
            )
            converter = train_converter(*gum, round(_CONVERTER_WORDS * scale))
            return varied(converted(read_dependencies(data / "open/ewt.train.conllu"), converter))
        case "masc-tags":
            return varied(read_tagged(data / "open/masc.train.tagged"))
        case "wsj":
            return tree_examples(read_treebank(data / "wsj/wsj.train.mrg"))
        case "news" | "prose":
            return tree_examples(read_treebank(labelled / f"{name}.mrg"))
    raise ValueError(name)


def _model_path(packs: Path, name: str) -> Path:
    return packs / name / f"rhframe_{name}" / MODEL_FILE


def rebuild(name: str, data: Path, labelled: Path, packs: Path, scale: float = 1.0) -> None:
    """Trains one pack's model and writes it under `packs`. `scale` lengthens or shortens the training."""

    def report(done: int, total: int, loss: float) -> None:
        print(f"{name}: {done:,} of {total:,} words, loss {loss:.3f}", file=sys.stderr)

    start = Shape() if name == "general" else read_model(_model_path(packs, "general"), HEADS)
    for recipe in RECIPES[name]:
        corpora = [
            Corpus(
                _examples(data, labelled, corpus, scale), share, "" if corpus in recipe.followed else corpus
            )
            for corpus, share in recipe.shares.items()
        ]
        schedule = replace(recipe.schedule, words=round(recipe.schedule.words * scale))
        start = train_mix(corpora, start, schedule, report)
        start.save(_model_path(packs, name))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m rhframe_english.shallow.rebuild", description=__doc__)
    parser.add_argument("data", type=Path, help="the corpora folder")
    parser.add_argument("labelled", type=Path, help="the folder of model-labelled trees, for the wsj pack")
    parser.add_argument("packs", type=Path, help="the checkout's packs folder")
    parser.add_argument("--only", nargs="+", choices=RECIPES, default=RECIPES, help="the models to rebuild")
    parser.add_argument("--scale", type=float, default=1.0, help="train this many times as long")
    arguments = parser.parse_args()
    if not arguments.scale > 0:
        parser.error("--scale must be above 0")
    try:
        for name in RECIPES:
            if name in arguments.only:
                rebuild(name, arguments.data, arguments.labelled, arguments.packs, arguments.scale)
    except RhError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
