"""Finds the stage at which a wanted parse was lost, by searching for it under ever wider limits."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Literal

from rhframe.corrections.correction import Correction
from rhframe.corrections.demands import Demands
from rhframe.corrections.steering import Attempt, Steerer, retagged
from rhframe.explanation.derivation import Derivation
from rhframe.explanation.fixes import Fix, Remedy
from rhframe.explanation.rivals import Rival, compare
from rhframe.explanation.want import Wish, with_wishes
from rhframe.overlay.beam import UNLIMITED
from rhframe.pipeline.amended import without_shallow_rule
from rhframe.pipeline.pipeline import Pipeline
from rhframe.shallow.lattice import Chunk
from rhframe.shallow.listing import ShallowRule
from rhframe.shallow.tracing import Firing
from rhframe.text.segment import Segment
from rhframe.trees.brackets import trimmed
from rhframe.trees.results import Sentence
from rhframe.trees.treebank import Bracket

Cause = Literal[
    "present",
    "correction",
    "shallow rule",
    "tag",
    "chunker",
    "grammar",
    "pruned",
    "lost",
    "post-parse",
    "too long",
]

# The shallow rules that are taken out in turn, to see whether one is to blame.
_SUSPECTS = 4


@dataclass
class Diagnosis:
    """Why a tree is not as wished. `rival` is the best parse that is, if both are full parses.

    `wants` are the brackets of the `wishes`, and `want` is that of the first one that is not met.

    `chunks` are the chunker's choices that stand in the way, and `needed` those that the rival has in
    their place, each as (category, start, end). `tags` are the tags that must change, by token.
    """

    want: Bracket
    cause: Cause
    wants: list[Bracket] = field(default_factory=list)
    rival: Rival | None = None
    chunks: list[Bracket] = field(default_factory=list)
    needed: list[Bracket] = field(default_factory=list)
    # Whether the ordinary search tries the rival's attachments at all.
    tried: bool = False
    # Those of the first fix, which work together, and then the correction.
    remedies: list[Remedy] = field(default_factory=list)
    # What a rule for it might name: each word with its features.
    features: dict[str, list[str]] = field(default_factory=dict)
    wishes: list[Wish] = field(default_factory=list)
    tags: dict[int, str] = field(default_factory=dict)
    blamed: ShallowRule | None = None
    # The cause in words.
    reason: str = ""
    # Each is enough by itself. The smallest comes first.
    fixes: list[Fix] = field(default_factory=list)


@dataclass(frozen=True)
class Case:
    """A sentence as the parser saw it. `attempt` and `best` are None if it was parsed in pieces."""

    pipeline: Pipeline
    segment: Segment
    corrections: list[Correction]
    demands: Demands
    sentence: Sentence
    attempt: Attempt | None
    best: Derivation | None
    firings: list[Firing]
    wishes: list[Wish]

    def unmet(self, sentence: Sentence) -> list[Wish]:
        """The wishes that a parse of this sentence does not meet."""
        none, tree, tokens = Demands(self.demands.labels), sentence.tree, sentence.tokens
        return [wish for wish in self.wishes if not with_wishes(none, [wish]).hold(tree, tokens)]


@dataclass(frozen=True)
class Goal:
    """A full parse that meets the wishes."""

    sentence: Sentence
    derivation: Derivation


def diagnose(case: Case, wish: Wish) -> tuple[Diagnosis, Goal | None]:
    """The diagnosis of a wish that is not met, with no fixes yet, and the best parse that meets them all."""
    want = wish.label, wish.start, wish.end
    if case.attempt is None or case.best is None:
        return Diagnosis(want, "too long"), None
    lattice = case.attempt.locator.lattice
    span = (*trimmed([want], lattice.skipped), want)[0]
    firsts = [chunk for chunk in lattice.chunks if chunk.excess_cost == 0]
    blamed, found = _blame(case)
    found, tried = (found, False) if found else _search(case)
    too_long = case.pipeline.overlay.searcher.exhausted
    found = found or (None if too_long else _unpruned(case))
    if found is None:
        if wish.kind == "tag":
            return Diagnosis(want, "tag", tags={wish.start: wish.label}), None
        cut = [_bracket(chunk) for chunk in firsts if _cuts(span, chunk)]
        inside = [_bracket(chunk) for chunk in firsts if span[1] <= chunk.start < span[2]]
        cause: Cause = "too long" if too_long else "grammar"
        return Diagnosis(want, "chunker" if cut else cause, chunks=cut or inside), None
    derivation = Derivation.of(case.pipeline.overlay, found)
    rival = compare(case.best, derivation, found.sentence.tree)
    needed = other_chunks(derivation, case.best, firsts)
    tags = _other_tags(case, found.sentence, needed)
    if not rival.ours and not rival.theirs and not tags and not blamed:
        return Diagnosis(want, "post-parse"), None
    replaced = [chunk for chunk in firsts if any(chunk.start < n.end and n.start < chunk.end for n in needed)]
    cause = "chunker" if needed else "lost" if tried and rival.lost_by != "pruning" else "pruned"
    if blamed or any(one.kind == "tag" for one in case.unmet(case.sentence)):
        cause = "shallow rule" if blamed else "tag"
    diagnosis = Diagnosis(want, cause, tried=tried, tags=tags, blamed=blamed)
    # Under other tags the network gives other costs, and the scores cannot be compared.
    diagnosis.rival = rival if case.sentence.complete and cause not in ("shallow rule", "tag") else None
    diagnosis.chunks, diagnosis.needed = list(map(_bracket, replaced)), list(map(_bracket, needed))
    return diagnosis, Goal(found.sentence, derivation)


def other_chunks(wanted: Derivation, best: Derivation, firsts: list[Chunk]) -> list[Chunk]:
    """The chunks of a derivation that are neither in the best one nor the chunker's first choices."""
    usual = {_bracket(chunk) for chunk in [*firsts, *(one.chunk for one in best.settings if one.chunk)]}
    return [one.chunk for one in wanted.settings if one.chunk and _bracket(one.chunk) not in usual]


