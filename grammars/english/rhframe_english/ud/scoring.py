"""Scores the CoNLL-U output against a Universal Dependencies treebank. docs/relations.md gives the method.

python -m rhframe_english.ud.scoring TREEBANK [--pack NAME]
"""

from __future__ import annotations

import sys
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from rhframe.base.errors import RhError
from rhframe.evaluation.attachment import AttachmentScores
from rhframe.trees.conllu import Dependencies, parse_conllu, read_conllu
from rhframe.trees.results import Sentence
from rhframe_english.ud.conllu import write


@dataclass
class DependencyScores:
    """`words` leaves punctuation out. The other counts are over all tokens, as in the CoNLL 2018 task."""

    words: AttachmentScores = field(default_factory=AttachmentScores)
    tokens: int = 0
    attached: int = 0
    labelled: int = 0
    tagged: int = 0

    def add(self, gold: Dependencies, ours: Dependencies) -> None:
        self.words.add(gold, ours.heads, ours.relations)
        self.tokens += len(gold.words)
        for index, head in enumerate(gold.heads):
            right, given = (tree.relations[index].partition(":")[0] for tree in (gold, ours))
            self.attached += ours.heads[index] == head
            self.labelled += ours.heads[index] == head and given == right
            self.tagged += ours.universal_tags[index] == gold.universal_tags[index]

    def percent(self, count: int) -> float:
        return 100 * count / max(self.tokens, 1)

    def __str__(self) -> str:
        uas, las, tags = map(self.percent, (self.attached, self.labelled, self.tagged))
        return (
            f"all tokens      {self.tokens:6}  UAS {uas:.1f}  LAS {las:.1f}  UPOS {tags:.1f}\n"
            f"no punctuation  {self.words.words:6}  UAS {self.words.uas:.1f}  LAS {self.words.las:.1f}"
        )


def score(golds: Iterable[Dependencies], sentences: Iterable[Sentence]) -> DependencyScores:
    """What is scored is the written text, read back, so a malformed tree is an error."""
    scores = DependencyScores()
    for gold, sentence in zip(golds, sentences, strict=True):
        scores.add(gold, next(parse_conllu(write(sentence))))
    return scores


def main(treebank: Path, pack: list[str] | None = None) -> None:
    """Parse a CoNLL-U file's tokens, and score the dependencies against it."""
    from rhframe.parser import Parser

    try:
        golds = read_conllu(treebank)
        print(score(golds, Parser(packs=pack or ()).pipe_tokens(gold.words for gold in golds)))
    except RhError as error:
        sys.exit(f"rh: {error}")


if __name__ == "__main__":
    import typer

    typer.run(main)
