"""Induces three-valued rules: again and again, the rule that best helps right parses to beat their rivals."""

from __future__ import annotations

import heapq
import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from rhframe.locator.locator import Locator
from rhframe.overlay.gold_guide import GoldGuide
from rhframe.overlay.guide import DECISIVE, Guide
from rhframe.overlay.overlay import Overlay
from rhframe.overlay.states import State
from rhframe.pipeline.pipeline import Pipeline
from rhframe.preference.rule import Rule
from rhframe.training.candidates import Guard, block_of, guards, in_words, is_lexical
from rhframe.training.contests import Contest, JudgedStep, contests, judged
from rhframe.training.perceptron import GoldLattice

# Each round finds new rivals, under the rules so far.
_ROUNDS = 4
# A rule must help in this many contests, and this many times as often as it does harm.
_SUPPORT = 6
_ODDS = 2.5
_LEAST_GAIN = 4.0
# For each verdict, how often a guard may hold in right parses for each contest in which it helps.
_MOST_USUAL = {-1: 0.7, 1: 2.5}
_MOST_ERRORS = 5
_EXAMPLES = 12


@dataclass(frozen=True)
class Induced:
    """A rule, and the phrases in which it helped, shortest first. One of them can be its example."""

    rule: Rule
    examples: list[str]


class _Evidence:
    """Contests, and for each guard the attachments in them that it covers."""

    def __init__(self) -> None:
        self.contests: list[Contest] = []
        # For each contest, the right side's lead; for each attachment, its contest, side and verdict.
        self.leads: list[int] = []
        self.owners: list[tuple[int, int]] = []
        self.attachments: list[JudgedStep] = []
        self.verdicts: list[int] = []
        self.covered: defaultdict[Guard, list[int]] = defaultdict(list)
        # How often each guard holds in right parses, contested or not.
        self.usual: Counter[Guard] = Counter()

    def add(self, contest: Contest) -> None:
        for side, attachments in ((1, contest.right), (-1, contest.wrong)):
            for attachment in attachments:
                for guard in guards(attachment, contest.locator):
                    self.covered[guard].append(len(self.verdicts))
                self.owners.append((len(self.contests), side))
                self.attachments.append(attachment)
                self.verdicts.append(attachment.verdict)
        self.leads.append(sum(a.verdict for a in contest.right) - sum(a.verdict for a in contest.wrong))
        self.contests.append(contest)

    def effects(self, guard: Guard, verdict: int) -> dict[int, int]:
        """How the rule would change the lead in each contest. A +1 cannot lift a -1."""
        changes: dict[int, int] = defaultdict(int)
        for index in self.covered[guard]:
            if self.verdicts[index] >= 0:
                contest, side = self.owners[index]
                changes[contest] += side * (verdict - self.verdicts[index])
        return changes

    def gain(self, guard: Guard, verdict: int) -> float:
        changes = self.effects(guard, verdict)
        helped, harmed = _tally(changes)
        if helped < _SUPPORT or helped < _ODDS * harmed:
            return 0.0
        # A rule must be true as it reads, and not merely tip the balance: -1 is for what is seldom right,
        # and +1 for particular words, since a general one would reward every tree for having more phrases.
        if self.usual[guard] > _MOST_USUAL[verdict] * helped or (verdict > 0 and not is_lexical(guard)):
            return 0.0
        return sum(
            min(self.contests[at].errors, _MOST_ERRORS)
            * (_risk(self.leads[at]) - _risk(self.leads[at] + change))
            for at, change in changes.items()
        )

    def adopt(self, guard: Guard, verdict: int) -> Induced:
        changes = self.effects(guard, verdict)
        helped, harmed = _tally(changes)
        for at, change in changes.items():
            self.leads[at] += change
        for index in self.covered[guard]:
            if self.verdicts[index] >= 0:
                self.verdicts[index] = verdict
        reason = f"{in_words(guard, verdict)}: this helped in {helped} close calls and did harm in {harmed}."
        won = sorted(
            (self.contests[at] for at, change in changes.items() if change > 0), key=lambda c: c.end - c.start
        )
        examples = list(dict.fromkeys(_example(contest) for contest in won[: 2 * _EXAMPLES]))
        return Induced(_rule(guard, verdict, reason), examples)


