"""What each preference rule is worth on a treebank."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from rhframe.evaluation.gold import Gold
from rhframe.evaluation.scores import Comparison, compare
from rhframe.locator.locator import Locator
from rhframe.overlay.gold_guide import GoldGuide
from rhframe.overlay.states import State, Step
from rhframe.parser import Parser
from rhframe.pipeline.pipeline import Pipeline
from rhframe.preference.rule import Rule
from rhframe.text.segment import Segment
from rhframe.trees.treebank import penn_tree

# An attachment: the parent's category and start, and the constituent's function, category and span.
_Attachment = tuple[str, int, str, str, int, int]


@dataclass
class RuleAudit:
    """`fires` counts the attachments that the rule judged in the best parse with it, the best without it, or
    the parse closest to gold. It is `right` where it gave +1 to one of the last, or -1 to any other.
    `adds` is the F1 with the rule less the F1 without it."""

    rule: Rule
    fires: int = 0
    right: int = 0
    adds: float = 0.0


@dataclass
class _AuditedSentence:
    gold: Gold
    segment: Segment
    locator: Locator
    # The rules that gave a verdict in any reading: no other can change the parse by its absence.
    fired: set[str]
    comparison: Comparison
    best: list[State]
    closest: list[State]


def audit(parser: Parser, golds: Sequence[Gold], rules: Sequence[Rule] | None = None) -> list[RuleAudit]:
    """An audit of each of `rules`, or of all in force, those that do most harm first."""
    pipeline = parser.pipeline
    golds = [gold.for_grammar(parser.setup.grammar.stored_name) for gold in golds]
    segments = parser.token_segments((gold.tokens, None) for gold in golds)
    cases = []
    for gold, segment, lattice in zip(golds, segments, pipeline.shallow.lattices(segments), strict=True):
        locator = pipeline.locate(lattice)
        with pipeline.watching() as fired:
            best, comparison = _parse(pipeline, gold, segment, locator)
        guide = GoldGuide(locator, pipeline.scheme.scored_as, gold.brackets, whole=not gold.partial)
        closest = pipeline.overlay.parse(locator, guide, pipeline.overlay.beams[::-1]).finals[:1]
        cases.append(_AuditedSentence(gold, segment, locator, fired, comparison, best, closest))
    audits = [_audit(pipeline, rule, cases) for rule in (pipeline.rules if rules is None else rules)]
    return sorted(audits, key=lambda result: result.adds)


def _parse(
    pipeline: Pipeline, gold: Gold, segment: Segment, locator: Locator
) -> tuple[list[State], Comparison]:
    outcome = pipeline.overlay.parse(locator)
    sentence = pipeline.sentence_of(segment, locator, outcome)
    return outcome.finals[:1], compare(gold, penn_tree(sentence.tree, sentence.tokens))


def _audit(pipeline: Pipeline, rule: Rule, cases: list[_AuditedSentence]) -> RuleAudit:
    result = RuleAudit(rule)
    overlay = pipeline.overlay
    errors = other_errors = sum(case.comparison.errors for case in cases)
    size = other_size = sum(case.comparison.size for case in cases)
    for case in cases:
        if rule.id not in case.fired:
            continue
        with overlay.without(rule.id):
            rival, comparison = _parse(pipeline, case.gold, case.segment, case.locator)
        other_errors += comparison.errors - case.comparison.errors
        other_size += comparison.size - case.comparison.size
        right = {_attachment(step) for parse in case.closest for step in parse.all_steps()}
        verdicts = {
            _attachment(step): verdict
            for parse in (*rival, *case.best, *case.closest)
            for step in parse.all_steps()
            for fired, verdict in overlay.judge.review(step).fired
            if fired.rule.id == rule.id
        }
        result.fires += len(verdicts)
        result.right += sum(
            (verdict > 0) == (attachment in right) for attachment, verdict in verdicts.items()
        )
    result.adds = 100 * (other_errors / max(other_size, 1) - errors / max(size, 1))
    return result


def _attachment(step: Step) -> _Attachment:
    return (
        step.arc.parent.cat,
        step.path.start,
        step.arc.function,
        step.arc.child.cat,
        step.child.start,
        step.child.end,
    )


def audit_table(audits: Sequence[RuleAudit]) -> str:
    """The audits as text, a line for each rule."""
    width = max((len(result.rule.id) for result in audits), default=4)
    lines = [f"{'Rule':<{width}}  {'pack':<12}{'fires':>7}{'right':>8}{'adds F1':>9}"]
    for result in audits:
        share = f"{100 * result.right / result.fires:.0f}%" if result.fires else "-"
        rule = result.rule
        lines.append(f"{rule.id:<{width}}  {rule.pack:<12}{result.fires:>7}{share:>8}{result.adds:>+9.2f}")
    return "\n".join(lines)
