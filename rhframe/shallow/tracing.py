"""Which shallow rules matched in a sentence, and what came of it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from rhframe.shallow.lattice import Lattice
from rhframe.shallow.layers import Match, Run, winners
from rhframe.shallow.lexicon import Lexicon
from rhframe.shallow.listing import ShallowRule
from rhframe.shallow.rules import CHUNK, MULTIWORD, OFFER, TAG
from rhframe.shallow.vocabulary import RuleBased
from rhframe.text.segment import Segment

_GIVEN = "the tag that came with the word"


@dataclass(frozen=True)
class Firing:
    """A rule that matched tokens `start` to `end`.

    `overruled_by` names what took its effect away, if anything did. `replaced` is the tag that it changed.
    It `binds` if it took a choice of tags or chunks away from the parser.
    """

    rule: ShallowRule
    start: int
    end: int
    overruled_by: str = ""
    replaced: str = ""
    binds: bool = False


def trace(
    shallow: RuleBased, rules: Sequence[ShallowRule], segments: Sequence[Segment]
) -> list[list[Firing]]:
    """For each segment, the firings from left to right. `rules` is the list of the parser's rules."""
    layers = shallow.layers
    log: list[Run] = []
    layers.log = log
    try:
        lattices = shallow.lattices(segments)
    finally:
        layers.log = None
    # A sentence is run again after a rule has changed a tag.
    runs: dict[int, list[Run]] = {}
    for run in log:
        runs.setdefault(id(run.words), []).append(run)
    by_order = {rule.order: rule for rule in rules}
    return [
        _Tracer(by_order, segment, lattice).firings(own, layers.lexicon)
        for segment, lattice, own in zip(segments, lattices, runs.values(), strict=True)
    ]


@dataclass(frozen=True)
class _Tracer:
    rules: Mapping[int, ShallowRule]
    segment: Segment
    lattice: Lattice

    def firings(self, runs: list[Run], lexicon: Lexicon) -> list[Firing]:
        tags = [firing for run in runs for firing in self._tags(run)]
        distinct: dict[tuple[int, int, int], Firing] = {}
        for one in [*self._entries(runs[-1].words, lexicon, tags), *tags, *self._spans(runs[-1])]:
            distinct.setdefault((one.start, one.end, one.rule.order), one)
        return sorted(distinct.values(), key=lambda one: one.start)

    def _entries(self, words: list[str], lexicon: Lexicon, tags: list[Firing]) -> Iterator[Firing]:
        for at, (word, entry) in enumerate(zip(words, self.lattice.entries, strict=True)):
            applied = lexicon.rules_of(word, entry.tag)
            fixing = [rule for rule in applied if rule.change.labels]
            for rule in applied:
                winner = ""
                if rule.change.labels and entry.tag not in rule.change.labels:
                    retaggers = [t.rule for t in tags if t.start <= at < t.end and not t.overruled_by]
                    winner = [*retaggers, self.rules[fixing[-1].order]][0].id
                    winner = _GIVEN if self.segment.tokens[at].tag else winner
                yield Firing(
                    self.rules[rule.order], at, at + 1, winner, binds=bool(rule.change.labels) and not winner
                )

    def _tags(self, run: Run) -> Iterator[Firing]:
        matches = run.matches[0] if run.matches else []
        won = winners(matches, TAG)
        for match in matches:
            if match.rule.layer == TAG:
                span, label = slice(match.start, match.end), match.rule.label
                winner = self._rival(match, won)
                if any(token.tag not in ("", label) for token in self.segment.tokens[span]):
                    winner = _GIVEN
                old = next((entry.tag for entry in run.before[span] if entry.tag != label), "")
                yield self._firing(match, winner, "" if winner else old)

    def _spans(self, run: Run) -> Iterator[Firing]:
        if not run.matches:
            return
        _, joining, chunking = run.matches
        multiwords = winners(joining, MULTIWORD)
        whole = [match for match in chunking if not any(_cuts(match, one) for one in multiwords)]
        forced = winners(whole, CHUNK)
        for match in joining:
            if match.rule.layer == MULTIWORD:
                yield self._firing(match, self._rival(match, multiwords))
        for match in chunking:
            if match.rule.layer in (CHUNK, OFFER):
                cut = [self.rules[one.rule.order].id for one in multiwords if _cuts(match, one)]
                winner = cut[0] if cut else self._rival(match, forced)
                yield self._firing(match, winner)

    def _firing(self, match: Match, winner: str, replaced: str = "") -> Firing:
        binds = not winner and match.rule.layer != OFFER
        return Firing(self.rules[match.rule.order], match.start, match.end, winner, replaced, binds)

    def _rival(self, match: Match, won: list[Match]) -> str:
        """The id of another rule whose match took these words, unless it does the same to them."""
        for other in won:
            if other.start < match.end and match.start < other.end and other.rule is not match.rule:
                same = other.start <= match.start and match.end <= other.end
                same = same and other.rule.label == match.rule.label
                if match.rule.layer in (CHUNK, OFFER):
                    same = same and other.end - other.start == match.end - match.start
                if not same or not match.rule.features <= other.rule.features:
                    return self.rules[other.rule.order].id
        return ""


def _cuts(match: Match, multiword: Match) -> bool:
    return any(multiword.start < edge < multiword.end for edge in (match.start, match.end))