def _tally(changes: dict[int, int]) -> tuple[int, int]:
    return sum(change > 0 for change in changes.values()), sum(change < 0 for change in changes.values())


def _risk(lead: int) -> float:
    return 1 / (1 + math.exp(1.2 * max(-8, min(8, lead))))


def _rule(guard: Guard, verdict: int, reason: str) -> Rule:
    function, cat, atoms = guard
    when = {"cat": cat}
    for slot, clause in atoms:
        when[slot] = f"{when.get(slot, '')} {clause}".strip()
    return Rule("", block_of(guard), verdict, reason, "", (function,), when)


def _example(contest: Contest) -> str:
    """The contested phrase with a word to each side, bracketing a part that only the right side has."""
    locator = contest.locator
    spans = {(a.step.child.start, a.step.child.end) for a in contest.right}
    spans = spans - {(a.step.child.start, a.step.child.end) for a in contest.wrong} or spans
    start, end = max(spans, key=lambda span: (span[1] - span[0], span))
    words = [re.sub(r"[\[\]\\]", r"\\\g<0>", token.text) for token in locator.lattice.tokens]
    at = locator.token_at
    words[at[start]] = "[" + words[at[start]]
    words[at[end - 1]] += "]"
    return " ".join(words[at[max(contest.start - 1, 0)] : at[min(contest.end, len(at) - 1)] + 1])


def induce_rules(
    pipeline: Pipeline, examples: Sequence[GoldLattice], most: int, prefix: str, tell: Callable[[str], None]
) -> list[Induced]:
    """Up to `most` rules that improve symbolic scoring over the pipeline's own, the most useful first."""
    evidence = _Evidence()
    induced: list[Induced] = []
    locators = [pipeline.locate(example.lattice) for example in examples]
    for round_ in range(1, _ROUNDS + 1):
        rules = [*pipeline.rules, *(found.rule for found in induced)]
        overlay = Overlay(pipeline.overlay.syntax, pipeline.overlay.tables, rules, None)
        # Each round reads every other sentence, so that one contest is not counted again and again.
        for locator, example in list(zip(locators, examples, strict=True))[round_ % 2 :: 2]:
            right = _parse(
                overlay,
                locator,
                GoldGuide(locator, pipeline.scheme.scored_as, example.brackets, whole=True),
                DECISIVE >> 12,
            )
            wrong = _parse(
                overlay,
                locator,
                GoldGuide(locator, pipeline.scheme.scored_as, example.brackets, whole=True, hit=-1, miss=1),
                2,
            )
            if right is not None and wrong is not None:
                for attachment in judged(overlay, right.all_steps()):
                    evidence.usual.update(guards(attachment, locator))
                for contest in contests(overlay, locator, right, wrong):
                    evidence.add(contest)
        for found in _choose(evidence, most * round_ // _ROUNDS - len(induced)):
            induced.append(replace(found, rule=replace(found.rule, id=f"{prefix}-{len(induced) + 1}")))
        tell(f"rules: round {round_} of {_ROUNDS}, {len(induced)} found")
    return induced


def _parse(overlay: Overlay, locator: Locator, guide: Guide, per_verdict: int) -> State | None:
    guide.per_verdict = per_verdict
    return overlay.best_likely(locator, guide)


def _choose(evidence: _Evidence, count: int) -> list[Induced]:
    """Greedy choice. A gain seldom grows as rules are adopted, so only the top one is worked out anew."""
    candidates = [guard for guard, covered in evidence.covered.items() if len(covered) >= _SUPPORT]
    heap = [(-evidence.gain(guard, verdict), guard, verdict) for guard in candidates for verdict in (1, -1)]
    heap = [item for item in heap if -item[0] >= _LEAST_GAIN]
    heapq.heapify(heap)
    chosen: list[Induced] = []
    while heap and len(chosen) < count:
        _, guard, verdict = heapq.heappop(heap)
        gain = evidence.gain(guard, verdict)
        if gain < _LEAST_GAIN:
            continue
        if heap and gain < -heap[0][0]:
            heapq.heappush(heap, (-gain, guard, verdict))
        else:
            chosen.append(evidence.adopt(guard, verdict))
    return chosen
