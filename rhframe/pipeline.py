"""The way of a sentence, from a backend's segment to a finished tree."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from rhframe.preference.rule import Rule
from rhframe.results import Node, Sentence
from rhframe.specs import Analyzer, Grammar, Pack, PostParseStep
from rhframe.text.segment import Segment


@dataclass(frozen=True)
class Setup:
    """What the plugins supply for one choice of packs. `packs` has `general` first and the strongest last."""

    grammar: Grammar
    packs: tuple[Pack, ...]
    rules: tuple[Rule, ...] = ()
    analyzers: tuple[Analyzer, ...] = ()
    steps: tuple[PostParseStep, ...] = ()


@dataclass(frozen=True)
class Options:
    """How to parse. `best` is the number of readings to return; `all` asks for as many as were kept."""

    scoring: str = "hybrid"
    engine: str = "overlay"
    prune: bool = True
    best: int = 1
    all: bool = False


class Pipeline:
    """Runs the stages that follow the backend."""

    def __init__(self, setup: Setup, options: Options) -> None:
        self.setup = setup
        self.options = options

    def run(self, segments: Sequence[Segment]) -> list[Sentence]:
        """One sentence for each segment, every token a child of the root."""
        sentences = []
        for segment in segments:
            leaves = [Node(t.tag or "X", "", False, i, i + 1, []) for i, t in enumerate(segment.tokens)]
            tree = Node("ROOT", "", True, 0, len(leaves), leaves)
            tree.penn = ("ROOT",)
            sentence = Sentence(segment.text, segment.start, segment.end, segment.tokens, tree)
            sentence.complete = False
            sentences.append(sentence)
        return sentences
