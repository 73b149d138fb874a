"""Has the teacher label sentences, and keeps each batch on disk."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from pathlib import Path
from typing import cast
from zipfile import BadZipFile

from rhframe.formats.ptb import brackets
from rhframe.parser import Parser
from rhframe.plugins.specs import DomainLearner
from rhframe.scaling.batch_parser import BatchParser
from rhframe.scaling.jobs import local_workers
from rhframe.shallow.costs import Labelled
from rhframe.training.adaptation.sample import Words, batches, size
from rhframe.training.shards import read_shard, write_shard
from rhframe.trees.treebank import Tree, parse_trees


def digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:24]


@lru_cache(maxsize=1)
def learner_of(parser: Parser) -> DomainLearner:
    assert parser.setup.grammar.learner is not None
    return parser.setup.grammar.learner(parser.setup.packs)


def _path(folder: Path, batch: list[Words]) -> Path:
    return folder / f"{digest(batch)}.npz"


def _label(parser: BatchParser, batch: list[Words], folder: Path) -> None:
    teacher = cast(Parser, parser)
    assert teacher.setup.encoder is not None
    segments = teacher.token_segments((words, None) for words in batch)
    trees = [brackets(sentence.tree, sentence.tokens) for sentence in teacher.parse_segments(segments)]
    write_shard(_path(folder, batch), learner_of(teacher).labels(teacher.setup.encoder, segments), trees)


def _is_whole(path: Path) -> bool:
    try:
        read_shard(path)
    except (OSError, EOFError, ValueError, LookupError, BadZipFile):
        return False
    return True


def label(
    teacher: Parser, sentences: Sequence[Words], folder: Path, jobs: int, progress: Callable[[int, int], None]
) -> tuple[list[Labelled], list[Tree]]:
    """The sentences' labels and trees. Batches that are in the folder already are not labelled again."""
    groups = list(batches(sentences))
    wanted = [batch for batch in groups if not _is_whole(_path(folder, batch))]
    total = size(sentences)
    done = total - sum(map(size, wanted))
    progress(done, total)
    with local_workers(teacher, max(1, min(jobs, len(wanted)))) as workers:
        for batch, _ in workers.map(partial(_label, folder=folder), wanted):
            done += size(batch)
            progress(done, total)
    shards = [read_shard(_path(folder, batch)) for batch in groups]
    trees = [tree for _, texts in shards for text in texts for tree in parse_trees(text, str(folder))]
    return [sentence for labelled, _ in shards for sentence in labelled], trees
