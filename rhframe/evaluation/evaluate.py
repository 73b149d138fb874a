"""All the figures of a parser, or of a file of its parses, against gold sentences."""

from __future__ import annotations

import statistics
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from rhframe.base.errors import InputError
from rhframe.base.files import read_text
from rhframe.base.limits import PARSE_NESTING
from rhframe.evaluation.breakdown import Breakdown
from rhframe.evaluation.gold import Gold
from rhframe.evaluation.scores import Scores, Tally, compare, percent
from rhframe.formats.stored import is_run, parse_run
from rhframe.trees.results import Sentence
from rhframe.trees.texttrees import is_texttree
from rhframe.trees.treebank import Tree, parse_trees, penn_tree, treebank_files

if TYPE_CHECKING:
    from rhframe.parser import Parser

_BATCH = 128


@dataclass
class Evaluation:
    """What is known of a run. Coverage and ties need sentences, and the last two fields need the parser."""

    scores: Scores = field(default_factory=Scores)
    breakdown: Breakdown = field(default_factory=Breakdown)
    complete: int = 0
    ties: list[int] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    words_per_second: int | None = None
    reachable: Tally = field(default_factory=Tally)

    def add(self, gold: Gold, parse: Sentence | Tree) -> None:
        if isinstance(parse, Sentence):
            gold = gold.for_grammar(parse.grammar)
            self.complete += parse.complete
            self.ties.append(parse.ties)
            self.warnings += [f"{gold.place}: {warning}" for warning in parse.warnings]
            parse = penn_tree(parse.tree, parse.tokens)
        self.scores.add(gold, parse)
        self.breakdown.add(gold, parse)

    def figures(self) -> dict[str, float]:
        """The figures by name. One that this run cannot give is absent."""
        figures = self.scores.figures()
        if self.ties:
            figures["coverage"] = percent(self.complete, figures["sentences"])
            figures["ties_mean"] = round(statistics.mean(self.ties), 2)
            figures["ties_median"] = statistics.median(self.ties)
        if self.words_per_second is not None:
            figures["words_per_second"] = self.words_per_second
        if self.reachable.sentences:
            figures |= self.reachable.figures("reachable")
        return figures


def evaluate(parser: Parser, golds: Sequence[Gold], *, reachable: bool = False) -> Evaluation:
    """Parse the gold tokens, with the parser's own tags, and score the result.

    With `reachable`, each Penn tree is also parsed again with its brackets as a guide.
    """
    evaluation = Evaluation()
    golds = [gold.for_grammar(parser.setup.grammar.stored_name) for gold in golds]
    # What loads on first use is no part of the speed.
    parser.parse_segments(parser.token_segments([(gold.tokens, None) for gold in golds[:1]]))
    seconds = 0.0
    for start in range(0, len(golds), _BATCH):
        batch = golds[start : start + _BATCH]
        began = time.process_time()
        sentences = parser.parse_segments(parser.token_segments([(gold.tokens, None) for gold in batch]))
        seconds += time.process_time() - began
        for gold, sentence in zip(batch, sentences, strict=True):
            evaluation.add(gold, sentence)
        if reachable:
            _add_reachable(parser, batch, sentences, evaluation.reachable)
    if seconds:
        evaluation.words_per_second = round(sum(len(gold.tokens) for gold in golds) / seconds)
    return evaluation


def _add_reachable(parser: Parser, golds: Sequence[Gold], best: list[Sentence], tally: Tally) -> None:
    pairs = [(gold, sentence) for gold, sentence in zip(golds, best, strict=True) if not gold.partial]
    # A warning means that the sentence was beyond a limit, and a guide would not change that.
    guided = [gold for gold, sentence in pairs if not sentence.warnings]
    segments = parser.token_segments([(gold.tokens, None) for gold in guided])
    closest = iter(parser.pipeline.reachable(segments, [gold.brackets for gold in guided]) if guided else ())
    for gold, sentence in pairs:
        found = sentence if sentence.warnings else next(closest)
        tally.add(compare(gold, penn_tree(found.tree, found.tokens)))


def read_parses(path: Path, encoding: str | None = None) -> list[Sentence | Tree]:
    """The parses in a Penn file, a stored run, or a folder of Penn files."""
    parses: list[Sentence | Tree] = []
    for file in treebank_files(path):
        text = read_text(file, encoding)
        if is_texttree(text):
            raise InputError(f"{file}: TextTrees serve as gold. Store parses with --format ptb or json.")
        parses += parse_run(text, str(file)) if is_run(text) else parse_trees(text, str(file), PARSE_NESTING)
    return parses


def evaluate_parses(golds: Sequence[Gold], parses: Sequence[Sentence | Tree]) -> Evaluation:
    """Score parses in order. One that is absent, or has another number of words, counts as all wrong."""
    evaluation = Evaluation()
    if len(parses) > len(golds):
        # Trees with no words were left out of the gold.
        parses = [parse for parse in parses if isinstance(parse, Sentence) or parse.leaves()]
    if len(parses) != len(golds):
        evaluation.warnings.append(f"there are {len(golds)} gold sentences but {len(parses)} parses")
    first = None
    for index, gold in enumerate(golds):
        evaluation.add(gold, parses[index] if index < len(parses) else Tree())
        if first is None and evaluation.scores.mismatched:
            first = gold
    if first is not None:
        evaluation.warnings.append(
            f"{first.place}: this is the first of {evaluation.scores.mismatched} sentences that count as all "
            "wrong, because the parse is absent or has another number of words. Parse with --input tokens."
        )
    return evaluation
