"""One sentence's searches: narrow first, then wide, and at last for fragments."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from rhframe.grammar.networks import Tables
from rhframe.grammar.syntax import Syntax
from rhframe.locator.locator import Locator
from rhframe.overlay.beam import UNLIMITED, Beam
from rhframe.overlay.control import Control
from rhframe.overlay.guide import Guide
from rhframe.overlay.judge import Judge
from rhframe.overlay.positions import PositionBuilder
from rhframe.overlay.states import MAX_TIES, State
from rhframe.overlay.words import Words

# The steps that one search may take. A longer sentence gets no more: it is cut into pieces.
STEP_BUDGET: Final = 150_000


class Outcome:
    """The complete parses that a search kept, best first; or, with none, the fragments in order."""

    def __init__(self, finals: list[State], fragments: list[State]) -> None:
        self.finals = finals
        self.fragments = fragments
        self.in_pieces = False

    def ties(self) -> int:
        """The number of parses with the best rank."""
        tied = sum([final.ties for final in self.finals if final.rank == self.finals[0].rank])
        return max(1, min(tied, MAX_TIES))


class Searcher:
    """Runs the control. `begin` a sentence, then ask for its parses or fragments under any beam."""

    def __init__(self, tables: Tables, syntax: Syntax, words: Words, judge: Judge) -> None:
        self.tables = tables
        self.top = tables.networks[syntax.top]
        self.fragment = tables.networks[syntax.fragment]
        self.clause_column: i64 = self.fragment.column
        self.words = words
        self.judge = judge
        self.position_builder = PositionBuilder(syntax.joins, words)
        self.budget: i64 = STEP_BUDGET
        self.guide: Guide | None = None
        self.keep_packed = False
        self.join_price: i64 = 0
        self.chunk_price: i64 = 0
        self.fragment_price: i64 = 2
        # Whether the last search ran out of steps, and the arcs scored since the parser was built.
        self.exhausted = False
        self.arcs = 0

    def begin(self, locator: Locator) -> None:
        self.words.age()
        self.judge.locator = locator
        self.judge.positions = self.position_builder.build(locator)
        self.guide = None

    def parses(self, locator: Locator, beam: Beam) -> list[State]:
        """The complete parses, best first. Of equals, the one with the lowest attachments comes first."""
        count = len(locator.words)
        if count == 0:
            return []
        control = self._control(locator, beam, 0, count)
        finals = [state for state in control.construct(self.top, 0) if state.end == count]
        self._account(control)
        finals.sort(key=_order)
        return finals

    def fragments(self, locator: Locator, beam: Beam, too_long: bool) -> Outcome:
        """The best phrases that cover the sentence side by side."""
        outcome = Outcome([], [])
        if locator.words:
            self._cover(locator, beam, 0, len(locator.words), too_long, outcome)
        return outcome

    def _control(self, locator: Locator, beam: Beam, start: i64, end: i64) -> Control:
        control = Control(self.tables, self.words, self.judge, locator, beam, start, end)
        control.guide = self.guide
        control.keep_packed = self.keep_packed
        control.join_price = self.join_price
        control.chunk_price = self.chunk_price
        control.steps_left = self.budget
        control.prepare(self.position_builder.parents, self.position_builder.sides)
        return control

    def _account(self, control: Control) -> None:
        self.arcs += control.arcs
        self.exhausted = control.steps_left <= 0

    def _cover(
        self, locator: Locator, beam: Beam, start: i64, end: i64, too_long: bool, outcome: Outcome
    ) -> None:
        cover = None if too_long else self._best_cover(locator, beam, start, end)
        cut = self._weakest_gap(locator, start, end) if cover is None else -1
        if cover is not None:
            outcome.fragments.extend(cover)
        elif cut >= 0:
            outcome.in_pieces = True
            self._cover(locator, beam, start, cut, False, outcome)
            self._cover(locator, beam, cut, end, False, outcome)
        elif too_long:
            self._cover(locator, beam, start, end, False, outcome)

    def _best_cover(self, locator: Locator, beam: Beam, start: i64, end: i64) -> list[State] | None:
        control = self._control(locator, beam, start, end)
        ranks = [0] + [-UNLIMITED] * (end - start)
        last: list[State | None] = [None] * (end - start + 1)
        for position in range(start, end):
            if position == start or last[position - start] is not None:
                for state in control.construct(self.fragment, position):
                    rank = ranks[position - start] + state.rank - self.fragment_price
                    if rank > ranks[state.end - start]:
                        ranks[state.end - start] = rank
                        last[state.end - start] = state
        self._account(control)
        cover = []
        piece = last[-1]
        while piece is not None:
            cover.append(piece)
            piece = last[piece.start - start]
        return cover[::-1] if cover and not self.exhausted else None

    def _weakest_gap(self, locator: Locator, start: i64, end: i64) -> i64:
        """The gap between chunks, near the middle, where two clauses most likely meet."""
        best: i64 = -1
        least: i64 = UNLIMITED
        for chunk in locator.chunks:
            if start < chunk.start < end:
                position = self.judge.positions[chunk.start]
                off_centre = abs(2 * chunk.start - start - end) * 256 // (end - start)
                cost = (
                    position.parent(self.clause_column)
                    + position.closing
                    + (0 if position.pause else 64)
                    + off_centre
                )
                if cost < least:
                    best, least = chunk.start, cost
        return best


def _order(state: State) -> tuple[int, int]:
    return -state.rank, state.reach
