"""Runs shallow rules' examples, and measures the rules on a treebank."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from rhframe.evaluation.gold import Gold
from rhframe.evaluation.scores import Scores, compare
from rhframe.parser import Parser
from rhframe.pipeline.amended import rule_based, shallow_rules, without_shallow_rule
from rhframe.pipeline.pieces import run_within_limits
from rhframe.pipeline.pipeline import Pipeline
from rhframe.preference.examples import example_problems, read_example
from rhframe.shallow.dead_rules import DeadRules
from rhframe.shallow.listing import ShallowRule
from rhframe.shallow.tracing import Firing, trace
from rhframe.text.segment import Segment
from rhframe.trees.results import Sentence
from rhframe.trees.treebank import penn_tree


@dataclass(frozen=True)
class Problem:
    """What is wrong with a rule. Only a failing example is more than a `warning`."""

    rule: ShallowRule
    text: str
    warning: bool


@dataclass(frozen=True)
class _Without:
    """A parser less one shallow rule."""

    parser: Parser
    pipeline: Pipeline

    def segments(self, text: str, input: Literal["lines"]) -> list[Segment]:
        return self.parser.segments(text, input)

    def parse_segments(self, segments: Sequence[Segment]) -> list[Sentence]:
        return run_within_limits(self.pipeline.run, segments, self.pipeline.setup.grammar)


def rules_of_pack(parser: Parser, name: str) -> list[ShallowRule]:
    """A pack's shallow rules. The grammar's own count as its base pack's."""
    base = name == parser.setup.grammar.base_pack
    return [rule for rule in shallow_rules(parser.pipeline) if rule.pack == name or (base and rule.built_in)]


def check(parser: Parser, rules: Sequence[ShallowRule]) -> Iterator[Problem]:
    """The rules that can have no effect, and those whose example fails, or holds without them."""
    shallow = rule_based(parser.pipeline)
    if shallow is None or not rules:
        return
    everything = shallow_rules(parser.pipeline)

    def read(word: str) -> list[str]:
        lattices = shallow.lattices([one.plain or one for one in parser.segments(f"a {word} 1", "lines")])
        return [entry.word for lattice in lattices for entry in lattice.entries][1:-1]

    dead = DeadRules(shallow, everything, read)
    for rule in rules:
        yield from (Problem(rule, text, warning=True) for text in dead.problems(rule))
        if not rule.example:
            continue
        try:
            text, _ = read_example(rule.example)
        except ValueError as error:
            yield Problem(rule, f"its example cannot be read: {error}", warning=False)
            continue
        traced = trace(shallow, everything, [one.plain or one for one in parser.segments(text, "lines")])
        firings = [firing for found in traced for firing in found if firing.rule == rule]
        faults = _not_in_effect(firings) + example_problems(parser, rule.example)
        yield from (Problem(rule, fault, warning=False) for fault in faults)
        if not faults and not example_problems(_without(parser, rule), rule.example):
            yield Problem(rule, "its example does not fail without it, and so shows no effect", warning=True)


def _not_in_effect(firings: list[Firing]) -> list[str]:
    if not firings:
        return ["it matches nothing in its example"]
    if all(firing.overruled_by for firing in firings):
        return [f"in its example it is overruled by {firings[0].overruled_by}"]
    return []


def _without(parser: Parser, rule: ShallowRule) -> _Without:
    return _Without(parser, without_shallow_rule(parser.pipeline, rule))


@dataclass(frozen=True)
class Row:
    """A rule's sentences: those that it `matches`, and those whose brackets it makes better and worse.

    `tags` is the number of right tags with it, less that without it.
    """

    rule: ShallowRule
    matches: int
    better: int
    worse: int
    tags: int


def audit(parser: Parser, golds: Sequence[Gold], rules: Sequence[ShallowRule]) -> list[Row]:
    """Each sentence is parsed again without each rule that matches in it."""
    shallow = rule_based(parser.pipeline)
    if shallow is None:
        return []
    golds = [gold.for_grammar(parser.setup.grammar.stored_name) for gold in golds]
    segments = [one.plain or one for one in parser.token_segments((gold.tokens, None) for gold in golds)]
    matched: dict[ShallowRule, list[int]] = {}
    for at, firings in enumerate(trace(shallow, shallow_rules(parser.pipeline), segments)):
        for rule in (
            {firing.rule for firing in firings} if len(segments[at].tokens) == len(golds[at].tokens) else ()
        ):
            matched.setdefault(rule, []).append(at)
    needed = sorted({at for rule in rules for at in matched.get(rule, ())})
    parses = parser.parse_segments([segments[at] for at in needed])
    usual = {at: _marks(golds[at], sentence) for at, sentence in zip(needed, parses, strict=True)}
    rows = []
    for rule in rules:
        own = matched.get(rule, [])
        parses = _without(parser, rule).parse_segments([segments[at] for at in own]) if own else []
        pairs = [(usual[at], _marks(golds[at], other)) for at, other in zip(own, parses, strict=True)]
        gains = [other[0] - mine[0] for mine, other in pairs]
        tags = sum(mine[1] - other[1] for mine, other in pairs)
        rows.append(
            Row(rule, len(own), sum(gain > 0 for gain in gains), sum(gain < 0 for gain in gains), tags)
        )
    return rows


def _marks(gold: Gold, sentence: Sentence) -> tuple[int, int]:
    """Its wrong brackets and its right tags."""
    tree, scores = penn_tree(sentence.tree, sentence.tokens), Scores()
    scores.add(gold, tree)
    return compare(gold, tree).errors, scores.right_tags


def audit_table(rows: Sequence[Row]) -> str:
    """The rows as text."""
    width = max([len(row.rule.id) for row in rows], default=0)
    lines = [f"{'shallow rule':<{width}}  matches  better  worse  adds tags"]
    for row in rows:
        figures = f"{row.matches:>7}  {row.better:>6}  {row.worse:>5}  {row.tags:>+9}"
        lines.append(f"{row.rule.id:<{max(width, 12)}}  {figures}  {row.rule.short(60)}")
    return "\n".join(lines)
