"""Sorts rules into the six blocks, and finds for each arc those that can apply to it."""

from __future__ import annotations

from collections.abc import Sequence

from mypy_extensions import i64

from rhframe.base.bits import MAX_BITS
from rhframe.grammar.networks import Arc, Tables
from rhframe.grammar.syntax import Syntax
from rhframe.preference.guards import Guarded, Page
from rhframe.preference.rule import BLOCKS, Rule


class Selection:
    """Some rules of one page."""

    def __init__(self, page: Page, mask: i64) -> None:
        self.page = page
        self.mask = mask


class ArcRules:
    """The rules for one arc, in the order in which they run."""

    def __init__(self, once: list[Selection], each_length: list[Selection]) -> None:
        self.once = once
        self.each_length = each_length


class Blocks:
    """All rules in force. Within a block they keep the order in which they are given."""

    def __init__(self, rules: Sequence[Rule], tables: Tables, syntax: Syntax) -> None:
        self.subcategorised = syntax.subcategorised
        self.rules = [Guarded(rule, index, tables.names) for index, rule in enumerate(rules)]
        self.pages: list[Page] = []
        self.index: dict[tuple[str, str], list[tuple[Guarded, Page, int]]] = {}
        groups: dict[tuple[str, str], list[Guarded]] = {}
        for rule in self.rules:
            for key in rule.rule.on or ("",):
                groups.setdefault((rule.rule.block, key), []).append(rule)
        for block in BLOCKS:
            for (name, key), group in groups.items():
                if name == block:
                    self._file(name, key, group)
        # Filled when an arc is first taken: most texts use a small part of the grammar.
        self.by_arc: list[ArcRules | None] = [None] * len(tables.arcs)
        # Arcs that agree in all that selects rules share them.
        self.shared: dict[tuple[str, str, str, bool, bool], ArcRules] = {}

    def _file(self, block: str, key: str, group: list[Guarded]) -> None:
        placed = self.index[block, key] = []
        for number, rule in enumerate(group):
            # A block starts a page unless it fits, so that a large one never crowds the others' page.
            needed = len(group) if number == 0 else 1
            if not self.pages or len(self.pages[-1].rules) + needed > MAX_BITS:
                self.pages.append(Page(len(self.pages)))
            placed.append((rule, self.pages[-1], self.pages[-1].add(rule)))

    def for_arc(self, arc: Arc) -> ArcRules:
        rules = self.by_arc[arc.index]
        return self._first_use(arc) if rules is None else rules

    def _first_use(self, arc: Arc) -> ArcRules:
        function, cat = arc.function, arc.child.cat
        key = (arc.parent.cat, function, cat, arc.heads, arc.conjunct)
        rules = self.shared.get(key)
        if rules is None:
            once = [("FN1", function), ("TAG1", cat)]
            if cat in self.subcategorised and not arc.heads and not arc.conjunct:
                once.insert(0, ("Subcat", ""))
            if arc.conjunct and not arc.heads:
                once.insert(0, ("Coordinate", arc.parent.cat))
            rules = ArcRules(self._select(arc, once), self._select(arc, [("FN2", function), ("TAG2", cat)]))
            self.shared[key] = rules
        self.by_arc[arc.index] = rules
        return rules

    def _select(self, arc: Arc, keys: list[tuple[str, str]]) -> list[Selection]:
        parent, function, cat = (
            frozenset([arc.parent.cat]),
            frozenset([arc.function]),
            frozenset([arc.child.cat]),
        )
        selections: list[Selection] = []
        for key in keys:
            for rule, page, bit in self.index.get(key, []):
                if (
                    rule.accepts("parent", parent)
                    and rule.accepts("function", function)
                    and rule.accepts("cat", cat)
                ):
                    if not selections or selections[-1].page is not page:
                        selections.append(Selection(page, 0))
                    selections[-1].mask |= bit
        return selections
