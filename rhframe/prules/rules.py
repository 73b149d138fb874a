"""The P-rules, and the binary features that they weigh.

A rule is three parts of speech and an action. No rule is stored: its pattern is hashed with each feature,
so every possible rule exists, and one that training never met has weights of zero.
"""

from __future__ import annotations

from mypy_extensions import i64

from rhframe.prules.semantics import expectation
from rhframe.prules.senses import MAX_PARTS, NO_SENSE, Sense
from rhframe.prules.states import Configuration, StackTree
from rhframe.prules.table import FeatureSink


def describe(state: Configuration, words: list[list[Sense]], semantic: bool, out: FeatureSink) -> None:
    """The features of a state. There are always equally many."""
    second, top, register = state.second(), state.top, state.register
    rule = (second.root.frame.part * MAX_PARTS + top.root.frame.part) * MAX_PARTS + register.root.frame.part
    out.add(0, rule, state.action, i64(top.bound))
    _parameter(rule, second, 100, out)
    _parameter(rule, top, 200, out)
    _parameter(rule, register, 300, out)
    _link(top, register, 400, out)
    _link(second, top, 500, out)
    _rivals(rule, second, top, register, out)
    _input(state, words, out)
    if semantic:
        _meanings(second, top, register, out)


def _parameter(rule: i64, tree: StackTree, n: i64, out: FeatureSink) -> None:
    """The rule's own weights for one of its three trees, and some that all rules share."""
    sense, frame = tree.root, tree.root.frame
    out.add(n, rule, frame.form)
    out.add(n + 1, rule, sense.chunk)
    out.add(n + 2, rule, tree.marker.word)
    out.add(n + 3, frame.word, frame.tag)
    out.add(n + 4, frame.tag, tree.left_parts, tree.right_parts)
    out.add(n + 5, frame.tag, tree.first.word, tree.second.part)
    out.add(n + 6, frame.part, tree.opening.join, tree.opening.join_right)


def _link(left: StackTree, right: StackTree, n: i64, out: FeatureSink) -> None:
    """Two trees that may be linked. Each combination of values is a rule copy, with its own weights."""
    a, b, gap = left.root.frame, right.root.frame, right.opening
    parts = a.part * MAX_PARTS + b.part
    pauses = min(right.root.pauses - left.root.pauses, 3)
    together = i64(left.root.chunk_start == right.root.chunk_start)
    out.add(n, a.word, b.word)
    out.add(n + 1, a.word, b.tag)
    out.add(n + 2, a.tag, b.word)
    out.add(n + 3, a.tag, b.tag, distance(left.root.position, right.root.position))
    out.add(n + 4, left.root.chunk, right.root.chunk, together)
    out.add(n + 5, a.tag, b.tag, together, pauses)
    out.add(n + 6, parts, left.left_parts, right.first.part)
    out.add(n + 7, parts, right.left_parts, left.last.part)
    out.add(n + 8, a.tag, b.tag, left.first.tag, right.first.tag)
    out.add(n + 9, a.lemma, right.marker.word, b.part)
    out.add(n + 10, parts, left.marker.word, right.marker.word)
    out.add(n + 11, parts, gap.join, gap.join_left)
    out.add(n + 12, parts, gap.join, gap.join_right, left.opening.join)
    out.add(n + 13, parts, left.last.tag, left.second_last.part, left.last_marker.word)


def _rivals(rule: i64, second: StackTree, top: StackTree, register: StackTree, out: FeatureSink) -> None:
    """What decides between the top tree and those under it as the register's head or child."""
    s1, s0, r = second.root.frame, top.root.frame, register.root.frame
    third = second.below or second
    gap = register.opening
    out.add(600, s1.tag, s0.tag, r.tag)
    out.add(601, rule, third.root.frame.tag, second.first.part)
    out.add(602, rule, gap.join, gap.join_left)
    out.add(603, rule, register.left_parts)
    out.add(604, rule, top.left_parts)
    out.add(605, rule, second.left_parts)
    out.add(606, s1.lemma, register.marker.word, s0.part, r.part)
    out.add(607, s1.tag, r.tag, second.first.part, register.first.part)
    out.add(608, s0.part, register.marker.word, r.lemma)
    out.add(609, rule, register.first.word)
    out.add(610, rule, register.root.verbs_ahead, top.first.part)
    out.add(611, gap.join, gap.join_left, gap.join_right, register.root.chunk)
    out.add(612, rule, i64(s0.lemma == r.lemma), i64(s1.lemma == r.lemma), i64(s0.form == r.form))


def _input(state: Configuration, words: list[list[Sense]], out: FeatureSink) -> None:
    """The words not yet read, which the paper's rules do not see."""
    s0, sense = state.top.root.frame, state.register.root
    r, at = sense.frame, state.position
    one = words[at + 1][0] if at + 1 < len(words) else NO_SENSE
    two = words[at + 2][0] if at + 2 < len(words) else NO_SENSE
    out.add(700, s0.tag, r.tag, one.frame.tag)
    out.add(701, r.tag, one.frame.tag, two.frame.tag)
    out.add(702, r.word, one.frame.word)
    out.add(703, s0.part, r.part, one.frame.word)
    out.add(704, s0.part, r.word, one.chunk)
    out.add(705, s0.part, sense.chunk, one.join, one.join_left)
    out.add(706, r.part, state.register.opening.join, one.join, one.join_right)
    out.add(707, s0.part, sense.chunk, sense.chunk_head.tag, sense.ahead.tag)
    out.add(708, s0.tag, r.part, sense.ahead.tag, one.ahead.tag)


def _meanings(second: StackTree, top: StackTree, register: StackTree, out: FeatureSink) -> None:
    """Semantic classes, and what heads expect, as far as training can weigh them."""
    s1, s0, r = second.root.frame, top.root.frame, register.root.frame
    marker = register.marker
    near, far = expectation(s0, r, marker), expectation(s1, r, marker)
    out.add(800, s0.kind, marker.word, r.kind)
    out.add(801, s1.kind, s0.part, marker.word, r.kind)
    out.add(802, s1.part, s0.part, r.part, near * 3 + far)
    out.add(803, s0.valence, r.part, marker.part, top.right_parts)
    out.add(804, s1.valence, s0.part, r.part, marker.part)
    out.add(805, s0.part, r.part, i64(s0.kind == r.kind) + 2 * i64(s1.kind == r.kind), register.first.part)
    out.add(806, s0.kind, top.marker.word, r.tag)


def distance(left: i64, right: i64) -> i64:
    """The distance between two tokens, in bands."""
    span = right - left
    if left < 0 or right < 0:
        return 0
    return span if span < 5 else 5 if span < 8 else 6 if span < 14 else 7
