"""Finds the stage at which a wanted phrase was lost, by searching for it under ever wider limits."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Literal

from rhframe.corrections.demands import Demands
from rhframe.corrections.steering import Attempt, Steerer
from rhframe.explanation.derivation import Derivation
from rhframe.explanation.rivals import Rival, compare
from rhframe.pipeline.pipeline import Pipeline
from rhframe.shallow.lattice import Chunk
from rhframe.text.segment import Segment
from rhframe.trees.brackets import trimmed
from rhframe.trees.results import Sentence
from rhframe.trees.treebank import Bracket

Cause = Literal["present", "correction", "chunker", "grammar", "pruned", "lost", "post-parse", "too long"]


@dataclass(frozen=True)
class Remedy:
    """Text to paste, and the kind of file that it goes in."""

    kind: Literal["rule", "shallow rule", "correction"]
    text: str


@dataclass
class Diagnosis:
    """Why a tree lacks a phrase. `rival` is the best parse that has it, if both are full parses.

    Of several `wants`, `want` is the first that is absent, and the rival and the remedies give them all.

    `chunks` are the chunker's choices that stand in the way, and `needed` those that the rival has in
    their place, each as (category, start, end). The rules among the `remedies` work together.
    """

    want: Bracket
    cause: Cause
    wants: list[Bracket] = field(default_factory=list)
    rival: Rival | None = None
    chunks: list[Bracket] = field(default_factory=list)
    needed: list[Bracket] = field(default_factory=list)
    # Whether the ordinary search tries the rival's attachments at all.
    tried: bool = False
    remedies: list[Remedy] = field(default_factory=list)
    # What a rule for it might name: each word with its features.
    features: dict[str, list[str]] = field(default_factory=dict)


@dataclass(frozen=True)
class Case:
    """A sentence as the parser saw it. `attempt` and `best` are None if it was parsed in pieces."""

    pipeline: Pipeline
    segment: Segment
    demands: Demands
    sentence: Sentence
    attempt: Attempt | None
    best: Derivation | None
    wants: list[Bracket]

    def absent(self, sentence: Sentence) -> list[Bracket]:
        """The wanted phrases that a parse of this sentence lacks."""
        labels, tree, tokens = self.demands.labels, sentence.tree, sentence.tokens
        return [want for want in self.wants if Demands(labels, wanted=[want]).missing(tree, tokens)]


def diagnose(case: Case, want: Bracket) -> tuple[Diagnosis, Derivation | None]:
    """The diagnosis of an absent phrase, with no remedies yet, and the best derivation that has it."""
    if case.attempt is None or case.best is None:
        return Diagnosis(want, "too long"), None
    lattice = case.attempt.locator.lattice
    span = (*trimmed([want], lattice.skipped), want)[0]
    firsts = [chunk for chunk in lattice.chunks if chunk.excess_cost == 0]
    cut = [_bracket(chunk) for chunk in firsts if _cuts(span, chunk)]
    found, tried = _search(case)
    if found is None:
        inside = [_bracket(chunk) for chunk in firsts if span[1] <= chunk.start < span[2]]
        cause: Cause = "too long" if case.pipeline.overlay.searcher.exhausted else "grammar"
        return Diagnosis(want, "chunker" if cut else cause, chunks=cut or inside), None
    derivation = Derivation.of(case.pipeline.overlay, found)
    rival = compare(case.best, derivation, found.sentence.tree)
    if not rival.ours and not rival.theirs:
        return Diagnosis(want, "post-parse"), None
    needed = other_chunks(derivation, case.best, firsts)
    replaced = [chunk for chunk in firsts if any(chunk.start < n.end and n.start < chunk.end for n in needed)]
    cause = "chunker" if needed else "lost" if tried and rival.lost_by != "pruning" else "pruned"
    diagnosis = Diagnosis(want, cause, rival=rival if case.sentence.complete else None, tried=tried)
    diagnosis.chunks, diagnosis.needed = list(map(_bracket, replaced)), list(map(_bracket, needed))
    return diagnosis, derivation


def other_chunks(wanted: Derivation, best: Derivation, firsts: list[Chunk]) -> list[Chunk]:
    """The chunks of a derivation that are neither in the best one nor the chunker's first choices."""
    usual = {_bracket(chunk) for chunk in [*firsts, *(one.chunk for one in best.settings if one.chunk)]}
    return [one.chunk for one in wanted.settings if one.chunk and _bracket(one.chunk) not in usual]


def _search(case: Case) -> tuple[Attempt | None, bool]:
    """The best full parse with the phrases under the first limits that allow one, and if those are usual."""
    overlay = case.pipeline.overlay
    demands = replace(case.demands, wanted=case.demands.wanted + case.wants)
    steerer = Steerer(case.pipeline, case.segment, demands)
    for number, beam in enumerate([None, overlay.wide, overlay.open, overlay.open]):
        locator = steerer.with_offers(whole=True) if number == 3 else steerer.locator
        attempt = steerer.guided(locator, beam)
        if attempt.outcome.finals and not case.absent(attempt.sentence):
            return attempt, beam is None and case.sentence.complete
    return None, False


def _bracket(chunk: Chunk) -> Bracket:
    return chunk.cat, chunk.start, chunk.end


def _cuts(span: Bracket, chunk: Chunk) -> bool:
    return any(chunk.start < edge < chunk.end for edge in span[1:])
