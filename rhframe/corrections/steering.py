"""Leads the overlay to the best parse that obeys some demands."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise

from rhframe.corrections.demands import Demands
from rhframe.corrections.labels import AS_FUNCTION
from rhframe.formats.captions import nodes
from rhframe.locator.locator import Locator
from rhframe.overlay.beam import Beam
from rhframe.overlay.constraint_guide import ConstraintGuide
from rhframe.overlay.guide import CATEGORY, FUNCTION, Guide
from rhframe.overlay.search import Outcome
from rhframe.pipeline.pipeline import Pipeline
from rhframe.shallow.lattice import COST_UNIT, Lattice
from rhframe.text.segment import Segment
from rhframe.trees.brackets import trimmed
from rhframe.trees.results import Sentence, Token
from rhframe.trees.treebank import Bracket

# What it costs to put a wanted phrase inside a chunk where the chunker saw none, rather than split the chunk.
_INNER_COST = 14 * COST_UNIT
_INNER_VERDICTS = 2
_LONGEST_CHUNK = 8
_ROUNDS = 3


@dataclass
class Attempt:
    """One search of a sentence, and its best tree before the post-parse steps."""

    locator: Locator
    guide: Guide | None
    outcome: Outcome
    sentence: Sentence


def retagged(segment: Segment, tags: dict[int, str]) -> Segment:
    """A copy in which these tags are given. A lemma that went with another tag is dropped."""
    changed = _copy(segment)
    changed.tokens = [
        token
        if tags.get(index, token.tag) == token.tag
        else Token(token.text, token.start, token.end, tags[index])
        for index, token in enumerate(segment.tokens)
    ]
    return changed


def _copy(segment: Segment) -> Segment:
    copy = Segment(segment.text, segment.start, segment.end, segment.tokens)
    copy.entities, copy.chunks, copy.warnings = segment.entities, segment.chunks, segment.warnings
    return copy


class Steerer:
    """Searches one sentence, whose segment already has the demanded tags."""

    def __init__(self, pipeline: Pipeline, segment: Segment, demands: Demands) -> None:
        self.pipeline, self.overlay = pipeline, pipeline.overlay
        self.segment, self.demands = segment, demands
        self.locator = self._locate([])
        if demands.tags and demands.tree is None:
            self._unseat_misfits()

    def _unseat_misfits(self) -> None:
        """The chunker keeps a chunk that it is sure of, even if it now ends in a word that cannot head it.

        The search is steered away from that chunk, and offered those that the word could make alone. A word
        with just one such chunk, like a possessive ending, is one that only ever stands inside others.
        """
        offers: list[Bracket] = []
        for chunk in self.locator.lattice.chunks:
            last = chunk.end - 1
            if chunk.excess_cost == 0 and last in self.demands.tags:
                token = self.segment.tokens[last]
                alone = Segment(token.text, token.start, token.end, [token])
                alone.chunks = [(cat, 0, 1) for cat in self.overlay.tables.chunks]
                cats = [one.cat for one in self.pipeline.shallow.lattices([alone])[0].chunks]
                if len(cats) > 1 and chunk.cat not in cats:
                    offers += [(chunk.cat, chunk.start, last), *((cat, last, chunk.end) for cat in cats)]
                    barred = [*self.demands.barred, (chunk.cat, chunk.start, chunk.end)]
                    self.demands = replace(self.demands, barred=barred)
        if offers:
            self.segment = _copy(self.segment)
            self.segment.chunks = self.segment.chunks + offers
            self.locator = self._locate([])

    def best(self) -> Attempt:
        """The ordinary parse if it obeys. Otherwise the closest that ever wider searches find."""
        demands, tokens = self.demands, self.segment.tokens
        plain = self._attempt(self.locator, None, None)
        if not demands.wanted and not demands.barred:
            return plain
        tree = plain.sentence.tree
        if (
            self.pipeline.readings == 1
            and demands.hold(tree, tokens)
            and not demands.swallowing(tree, tokens)
        ):
            return plain
        split = self.with_offers(whole=False)
        best = self._within_lines(split, self.overlay.beams[-1])
        if any(self._shortfall(best)):
            widest = self._within_lines(self.with_offers(whole=True), self.overlay.open)
            best = min([best, widest, plain], key=self._shortfall)
        return best

    def guided(self, locator: Locator, beam: Beam | None, barred: list[Bracket] | None = None) -> Attempt:
        """The best parse under one beam, or the usual ones, with the demands outranking all else."""
        demands, price = self.demands, self.overlay.searcher.chunk_price
        guide = ConstraintGuide(
            locator,
            self.pipeline.scheme.scored_as,
            self._for_guide(demands.wanted, locator.lattice),
            self._for_guide(demands.barred + (barred or []), locator.lattice),
            whole=demands.tree is not None,
            inner_price=_INNER_COST * price if price else _INNER_VERDICTS,
        )
        return self._attempt(locator, guide, None if beam is None else [beam])

    def with_offers(self, *, whole: bool) -> Locator:
        """A lattice that also has the pieces of the chunks that a demand cuts.

        With `whole`, each short labelled phrase is offered as one chunk too.
        """
        lattice, demands = self.locator.lattice, self.demands
        wanted = trimmed(demands.wanted, lattice.skipped)
        cuts = {edge for _, start, end in wanted for edge in (start, end)}
        offers: list[Bracket] = []
        for chunk in lattice.chunks:
            inside = sorted(cut for cut in cuts if chunk.start < cut < chunk.end)
            if chunk.excess_cost == 0 and inside:
                pieces = [*pairwise([chunk.start, *inside, chunk.end])]
                pieces += [piece for cut in inside for piece in ((chunk.start, cut), (cut, chunk.end))]
                offers += [(chunk.cat, start, end) for start, end in pieces]
        for label, start, end in wanted if whole else ():
            holds_another = any(start <= a and b <= end and b - a < end - start for _, a, b in wanted)
            if label and end - start <= _LONGEST_CHUNK and not holds_another:
                offers += [(cat, start, end) for cat in self._chunks_for(label)]
        return self._locate(list(dict.fromkeys(offers))) if offers else self.locator

    def _chunks_for(self, label: str) -> list[str]:
        """The chunk categories that have a label, or that alone make a phrase with it."""
        tables = self.overlay.tables
        cats = [cat for cat, kind in tables.chunks.items() if label in (cat, kind.penn)]
        for network in tables.networks.values():
            if label in (network.cat, network.penn):
                cats += [a.child.cat for a in network.entry.arcs if a.child.index < 0 and a.target.final]
        return cats

    def _within_lines(self, locator: Locator, beam: Beam) -> Attempt:
        """What a TextTree bars shows only in a finished tree, so the search may have to run again."""
        demands, tokens = self.demands, self.segment.tokens
        attempts = [self.guided(locator, beam)]
        barred: list[Bracket] = []
        for _ in range(0 if demands.lines is None else _ROUNDS):
            tree = attempts[-1].sentence.tree
            faults = demands.unwanted(tree, tokens) + demands.swallowing(tree, tokens)
            if set(faults) <= set(barred):
                break
            barred = list(dict.fromkeys(barred + faults))
            attempts.append(self.guided(locator, beam, barred))
        return min(attempts, key=self._shortfall)

    def _shortfall(self, attempt: Attempt) -> tuple[bool, int]:
        """Whether there is no full parse, and how many demands a wider search might still meet."""
        tree, tokens, demands = attempt.sentence.tree, self.segment.tokens, self.demands
        chunks = [node for node in nodes(tree) if node.children and node.cat in self.overlay.tables.chunks]
        missing = [
            (start, end)
            for _, start, end in demands.missing(tree, tokens)
            if not any(c.start <= start and end <= c.end and end - start < c.end - c.start for c in chunks)
        ]
        faults = demands.unwanted(tree, tokens) + demands.swallowing(tree, tokens)
        return not attempt.outcome.finals, len(missing) + len(faults)

    def _for_guide(self, brackets: list[Bracket], lattice: Lattice) -> list[Bracket]:
        def name(label: str) -> str:
            if label.startswith(AS_FUNCTION):
                return FUNCTION + label.removeprefix(AS_FUNCTION)
            return CATEGORY + label if label in self.demands.labels.categories else label

        return [(name(label), start, end) for label, start, end in trimmed(brackets, lattice.skipped)]

    def _locate(self, offers: list[Bracket]) -> Locator:
        segment = _copy(self.segment)
        segment.chunks = segment.chunks + offers
        return self.pipeline.locate(self.pipeline.shallow.lattices([segment])[0])

    def _attempt(self, locator: Locator, guide: Guide | None, beams: list[Beam] | None) -> Attempt:
        outcome = self.overlay.parse(locator, guide, beams)
        return Attempt(locator, guide, outcome, self.pipeline.sentence_of(self.segment, locator, outcome))
