"""The control: follows the grammar top-down and builds an output network for each constituent sought."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from rhframe.grammar.networks import FIRST_CHUNK, SHARED_BIT, Arc, ArcTest, Network, Tables
from rhframe.locator.locator import Locator
from rhframe.overlay.beam import UNLIMITED, Beam
from rhframe.overlay.guide import Guide
from rhframe.overlay.judge import TALLY, Judge
from rhframe.overlay.positions import NEVER, Position
from rhframe.overlay.states import HINT_REACH, MAX_TIES, State, extend, side_of
from rhframe.overlay.words import Word, Words

# Compiled code crashes rather than raises when the stack runs out.
_MAX_DEPTH: Final = 160
_NOTHING: Final[list[State]] = []


class Control:
    """One search over the words from `start` to `limit`. It stops building when its steps run out."""

    def __init__(
        self, tables: Tables, words: Words, judge: Judge, locator: Locator, beam: Beam, start: i64, limit: i64
    ) -> None:
        self.tables = tables
        self.words = words
        self.none = words.none
        self.judge = judge
        self.locator = locator
        self.positions = judge.positions
        self.beam = beam
        self.strict = beam.strict
        self.start = start
        self.limit = limit
        self.guide: Guide | None = None
        self.keep_packed = False
        # What one unit of the chunker's costs takes from a rank.
        self.join_price: i64 = 0
        self.chunk_price: i64 = 0
        self.steps_left: i64 = 0
        self.arcs: i64 = 0
        self.depth: i64 = 0
        self.cache: list[list[State] | None] = [None] * (len(tables.networks) * (limit - start))
        self.chunks: list[list[State] | None] = [None] * (len(tables.chunks) * (limit - start))

    def prepare(self, parents: i64, sides: i64) -> None:
        """Lay out the chunks, the parents and the sides that the beam lets in."""
        for index in range(self.start, self.limit):
            position = self.positions[index]
            position.starts = 0
            position.opens = 0
            position.networks = 0
            position.sides = position.rights_within(sides, self.beam.join)
            if index > self.start:
                self._open_parents(index, parents)
        for index in range(self.start, self.limit):
            position = self.positions[index]
            position.begun = 0
            for column in range(parents):
                if position.opens >> column & 1:
                    position.networks |= self.tables.by_column[column]
        at = self.locator.position_of
        for chunk in self.locator.lattice.chunks:
            start: i64 = at[chunk.start]
            end: i64 = at[chunk.end]
            kind = self.tables.chunks.get(chunk.cat)
            if kind is None or chunk.excess_cost > self.beam.chunk or start < self.start or end > self.limit:
                continue
            word = self.words.get(chunk.entry)
            state = State(kind.entry, start, end, word, word, self.none)
            state.chunk = chunk
            state.head_at = at[chunk.head]
            state.only = end - start == 1
            state.lone = True
            inside: i64 = 0
            for index in range(start + 1, end):
                inside += self.positions[index].inside
            if chunk.excess_cost > 0:
                state.excess_cost = chunk.cost + inside
            state.rank = -chunk.cost * self.chunk_price - inside * self.join_price
            position = self.positions[start]
            position.starts |= kind.first
            position.begun |= kind.begins
            position.networks |= kind.fills
            slot = self._slot(kind, start)
            found = self.chunks[slot]
            if found is None:
                self.chunks[slot] = [state]
            else:
                found.append(state)
        for index in range(self.start, self.limit):
            position = self.positions[index]
            position.networks &= position.begun

    def _open_parents(self, index: i64, parents: i64) -> None:
        """Tell each earlier position which phrases from there could go on at this one."""
        position = self.positions[index]
        for earlier in range(index - 1, self.start - 1, -1):
            begin = self.positions[earlier]
            if position.parent_before(begin) > self.beam.join:
                return
            spare = self.beam.join - position.parent_from(begin)
            if spare >= 0:
                begin.opens |= position.parents_within(parents, spare)

    def _slot(self, kind: Network, start: i64) -> i64:
        return (
            (kind.index if kind.index >= 0 else -1 - kind.index) * (self.limit - self.start)
            + start
            - self.start
        )

    def construct(self, kind: Network, start: i64) -> list[State]:
        """The constituents of one kind that start here: chunks, or the final states of an output network."""
        slot = self._slot(kind, start)
        if kind.index < 0:
            chunks = self.chunks[slot]
            return _NOTHING if chunks is None else chunks
        finals = self.cache[slot]
        if finals is None:
            finals = self.cache[slot] = self._build(kind, start)
            if len(finals) == 0 and kind.number < SHARED_BIT:
                self.positions[start].networks &= ~(i64(1) << kind.number)
        return finals

    def _build(self, network: Network, start: i64) -> list[State]:
        """Paths are extended shortest first, so that each is pruned before it can multiply."""
        if self.depth >= _MAX_DEPTH:
            self.steps_left = 0
        finals = _NOTHING
        begin = self.positions[start]
        if not begin.admits(network.entry):
            return finals
        self.depth += 1
        state: State | None = State(network.entry, start, start, self.none, self.none, self.none)
        while state is not None:
            if state.node.final and self._closing(state, begin) <= self.beam.join:
                if finals is _NOTHING:
                    finals = []
                finals.append(state)
            if state.end < self.limit and self.steps_left > 0:
                self._follow(network, state, begin)
            waiting = state.next
            state.next = None
            state = waiting
        self.depth -= 1
        return self._prune(finals) if len(finals) > 1 else finals

    def _closing(self, state: State, begin: Position) -> i64:
        if state.lone or state.end == self.limit:
            return 0
        return self.positions[state.end].closing_from(begin)

    def _follow(self, network: Network, path: State, begin: Position) -> None:
        """Try the arcs of a path's node in order."""
        position = self.positions[path.end]
        node = path.node
        if not position.admits(node):
            return
        sides: i64 = -1
        left_cost: i64 = 0
        if path.end > path.start:
            sides = position.sides
            if node.sides & sides == 0:
                return
            left_cost = (
                position.parent(network.column) + position.left(path.side) + position.parent_from(begin)
            )
            if left_cost + begin.passing(position) > self.beam.join:
                return
        cut_after: i64 = NEVER
        outline = node.outline
        for index in range(i64(len(node.arcs))):
            number: i64 = outline[3 * index]
            if number < FIRST_CHUNK:
                possible = position.networks >> number
            else:
                possible = position.starts >> (number - FIRST_CHUNK)
            if possible & 1 == 0:
                continue
            if (sides >> i64(outline[3 * index + 1]) | sides >> i64(outline[3 * index + 2])) & 1 == 0:
                continue
            arc = node.arcs[index]
            if number == SHARED_BIT and not _may_start(arc.child, position):
                continue
            if cut_after != NEVER and node.lines[index] > cut_after:
                break
            test = arc.strict_test if self.strict else arc.test
            if test is not None and not self._pretest(test, path, position):
                continue
            children = self.construct(arc.child, path.end)
            if (
                len(children) != 0
                and self._attach(path, arc, test, children, begin, position, left_cost)
                and (arc.strict_cut if self.strict else arc.cut)
            ):
                cut_after = node.lines[index]

    def _pretest(self, test: ArcTest, path: State, position: Position) -> bool:
        if (
            path.head.traits & test.head_read != test.head
            or position.first.traits & test.first_read != test.first
        ):
            return False
        if not test.at.holds(position.marks) or not test.path.holds(path.functions):
            return False
        for call in test.calls:  # noqa: SIM110 (a generator would allocate)
            if not call(self.locator, path.start, path.end):
                return False
        return True

    def _attach(
        self,
        path: State,
        arc: Arc,
        test: ArcTest | None,
        children: list[State],
        begin: Position,
        position: Position,
        left_cost: i64,
    ) -> bool:
        """Add a state for each of a network's constituents. Returns whether any passed the arc's test."""
        beam = self.beam
        opens = path.end == path.start
        # The top network has no bracket, and its child is weighed like one that follows a word.
        joined = not opens or (path.start == 0 and len(arc.parent.penn) == 0)
        judged_head: Word | None = None
        judged_content: Word | None = None
        passed = False
        self.steps_left -= len(children)
        for child in children:
            end = self.positions[child.end]
            if test is not None and not (
                child.head.traits & test.dep_read == test.dep
                and test.has.holds(child.functions)
                and test.after.holds(end.marks)
            ):
                continue
            # In a strict search a runner-up chunk cuts nothing off, since no join cost vouches for it.
            passed = passed or not self.strict or child.excess_cost == 0
            side = side_of(arc, child)
            join: i64 = 0
            if joined:
                join = left_cost + position.right(side) + position.child_to(end)
            if join > beam.join + beam.join // 2:
                continue
            ahead = self._ahead(arc, child, side, begin, end, opens and child.lone)
            excess_cost = path.excess_cost + child.excess_cost + join
            if ahead > beam.join or excess_cost + ahead > beam.path + beam.path_per_word * (
                child.end - path.start
            ):
                continue
            if (
                child.head is not judged_head
                or child.content is not judged_content
                or child.chunk is not None
            ):
                self.judge.once(path, arc, child, position)
                judged_head, judged_content = child.head, child.content
            self.arcs += 1
            rank = (
                path.rank
                + child.rank
                + self.judge.each_length(path, arc, child, position, end)
                - join * self.join_price
            )
            guide = self.guide
            if guide is not None:
                rank += guide.step(path, arc, child) + guide.per_verdict * self.judge.verdict
            self._add(path, arc, child, rank, excess_cost)
        return passed

    def _ahead(self, arc: Arc, child: State, side: i64, begin: Position, end: Position, lone: bool) -> i64:
        """The least excess cost of ending a path or going on. One that can do neither is never scored."""
        target = arc.target
        ahead: i64 = NEVER
        if target.final:
            if lone or child.end == self.limit:
                return 0
            ahead = end.closing_from(begin) + begin.covering(end)
        if ahead > 0 and child.end < self.limit and target.first & end.starts and target.sides & end.sides:
            onward = end.parent(arc.parent.column) + end.left(side) + end.parent_from(begin)
            return min(ahead, onward + begin.passing(end))
        return ahead

    def _add(self, path: State, arc: Arc, child: State, rank: i64, excess_cost: i64) -> None:
        """Put a new state among those that wait, which are chained in order of length."""
        beam = self.beam
        before = path
        other = path.next
        while other is not None and other.end < child.end:
            before = other
            other = other.next
        rival = other
        while rival is not None and rival.end == child.end:
            if rival.node is arc.target and beam.beats(rival.rank, rival.excess_cost, rank, excess_cost):
                return
            rival = rival.next
        state = extend(path, arc, child)
        state.rank = rank
        state.excess_cost = excess_cost
        state.verdict = self.judge.verdict
        state.rule = self.judge.rule
        state.reach -= self.judge.hint * HINT_REACH
        state.objected = self.judge.tally < 0 or path.objected or child.objected
        while other is not None and other.end == child.end:
            self.steps_left -= 1
            following = other.next
            beaten = beam.beats(rank, excess_cost, other.rank, other.excess_cost)
            if other.node is state.node and (beaten or state.same_context(other)):
                before.next = following
                other.next = None
                if not beaten:
                    state = self._merge(other, state)
            else:
                before = other
            other = following
        state.next = other
        before.next = state

    def _merge(self, old: State, new: State) -> State:
        """The better of two paths, which from now on stands for both."""
        better, worse = old, new
        if new.rank > old.rank or (new.rank == old.rank and new.reach < old.reach):
            better, worse = new, old
        if better.rank == worse.rank:
            better.ties = min(better.ties + worse.ties, MAX_TIES)
            better.excess_cost = min(better.excess_cost, worse.excess_cost)
        if self.keep_packed and better.same_context(worse):
            if better.packed is None:
                better.packed = worse
            else:
                worse.packed, better.packed = better.packed, worse
        return better

    def _prune(self, finals: list[State]) -> list[State]:
        """Drop paths that lose to one of their length or lie far below the best. Group the rest by head."""
        beam = self.beam
        best: i64 = -UNLIMITED
        for state in finals:
            best = max(best, state.rank)
        kept: list[State] = []
        count: i64 = len(finals)
        first: i64 = 0
        while first < count:
            top = finals[first]
            last = first + 1
            while last < count and finals[last].end == top.end:
                state = finals[last]
                if state.rank > top.rank or (state.rank == top.rank and state.excess_cost < top.excess_cost):
                    top = state
                last += 1
            # The longest paths stay, since they may be the only way to cover their words. So do those that
            # lie below for want of an untrained rule's verdict, which says nothing about length.
            if last == count or not beam.margin < best - top.rank < TALLY // 2:
                for index in range(first, last):
                    state = finals[index]
                    if not beam.beats(top.rank, top.excess_cost, state.rank, state.excess_cost):
                        _group(kept, state)
            first = last
        return kept


def _may_start(network: Network, position: Position) -> bool:
    """What `Position.networks` says of a network that has a bit of its own."""
    return network.first & position.starts != 0 and (
        network.lone & position.starts != 0 or network.columns & position.opens != 0
    )


def _group(states: list[State], state: State) -> None:
    """Keep states with one head together, so that the once-per-network blocks run once for them."""
    index: i64 = len(states)
    while index > 0 and (
        states[index - 1].head is not state.head or states[index - 1].content is not state.content
    ):
        index -= 1
    if index == 0 or index == len(states):
        states.append(state)
    else:
        states.insert(index, state)
