"""Gives each attachment its contexted score."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from rhframe.base.errors import RuleError
from rhframe.grammar.networks import Arc, SymbolTable
from rhframe.locator.locator import Locator
from rhframe.overlay.features import Features
from rhframe.overlay.positions import Position
from rhframe.overlay.states import State, Step, side_of
from rhframe.preference.blocks import Blocks, Selection
from rhframe.preference.context import Context, SpanContext
from rhframe.preference.guards import (
    ADJACENT,
    COMMA_IN_PATH,
    COMMA_INSIDE,
    DISTANT,
    DOUBTED,
    EXPECTED,
    FAVOURED,
    LIKELIEST,
    LINKS,
    LONG,
    NEARER,
    ONE_CHUNK,
    PREFERRED,
    SAME_CAT,
    SAME_CLASS,
    SAME_OPENING,
    SAME_SHAPE,
    SAME_TAG,
    SAME_WORD,
    SHAPE_DOUBTED,
    Guarded,
)
from rhframe.shallow.lattice import COST_UNIT

# Under hybrid scoring, what an untrained rule's verdict is worth: more than any sum of learned weights.
TALLY: Final = 1 << 28
# The id under which a chunk from outside the best segmentation gets its -1.
RUNNER_UP: Final = "runner-up-chunk"
# The excess costs of a join above which rules see the links `doubted` and `shape-doubted`.
_UNLIKELY_JOIN: Final = 2 * COST_UNIT
_UNLIKELY_SHAPE: Final = 3 * COST_UNIT // 2
# The numbers of words above which rules see the links `distant` and `long`.
_NEAR: Final = 8
_SHORT: Final = 6


class Ruling:
    """How one attachment was judged. `rule` decided the verdict, and `fired` lists all that gave one."""

    def __init__(self) -> None:
        self.verdict = 0
        self.rule = ""
        self.link = 0
        self.fired: list[tuple[Guarded, int]] = []
        # Under hybrid scoring: the verdict of the untrained rules alone, and the sum of the weights.
        self.tally = 0
        self.learned = 0
        # Where verdicts are summed: the verdict of the hints, which only breaks ties.
        self.hint = 0


class Judge:
    """`once` opens the case for all constituents with one head, and `each_length` closes it for each.

    With `features`, scoring is hybrid. Results stay in attributes, because an arc must allocate nothing.
    """

    def __init__(self, blocks: Blocks, names: SymbolTable, features: Features | None) -> None:
        self.blocks = blocks
        self.names = names
        self.features = features
        self.locator: Locator | None = None
        self.positions: list[Position] = []
        self.link: i64 = 0
        self.span_link: i64 = 0
        self.verdict: i64 = 0
        # The index of the rule that gave the verdict, or -1.
        self.rule: i64 = -1
        self.once_rule: i64 = -1
        self.tally: i64 = 0
        self.learned: i64 = 0
        self.hint: i64 = 0
        self.once_hint: i64 = 0
        self.once_verdict: i64 = 0
        self.once_tally: i64 = 0
        self.once_learned: i64 = 0
        self.fired: list[tuple[Guarded, int]] | None = None
        # While it is a set, it collects the ids of all rules that give a verdict in any reading.
        self.seen: set[str] | None = None

    def once(self, path: State, arc: Arc, child: State, position: Position) -> None:
        """Run the Coordinate, Subcat, FN1 and TAG1 blocks."""
        link = self.link = self._link(path, arc, child, position)
        chunk = child.chunk
        self.verdict = 0
        if chunk is not None and chunk.excess_cost > 0:
            self.verdict = -1
        self.rule = -1
        self.tally = 0
        self.hint = 0
        features = self.features
        self.learned = 0
        if features is not None:
            self.learned = features.once(path, arc, child, position, link)
        for selection in self.blocks.for_arc(arc).once:
            self._run(selection, selection.mask, path, arc, child, position, None, link)
        self.once_verdict = self.verdict
        self.once_rule = self.rule
        self.once_tally = self.tally
        self.once_hint = self.hint
        self.once_learned = self.learned

    def each_length(self, path: State, arc: Arc, child: State, position: Position, end: Position) -> i64:
        """Run the FN2 and TAG2 blocks, and return what the attachment adds to the rank."""
        link = self.link
        if child.lone:
            link |= ONE_CHUNK
        if child.end - child.start > _SHORT:
            link |= LONG
        if end.comma_left > child.start:
            link |= COMMA_INSIDE
        if arc.conjunct and child.shape == path.conjunct_shape:
            link |= SAME_SHAPE
        joined = path.end > path.start or len(arc.parent.penn) == 0
        if joined and position.right(side_of(arc, child)) + position.child_to(end) > _UNLIKELY_SHAPE:
            link |= SHAPE_DOUBTED
        self.span_link = link
        self.verdict = self.once_verdict
        self.rule = self.once_rule
        self.tally = self.once_tally
        self.hint = self.once_hint
        self.learned = self.once_learned
        for selection in self.blocks.for_arc(arc).each_length:
            page = selection.page.index
            mask = selection.mask & end.before.roles[page].last & end.first.roles[page].after
            if mask != 0:
                self._run(selection, mask, path, arc, child, position, end, link)
        features = self.features
        if features is None:
            if self.verdict < 0:
                # A -1 ends the judging, so no hint counts, whether it ran before that or not.
                self.hint = 0
            return self.verdict
        self.learned += features.each_length(path, arc, child, position, end, link)
        return self.tally * TALLY + self.learned

    def review(self, step: Step) -> Ruling:
        """Judge a finished attachment again, and say how."""
        ruling = Ruling()
        child = step.child
        position = self.positions[child.start]
        self.fired = ruling.fired
        try:
            self.once(step.path, step.arc, child, position)
            self.each_length(step.path, step.arc, child, position, self.positions[child.end])
        finally:
            self.fired = None
        ruling.verdict, ruling.tally, ruling.learned = self.verdict, self.tally, self.learned
        ruling.link, ruling.hint = self.span_link, self.hint
        ruling.rule = self.rule_id(self.verdict, self.rule)
        return ruling

    def rule_id(self, verdict: i64, index: i64) -> str:
        """The id of the rule that gave a verdict."""
        if index >= 0:
            return self.blocks.rules[index].rule.id
        return RUNNER_UP if verdict < 0 else ""

    def _link(self, path: State, arc: Arc, child: State, position: Position) -> i64:
        if path.end == path.start:
            return 0
        link: i64 = 0
        begin = self.positions[path.start]
        parent = position.parent(arc.parent.column)
        if parent == 0:
            link |= FAVOURED
        if parent + position.left(path.side) + position.parent_from(begin) > _UNLIKELY_JOIN:
            link |= DOUBTED
        if position.comma_left > path.start:
            link |= COMMA_IN_PATH
        if path.head_at < 0:
            return link
        head, dep = path.head, child.head
        if len(dep.expected_as) != 0:
            if dep.expected_as in head.entry.features:
                link |= EXPECTED
            if dep.preferred_as in head.entry.features:
                link |= PREFERRED
            if position.rival > path.head_at:
                link |= NEARER
        if child.start == path.head_at + 1:
            link |= ADJACENT
        elif child.start - path.head_at - 1 > _NEAR:
            link |= DISTANT
        if position.likeliest == path.head_at:
            link |= LIKELIEST
        if head.lemma == dep.lemma:
            link |= SAME_WORD
        if head.tag == dep.tag:
            link |= SAME_TAG
        if path.content.kind == child.content.kind:
            link |= SAME_CLASS
        if begin.first.tag == position.first.tag:
            link |= SAME_OPENING
        if arc.cat_key == path.conjunct_cat:
            link |= SAME_CAT
        return link

    def _run(
        self,
        selection: Selection,
        mask: i64,
        path: State,
        arc: Arc,
        child: State,
        position: Position,
        end: Position | None,
        link: i64,
    ) -> None:
        page = selection.page.index
        mask &= path.head.roles[page].head & child.head.roles[page].dep
        if mask == 0:
            return
        mask &= (
            child.content.roles[page].content
            & path.promoted.roles[page].promoted
            & self.positions[path.start].first.roles[page].opening
            & position.before.roles[page].before
            & position.first.roles[page].first
        )
        index: i64 = 0
        while mask != 0:
            if mask & 0xFF == 0:
                mask >>= 8
                index += 8
                continue
            if mask & 1:
                rule = selection.page.rules[index]
                if (
                    rule.link.holds(link)
                    and rule.enabled
                    and rule.at.holds(position.marks)
                    and rule.path.holds(path.functions)
                    and (end is None or (rule.has.holds(child.functions) and rule.end.holds(end.marks)))
                    and (not rule.reads_spans or self._spans_hold(rule, path, child))
                ):
                    # The first -1 ends it, but under hybrid scoring every rule has a weight to add.
                    if self.verdict < 0 and self.features is None and self.seen is None:
                        return
                    if rule.function is None:
                        self._count(rule, rule.verdict)
                    else:
                        self._count(rule, self._ask(rule, path, arc, child, end is not None, link))
            mask >>= 1
            index += 1

    def _spans_hold(self, rule: Guarded, path: State, child: State) -> bool:
        begin, between, inside = rule.begin, rule.between, rule.inside
        if begin is not None and not begin.holds(self.positions[path.start].marks):
            return False
        if between is not None:
            since: i64 = path.start if path.head_at < 0 else path.head_at + 1
            if not between.holds(self._marks_within(since, child.start)):
                return False
        return inside is None or inside.holds(self._marks_within(child.start, child.end))

    def _marks_within(self, start: i64, end: i64) -> i64:
        """The marks of all the gaps among these words."""
        marks: i64 = 0
        for index in range(start + 1, end):
            marks |= self.positions[index].marks
        return marks

    def _count(self, rule: Guarded, verdict: i64) -> None:
        if verdict == 0:
            return
        if rule.hint and self.features is None:
            if self.hint >= 0:
                self.hint = verdict
        elif self.verdict >= 0 and self.verdict != verdict:
            self.verdict = verdict
            self.rule = rule.index
        if rule.trained:
            self.learned += rule.weight_for if verdict > 0 else rule.weight_against
        elif self.tally >= 0 and not rule.hint:
            self.tally = verdict
        if self.fired is not None:
            self.fired.append((rule, verdict))
        if self.seen is not None:
            self.seen.add(rule.rule.id)

    def _ask(self, rule: Guarded, path: State, arc: Arc, child: State, with_length: bool, link: i64) -> i64:
        function, locator, functions = rule.function, self.locator, self.names.functions
        assert function is not None and locator is not None
        shared = (
            *(arc.parent.cat, arc.function, arc.child.cat),
            *(path.head.entry, child.head.entry, child.content.entry, path.promoted.entry),
            *(functions.names(path.functions), LINKS.names(link), locator, child.start),
        )
        context = (
            SpanContext(*shared, child.end, functions.names(child.functions))
            if with_length
            else Context(*shared)
        )
        try:
            verdict = function(context)
        except Exception as error:
            raise _fault(rule, f"raised {type(error).__name__}: {error}", locator) from error
        if not isinstance(verdict, int) or isinstance(verdict, bool) or not -1 <= verdict <= 1:
            raise _fault(rule, f"returned {verdict!r}, but a verdict must be -1, 0 or +1", locator)
        return verdict


def _fault(guarded: Guarded, what: str, locator: Locator) -> RuleError:
    rule = guarded.rule
    sentence = " ".join([token.text for token in locator.lattice.tokens])
    return RuleError(
        f"Rule '{rule.id}' of pack '{rule.pack}' ({rule.source()}) {what}. Fix the rule or disable it. "
        f"The sentence was: {sentence}"
    )
