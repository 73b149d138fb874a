"""Labels text with the roberta chunker, and trains the packs' networks on it. `make chunkers` runs it."""

from __future__ import annotations

import argparse
import multiprocessing
import os
import sys
from collections.abc import Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

from rhframe_english.shallow.parser import MODEL_FILE

from rhframe.errors import RhError
from rhframe.trees.treebank import read_treebank
from rhframe_roberta import files
from rhframe_roberta.distillation import texts
from rhframe_roberta.distillation.attachments import attachments
from rhframe_roberta.distillation.labels import label_part, read_shards
from rhframe_roberta.distillation.recipes import RECIPES, VOCABULARY, train
from rhframe_roberta.distillation.templates import generated
from rhframe_roberta.distillation.vocabulary import write_vocabulary

_LABELLED_WORDS = 5_000_000
_BIOMEDICAL_WORDS = 300_000
_GENERATED, _ATTACHMENTS = 12_000, 40_000


def _untagged(sentences: Iterable[list[str]]) -> list[tuple[list[str], list[str]]]:
    return [(sentence, [""] * len(sentence)) for sentence in sentences]


def label(data: Path, work: Path, words: int, packs: Sequence[str], jobs: int) -> None:
    """Does what is not yet in `work`."""
    sentences = texts.open_text(data)
    if not (work / VOCABULARY).exists():
        biomedical = [tree.words() for tree in read_treebank(data / "open/craft.train.mrg")]
        write_vocabulary(sentences + biomedical, files.pretrained(None), work / VOCABULARY)
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn")) as pool:

        def run(name: str, tagged: list[tuple[list[str], list[str]]], most: int) -> None:
            parts = [slice(job, None, jobs) for job in range(jobs)]
            for done in [pool.submit(label_part, tagged, most, work / name, part) for part in parts]:
                done.result()

        run("open", _untagged(sentences), words)
        run("templates", _untagged(generated(read_shards(work / "open"), _GENERATED)), words)
        run("attachments", _untagged(attachments(read_shards(work / "open"), _ATTACHMENTS)), words)
        if "wsj" in packs:
            run("news", texts.news(data), words)
        if "biomedical" in packs:
            run("articles", _untagged(texts.biomedical(data)), min(words, _BIOMEDICAL_WORDS))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m rhframe_roberta.distillation", description=__doc__)
    parser.add_argument("data", type=Path, help="the corpora folder")
    parser.add_argument(
        "work", type=Path, help="a folder for labels and checkpoints, from which a run goes on"
    )
    parser.add_argument("packs", type=Path, help="the checkout's packs folder")
    parser.add_argument("--only", nargs="+", choices=RECIPES, default=RECIPES, help="the models to rebuild")
    parser.add_argument("--words", type=int, default=_LABELLED_WORDS, help="how many words to label")
    parser.add_argument("--scale", type=float, default=1.0, help="train this many times as long")
    parser.add_argument("--jobs", type=int, default=min(4, os.cpu_count() or 1), help="processes that label")
    arguments = parser.parse_args()
    if min(arguments.scale, arguments.words, arguments.jobs) <= 0:
        parser.error("--scale, --words and --jobs must be above 0")
    try:
        arguments.work.mkdir(parents=True, exist_ok=True)
        label(arguments.data, arguments.work, arguments.words, arguments.only, arguments.jobs)
        for name, recipe in RECIPES.items():
            if name in arguments.only:
                recipe = replace(recipe, words=round(recipe.words * arguments.scale))
                model = train(name, recipe, arguments.data, arguments.work)
                model.save(arguments.packs / name / f"rhframe_{name}" / MODEL_FILE)
    except (RhError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
