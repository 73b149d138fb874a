"""The way of a sentence, from a backend's segment to a finished tree."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING

from rhframe.base import limits
from rhframe.base.errors import RhError, RuleError, SetupError
from rhframe.grammar.loader import load_grammar
from rhframe.locator.locator import Locator
from rhframe.overlay.gold_guide import GoldGuide
from rhframe.overlay.overlay import Overlay
from rhframe.overlay.search import Outcome
from rhframe.packs.manifest import read_manifest
from rhframe.pipeline.lists import parse_by_items
from rhframe.pipeline.options import Options
from rhframe.pipeline.sentences import make_sentence, other_readings, unparsed_sentence
from rhframe.plugins.registry import Setup
from rhframe.preference.loader import check_names, load_rules
from rhframe.preference.weights import load_weights
from rhframe.shallow.lattice import Lattice
from rhframe.text.segment import Segment
from rhframe.trees.results import Node, Sentence
from rhframe.trees.scheme import AnnotationScheme
from rhframe.trees.treebank import Bracket

if TYPE_CHECKING:
    from rhframe.prules.engine import Engine

# A sentence with more tokens than this and no full parse is looked at again, and gets a warning.
_LONG = 60
# Uncompiled, the control takes four frames for each phrase that it nests.
_FRAMES = 4000


class Pipeline:
    """Runs the stages that follow the backend."""

    def __init__(self, setup: Setup, options: Options) -> None:
        self.setup = setup
        self.options = options
        self.readings = options.readings
        self.shallow = setup.shallow()
        syntax = setup.grammar.syntax()
        promotions = [
            (p.name, p.function, p.feature) for pack in setup.packs for p in read_manifest(pack).promote
        ]
        self.reads_joins = options.scoring != "rules"
        self.analyzers = list(setup.analyzers)
        if not self.reads_joins and setup.grammar.rules_analyzers is not None:
            self.analyzers += setup.grammar.rules_analyzers(setup.packs)
        tables = load_grammar(syntax, promotions, strict=not self.reads_joins)
        self.rules = load_rules(setup.packs, setup.rules, options.scoring)
        check_names(self.rules, tables)
        weights = load_weights(setup.packs) if options.scoring == "hybrid" else None
        self.overlay = Overlay(
            syntax,
            tables,
            self.rules,
            weights,
            options.prune,
            keep_all=self.readings > 1,
            joins=self.reads_joins,
        )
        if options.engine == "prules" and not self.reads_joins:
            raise SetupError(
                "The P-rule engine reads the join costs, which `rules` scoring does without. "
                "Use --engine overlay, or leave out --scoring rules."
            )
        if options.engine == "prules" and self.prules is None:
            raise SetupError(f"The {setup.grammar.name} grammar has no P-rule engine. Use --engine overlay.")
        sys.setrecursionlimit(max(sys.getrecursionlimit(), _FRAMES))

    @cached_property
    def scheme(self) -> AnnotationScheme:
        """Loaded on first use, since a plain parse does not need it."""
        return self.setup.grammar.scheme()

    @cached_property
    def prules(self) -> Engine | None:
        """Loaded on first use, since the overlay seldom needs it."""
        from rhframe.prules.engine import load_engine

        language = self.setup.grammar.prules
        return None if language is None else load_engine(language(), self.setup.packs)

    def run(self, segments: Sequence[Segment]) -> list[Sentence]:
        """One sentence for each segment. A sentence that cannot be parsed gets a flat tree and a warning."""
        try:
            lattices = self.shallow.lattices(segments)
            return [self._sentence(*pair) for pair in zip(segments, lattices, strict=True)]
        except (RhError, MemoryError):
            raise
        except Exception as error:
            if len(segments) == 1:
                return [unparsed_sentence(segments[0], error, self.setup.grammar)]
            return [sentence for segment in segments for sentence in self.run([segment])]

    def _sentence(self, segment: Segment, lattice: Lattice) -> Sentence:
        if self.options.engine == "prules" and self.prules is not None:
            best, *others = self.prules.parse(lattice, self.readings)
            sentence = make_sentence(segment, best, lattice.entries, self.setup.grammar)
            sentence.alternatives = other_readings(others)
            for token, entry in zip(sentence.tokens, lattice.entries, strict=True):
                token.sense = self.prules.reader.sense_of(entry)
        else:
            sentence = self._by_overlay(segment, lattice)
            if not sentence.complete and len(segment.tokens) > _LONG:
                sentence = self._by_items(segment) or sentence
                if not sentence.complete and not sentence.warnings:
                    sentence.warnings.append(
                        f"a sentence of {len(segment.tokens)} tokens has no full parse, only fragments"
                    )
        if self.options.best > limits.READINGS == len(sentence.alternatives) + 1:
            sentence.warnings.append(
                f"only the best {limits.READINGS:,} readings are given, which is the limit"
            )
        self.post_parse(sentence)
        return sentence

    def _by_overlay(self, segment: Segment, lattice: Lattice) -> Sentence:
        locator = self.locate(lattice)
        sentence = self.sentence_of(segment, locator, self.overlay.parse(locator))
        if self.readings > 1 and sentence.complete:
            sentence = self._with_more_readings(segment, locator, sentence)
        return sentence

    def _by_items(self, segment: Segment) -> Sentence | None:
        def parse(part: Segment) -> Sentence:
            locator = self.locate(self.shallow.lattices([part])[0])
            return self.sentence_of(part, locator, self.overlay.parse(locator))

        return parse_by_items(segment, parse)

    def _with_more_readings(self, segment: Segment, locator: Locator, sentence: Sentence) -> Sentence:
        """The narrow search lets few readings through, so a wider one follows if more were asked for."""
        overlay = self.overlay
        everything = self.options.best > 1 or not self.options.prune
        for beam in overlay.beams[1 : None if everything else -1]:
            if len(sentence.alternatives) + 1 >= self.readings:
                break
            outcome = overlay.parse(locator, None, [beam])
            if not outcome.finals or overlay.searcher.exhausted:
                break
            wider = self.sentence_of(segment, locator, outcome)
            if len(wider.alternatives) > len(sentence.alternatives):
                sentence = wider
        return sentence

    def locate(self, lattice: Lattice) -> Locator:
        """Run the analyzers. All later stages read the locator's lattice, and not the one given here."""
        if not self.reads_joins:
            lattice = _without_joins(lattice)
        locator = Locator(lattice, self.overlay.tables.names.marks)
        for analyzer in self.analyzers:
            try:
                analyzer.run(locator)
            except Exception as error:
                text = " ".join(token.text for token in lattice.tokens)
                raise _plugin_fault(f"Analyzer '{analyzer.name}'", error, text) from error
        return locator

    def sentence_of(self, segment: Segment, locator: Locator, outcome: Outcome) -> Sentence:
        """The sentence with the tree that the overlay has just found."""
        builder = self.overlay.builder(locator)
        tree = (
            builder.whole(outcome.finals[0])
            if outcome.finals
            else self._joined(builder.fragments(outcome.fragments), locator)
        )
        sentence = make_sentence(segment, tree, builder.entries, self.setup.grammar)
        sentence.complete = bool(outcome.finals)
        sentence.score = builder.score
        sentence.ties = outcome.ties()
        if outcome.in_pieces:
            sentence.warnings.append(
                "parsed in pieces, because it needs more steps than one sentence may take"
            )
        if self.readings > 1 and outcome.finals:
            sentence.alternatives = self.overlay.alternatives(locator, outcome, tree, self.readings - 1)
        return sentence

    def _joined(self, fragments: Node, locator: Locator) -> Node:
        if len(fragments.children) < 2 or not self.reads_joins or self.prules is None:
            return fragments
        return self.prules.join(locator.lattice, fragments.children)

    def post_parse(self, sentence: Sentence) -> None:
        """Run the post-parse steps."""
        for step in self.setup.steps:
            try:
                step.run(sentence)
            except Exception as error:
                raise _plugin_fault(f"Post-parse step '{step.name}'", error, sentence.text) from error

    def reachable(self, segments: Sequence[Segment], gold: Sequence[Sequence[Bracket]]) -> list[Sentence]:
        """For each segment, the parse closest to the gold brackets that the grammar and the lattice allow."""
        sentences = []
        for segment, lattice, brackets in zip(segments, self.shallow.lattices(segments), gold, strict=True):
            locator = self.locate(lattice)
            guide = GoldGuide(locator, self.scheme.scored_as, brackets, whole=True)
            outcome = self.overlay.parse(
                locator, guide, [self.overlay.open, self.overlay.wide, self.overlay.narrow]
            )
            sentences.append(self.sentence_of(segment, locator, outcome))
        return sentences

    def try_every_reading(self, segments: Sequence[Segment]) -> None:
        """Search with no chunk or join barred, so that `watching` sees every rule that can fire."""
        for lattice in self.shallow.lattices(segments):
            self.overlay.parse(self.locate(lattice), None, [self.overlay.open])

    @contextmanager
    def watching(self) -> Iterator[set[str]]:
        """Collect the ids of the rules that give a verdict, in any reading that is tried."""
        seen: set[str] = set()
        self.overlay.judge.seen = seen
        try:
            yield seen
        finally:
            self.overlay.judge.seen = None


def _without_joins(lattice: Lattice) -> Lattice:
    bare = Lattice(lattice.tokens, lattice.entries, lattice.skipped)
    bare.chunks, bare.inner = lattice.chunks, lattice.inner
    return bare


def _plugin_fault(who: str, error: Exception, text: str) -> RuleError:
    return RuleError(
        f"{who} raised {type(error).__name__}: {error}. Fix it or leave out its pack. "
        f"The sentence was: {text}"
    )
