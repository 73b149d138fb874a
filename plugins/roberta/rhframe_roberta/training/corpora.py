"""What the network learns from: the open corpora, in batches."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random

import torch
from rhframe_english.shallow.conversion import converted, train_converter
from rhframe_english.shallow.corpora import Dependent, dependency_example, read_dependencies, tree_example
from rhframe_english.shallow.labels import HEADS
from rhframe_english.shallow.variants import join_hyphens, varied
from torch import Tensor
from torch.nn.utils.rnn import pad_sequence

from rhframe.shallow.model import read_model
from rhframe.shallow.pointers import DISTANCE_LABELS, points
from rhframe.training.chunker import Example
from rhframe.trees.treebank import Tree, read_treebank
from rhframe_roberta import design
from rhframe_roberta.pieces import PAD, Coded, Pieces
from rhframe_roberta.training.alterations import altered, without
from rhframe_roberta.training.network import GOVERNOR, RELATION

PASSES = {"masc": 3, "gum": 2, "craft": 1, "ewt": 1}
# The share of trees whose split hyphenated words are made one token.
_JOINED = {"masc": 0.5, "gum": 0.6, "craft": 0.2}
_CONVERTER_WORDS = 700_000
_MOST_PIECES = 200


@dataclass
class Item:
    """A sentence's pieces, and each word's label in each head as a number, or -1 for none."""

    coded: Coded
    style: int
    labels: dict[str, list[int]]


def _with_governors(example: Example, sentence: Sequence[Dependent] | None) -> Example:
    if sentence is None:
        return example
    governors = [
        None if word.relation == "punct" else str(at if word.governor < 0 else word.governor)
        for at, word in enumerate(sentence)
    ]
    relations = [None if word.relation == "punct" else word.relation.partition(":")[0] for word in sentence]
    return Example(example.words, {**example.labels, GOVERNOR: governors, RELATION: relations})


def _examples(data: Path, work: Path, scale: float) -> Iterator[tuple[str, Example]]:
    random = Random(0)
    gum = read_dependencies(data / "open/gum.train.conllu")
    by_words = {tuple(dependency_example(sentence).words): sentence for sentence in gum}
    trees: dict[str, list[Tree]] = {}
    for name, joined in _JOINED.items():
        # MASC's transcripts end each utterance with a slash, tagged SU, that no other text has.
        trees[name] = [without(t, frozenset({"SU"})) for t in read_treebank(data / f"open/{name}.train.mrg")]
        chosen = [tree for tree in trees[name] * PASSES[name] if random.random() < scale]
        chosen = chosen if name == "craft" else list(altered(chosen, random))
        examples = [tree_example(join_hyphens(tree) if random.random() < joined else tree) for tree in chosen]
        examples = [_with_governors(e, by_words.get(tuple(e.words))) for e in examples]
        yield from ((name, example) for example in varied(examples))
    file = work / "converter.npz"
    if not file.exists():
        train_converter(gum, trees["gum"], round(_CONVERTER_WORDS * scale)).save(file)
    converter = read_model(file, design.CLASSIFIERS)
    web = read_dependencies(data / "open/ewt.train.conllu") * PASSES["ewt"]
    web = [sentence for sentence in web if random.random() < scale]
    yield from (("ewt", e) for e in varied(map(_with_governors, converted(web, converter), web)))


def read_items(data: Path, work: Path, pieces: Pieces, scale: float) -> tuple[list[Item], int]:
    """The items of all passes, and the number of relations. `scale` is the share of them to take."""
    examples = list(_examples(data, work, scale))
    relations = sorted({label for _, e in examples for label in e.labels.get(RELATION, ()) if label})
    labels = {head: DISTANCE_LABELS if points(names) else names for head, names in HEADS.items()}
    labels |= {RELATION: tuple(relations), GOVERNOR: tuple(map(str, range(_MOST_PIECES)))}
    numbers = {head: {label: i for i, label in enumerate(names)} for head, names in labels.items()}
    items = []
    for name, example in examples:
        coded, size = pieces.code(example.words), len(example.words)
        if size and len(coded.ids) <= _MOST_PIECES:
            rows = {
                head: [number.get(label, -1) if label is not None else -1 for label in row]
                for head, number in numbers.items()
                for row in [example.labels.get(head, [None] * size)]
            }
            rows[GOVERNOR] = [at if at < size else -1 for at in rows[GOVERNOR]]
            items.append(Item(coded, design.STYLES.index(name), rows))
    return items, len(relations)


def in_batches(items: Sequence[Item], pieces: int) -> list[list[Item]]:
    """Shuffled batches of about so many pieces. A batch's sentences are of one length, or nearly."""
    random = Random(0)
    batches: list[list[Item]] = [[]]
    for item in sorted(random.sample(items, len(items)), key=lambda item: len(item.coded.ids)):
        if (len(batches[-1]) + 0.5) * len(item.coded.ids) > pieces and batches[-1]:
            batches.append([])
        batches[-1].append(item)
    return random.sample(batches, len(batches))


def tensors(batch: Sequence[Item]) -> dict[str, Tensor]:
    """The batch as the network takes it. Some tags are given, as users and rules give them."""

    def padded(rows: Iterator[list[int]], padding: int) -> Tensor:
        return pad_sequence([torch.tensor(row) for row in rows], True, padding)

    found = {head: padded((item.labels[head] for item in batch), -1) for head in batch[0].labels}
    tags = found["tag"]
    told = (torch.rand(len(batch), 1) < 0.05) | (torch.rand(tags.shape) < 0.03)
    return found | {
        "ids": padded((item.coded.ids for item in batch), PAD),
        "lasts": padded((item.coded.lasts for item in batch), 0),
        "style": torch.tensor([item.style for item in batch]),
        "given": (tags + 1) * told,
    }