def _other_tags(case: Case, goal: Sentence, needed: list[Chunk]) -> dict[int, str]:
    """The wished tags that the parse lacks, and then those of the needed chunks' heads."""
    wished = {wish.start: wish.label for wish in case.unmet(case.sentence) if wish.kind == "tag"}
    heads = {chunk.head: goal.tokens[chunk.head].tag for chunk in needed}
    return wished | {at: tag for at, tag in heads.items() if tag != case.sentence.tokens[at].tag}


def _blame(case: Case) -> tuple[ShallowRule | None, Attempt | None]:
    """A rule without which the wishes are met, or can be with the tag that it replaced; and that search."""

    def distance(firing: Firing) -> int:
        return min(max(wish.start - firing.end, firing.start - wish.end, -1) for wish in case.wishes)

    binding = sorted((firing for firing in case.firings if firing.binds), key=distance)
    for firing in [one for one in binding if one.replaced or distance(one) <= 0][:_SUSPECTS]:
        freed = replace(case, pipeline=without_shallow_rule(case.pipeline, firing.rule))
        attempt = Steerer(freed.pipeline, case.segment, case.demands).best()
        if attempt.outcome.finals and not case.unmet(attempt.sentence):
            return firing.rule, attempt
        found = _search(freed, most=2)[0] if firing.replaced else None
        if found and any(
            one.tag == firing.replaced for one in found.sentence.tokens[firing.start : firing.end]
        ):
            return firing.rule, found
    return None, None


def _steerer(case: Case) -> Steerer:
    demands = with_wishes(case.demands, case.wishes)
    return Steerer(case.pipeline, retagged(case.segment, demands.tags), demands)


def _search(case: Case, most: int = 4) -> tuple[Attempt | None, bool]:
    """The best full parse as wished under the first limits that allow one, and whether those are usual."""
    overlay = case.pipeline.overlay
    steerer = _steerer(case)
    for number, beam in enumerate([None, overlay.wide, overlay.open, overlay.open][:most]):
        locator = steerer.with_offers(whole=True) if number == 3 else steerer.locator
        attempt = steerer.guided(locator, beam)
        if attempt.outcome.finals and not case.unmet(attempt.sentence):
            return attempt, beam is None and case.sentence.complete
        if overlay.searcher.exhausted:
            # A wider search would only run out of steps sooner.
            break
    return None, False


def _unpruned(case: Case) -> Attempt | None:
    """Pruning can drop the one path that leads to the wished parse, and the grammar is then not to blame."""
    steerer = _steerer(case)
    attempt = steerer.guided(steerer.locator, case.pipeline.overlay.wide.unpruned(UNLIMITED))
    return attempt if attempt.outcome.finals and not case.unmet(attempt.sentence) else None


def _bracket(chunk: Chunk) -> Bracket:
    return chunk.cat, chunk.start, chunk.end


def _cuts(span: Bracket, chunk: Chunk) -> bool:
    return any(chunk.start < edge < chunk.end for edge in span[1:])
