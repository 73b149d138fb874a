"""The overlay parser, put together from a grammar, rules and weights."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Final

from rhframe.grammar.networks import Tables
from rhframe.grammar.syntax import Syntax
from rhframe.locator.locator import Locator
from rhframe.overlay.beam import UNLIMITED, Beam
from rhframe.overlay.features import Features
from rhframe.overlay.guide import Guide
from rhframe.overlay.judge import Judge
from rhframe.overlay.readings import Readings
from rhframe.overlay.search import STEP_BUDGET, Outcome, Searcher
from rhframe.overlay.states import State
from rhframe.overlay.trees import TreeBuilder
from rhframe.overlay.untrained import UntrainedRules
from rhframe.overlay.words import Words
from rhframe.preference.blocks import Blocks
from rhframe.preference.rule import Rule
from rhframe.preference.weights import HINT_WEIGHT, Weights, rule_key
from rhframe.shallow.lattice import COST_UNIT
from rhframe.trees.results import Node, Reading

_NAT: Final = COST_UNIT
_LONG: Final = 80
# How far below the best of its network a shorter path may lie, in verdicts and in learned weights.
_SYMBOLIC_MARGIN: Final = 4
_HYBRID_MARGIN: Final = 1500
_RULES_MARGIN: Final = 8
# With no join costs to narrow it, a search needs this many times the steps.
_RULES_STEPS: Final = 4


class Overlay:
    """With `weights`, scoring is hybrid. `keep_all` keeps the paths that lose, for listing other readings.

    Without `joins`, the lattices have no join costs, and the grammar's strict pretests narrow the search.
    """

    def __init__(
        self,
        syntax: Syntax,
        tables: Tables,
        rules: Sequence[Rule],
        weights: Weights | None,
        prune: bool = True,
        keep_all: bool = False,
        joins: bool = True,
    ) -> None:
        self.syntax = syntax
        self.tables = tables
        self.blocks = Blocks(rules, tables, syntax)
        self.judge = Judge(self.blocks, tables.names, None if weights is None else Features(weights.table))
        self.searcher = Searcher(
            tables, syntax, Words(tables.names, syntax.demands, self.blocks.pages), self.judge
        )
        self.searcher.keep_packed = keep_all
        self.untrained: UntrainedRules | None = None
        if weights is not None:
            self._weigh(weights)
        margin = _SYMBOLIC_MARGIN if weights is None else _HYBRID_MARGIN
        self.narrow = Beam(5 * _NAT, 8 * _NAT, 14 * _NAT, _NAT // 4, 2 * _NAT, margin)
        self.medium = Beam(UNLIMITED, 17 * _NAT, 32 * _NAT, _NAT // 2, 2 * _NAT, margin)
        # For what an untrained rule or a guide asks for.
        self.wide = Beam(UNLIMITED, 24 * _NAT, 60 * _NAT, _NAT, 2 * _NAT, UNLIMITED, wide=True)
        # No chunk or join is barred. It is slow, and serves only where a guide says what to look for.
        self.open = Beam(UNLIMITED, 128 * _NAT, UNLIMITED, 0, 0, UNLIMITED, wide=True)
        # For very long sentences, whose readings would otherwise use up the steps.
        self.tight = Beam(4 * _NAT, 7 * _NAT, 12 * _NAT, _NAT // 8, 0, margin)
        self.beams = [self.narrow, self.medium, self.wide]
        self.long_beams = [self.tight, Beam(6 * _NAT, 11 * _NAT, 18 * _NAT, _NAT // 4, 0, margin)]
        if not joins:
            self._do_without_joins()
        if not prune:
            self.searcher.budget = 10 * STEP_BUDGET
            self.beams = self.long_beams = [beam.unpruned(UNLIMITED) for beam in self.beams]
        elif keep_all and joins:
            self.beams = [beam.unpruned(beam.path) for beam in self.beams]
        elif keep_all:
            # Unpruned, a long sentence runs out of steps. The pruned searches still give its tied readings.
            self.beams = [self.narrow.unpruned(UNLIMITED), *self.beams]

    def _do_without_joins(self) -> None:
        """Let in ever dearer chunks, and at last all that the grammar allows. Every join costs nothing."""
        self.narrow = self.tight = Beam(_NAT, 0, UNLIMITED, 0, UNLIMITED, _RULES_MARGIN, strict=True)
        self.medium = Beam(4 * _NAT, 0, UNLIMITED, 0, 0, _RULES_MARGIN, strict=True)
        permissive = Beam(2 * _NAT, 0, UNLIMITED, 0, 0, _RULES_MARGIN)
        self.beams = [self.narrow, self.medium, permissive, self.wide]
        self.long_beams = [self.narrow, self.medium]
        self.searcher.budget = _RULES_STEPS * STEP_BUDGET

    def _weigh(self, weights: Weights) -> None:
        for rule in self.blocks.rules:
            found = (HINT_WEIGHT, -HINT_WEIGHT) if rule.hint else weights.rules.get(rule_key(rule.rule))
            if found is not None:
                rule.trained = True
                rule.weight_for, rule.weight_against = found
        self.untrained = UntrainedRules(self.blocks, self.tables)
        self.searcher.join_price = weights.join_price
        self.searcher.chunk_price = weights.chunk_price
        self.searcher.fragment_price = 12 * _NAT * weights.join_price

    def parse(self, locator: Locator, guide: Guide | None = None, beams: list[Beam] | None = None) -> Outcome:
        """Search under each beam in turn until one gives a full parse that no untrained rule objects to."""
        searcher = self.searcher
        searcher.begin(locator)
        searcher.guide = guide
        unasked = beams is None and guide is None
        if beams is None:
            beams = self.long_beams if len(locator.words) > _LONG else self.beams
            if self.untrained is not None and self.untrained.applies(locator.lattice):
                beams, unasked = beams[::-1], False
        finals: list[State] = []
        too_long = False
        for beam in beams:
            if unasked and not finals and beam.wide:
                break
            found = searcher.parses(locator, beam)
            if found and (not finals or found[0].rank > finals[0].rank):
                finals = found
            if finals and (self.untrained is None or not finals[0].objected):
                break
            too_long = searcher.exhausted and beam.prunes and not beam.wide
            if too_long:
                break
        if finals:
            return Outcome(finals, [])
        return searcher.fragments(locator, self.tight if too_long else self.narrow, too_long)

    def best_likely(self, locator: Locator, guide: Guide) -> State | None:
        """The best parse of the narrow search alone. Training cannot lead to a parse that it does not try."""
        self.searcher.begin(locator)
        self.searcher.guide = guide
        parses = self.searcher.parses(locator, self.narrow)
        return parses[0] if parses else None

    @contextmanager
    def without(self, rule_id: str) -> Iterator[None]:
        """Switch a rule off for a while."""
        rules = [rule for rule in self.blocks.rules if rule.rule.id == rule_id]
        try:
            for rule in rules:
                rule.enabled = False
            yield
        finally:
            for rule in rules:
                rule.enabled = True

    def builder(self, locator: Locator) -> TreeBuilder:
        """A builder for one tree of the sentence last parsed."""
        return TreeBuilder(locator, self.judge, self.syntax.set_off)

    def alternatives(self, locator: Locator, outcome: Outcome, best: Node, count: int) -> list[Reading]:
        """Up to `count` further readings of the sentence last parsed, best first and all different."""
        readings = Readings(outcome.finals)
        found: list[Reading] = []
        seen = {_outline(best)}
        # Different paths seldom give one tree, so a few spare tries are enough.
        for index in range(2 * count + 10):
            parse = readings.get(index) if len(found) < count else None
            if parse is None:
                break
            builder = self.builder(locator)
            tree = builder.whole(parse)
            outline = _outline(tree)
            if outline not in seen:
                seen.add(outline)
                found.append(Reading(tree, builder.score, [entry.tag for entry in builder.entries]))
        return found


def _outline(node: Node) -> str:
    return f"({node.cat} {node.fun}{''.join([_outline(child) for child in node.children])})"
