"""Runs rules' examples. In an example, square brackets mark phrases that its parse must have."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

from rhframe.preference.loader import scorings_of
from rhframe.preference.rule import Rule
from rhframe.text.segment import Segment
from rhframe.trees.results import Node, Sentence

# An escaped character, an opening bracket, a closing one with its label, or any other character.
_PIECE = re.compile(r"\\(?P<plain>.?)|(?P<open>!?\[)|(?P<close>\])(?:_(?P<label>[A-Z][A-Z0-9]*\$?))?|.", re.S)


class _Overlay(Protocol):
    def without(self, rule_id: str) -> AbstractContextManager[None]: ...


class _Pipeline(Protocol):
    @property
    def overlay(self) -> _Overlay: ...

    def watching(self) -> AbstractContextManager[set[str]]: ...

    def try_every_reading(self, segments: Sequence[Segment]) -> None: ...


class _Parser(Protocol):
    """What is needed here of `rhframe.Parser`, which lies in a higher layer."""

    @property
    def pipeline(self) -> _Pipeline: ...

    def segments(self, text: str, input: Literal["lines"]) -> list[Segment]: ...

    def parse_segments(self, segments: Sequence[Segment]) -> list[Sentence]: ...


@dataclass(frozen=True)
class Failure:
    """What is wrong with one rule's example. It is only a `warning` if the example holds without the rule."""

    rule: Rule
    problem: str
    warning: bool = False


class _Marked(NamedTuple):
    """A phrase of an example, as a span of characters. `label` may be empty."""

    start: int
    end: int
    label: str
    wanted: bool


def read_example(example: str) -> tuple[str, list[tuple[int, int]]]:
    """The bare sentence, and its phrases as character spans. A backslash makes a bracket plain text."""
    text, phrases = _read(example)
    return text, [(phrase.start, phrase.end) for phrase in phrases if phrase.wanted]


def _read(example: str) -> tuple[str, list[_Marked]]:
    text, opened, phrases = "", [], []
    for piece in _PIECE.finditer(example):
        if piece["open"]:
            opened.append((len(text), piece["open"] == "["))
        elif piece["close"]:
            if not opened:
                raise ValueError("it closes a square bracket that it never opened")
            start, wanted = opened.pop()
            phrases.append(_Marked(start, len(text), piece["label"] or "", wanted))
        else:
            text += piece[0] if piece["plain"] is None else piece["plain"]
    if opened:
        raise ValueError("it opens a square bracket that it never closes")
    if not text.strip():
        raise ValueError("it is empty")
    return text, phrases


def check_examples(parser: _Parser, rules: Iterable[Rule]) -> Iterator[Failure]:
    """Check that each example parses as stated, and that its rule gives a verdict in some reading of it."""
    for rule in rules:
        try:
            text, _ = _read(rule.example)
        except ValueError as error:
            yield Failure(rule, f"its example cannot be read: {error}")
            continue
        with parser.pipeline.watching() as fired:
            problems = example_problems(parser, rule.example)
            if rule.id not in fired and rule.verdict != 1:
                # The reading that a -1 is meant for may be one that the chunker rules out in this sentence.
                parser.pipeline.try_every_reading(_segments(parser, text))
        if rule.id not in fired:
            problems.append("it gives no verdict in any reading of its example")
        yield from (Failure(rule, problem) for problem in problems)


def check_rules(
    parser_for: Callable[[str], _Parser], rules: Iterable[Rule], scoring: str = "hybrid"
) -> Iterator[Failure]:
    """Check that each example holds with its rule, and fails without it.

    `parser_for` gives the parser for a way of scoring. An example must hold under `scoring`, or under the
    first way that its rule is for. If it holds there without the rule too, any other way may show the effect.
    """
    for rule in rules:
        ways = sorted(scorings_of(rule), key=lambda way: (way != scoring, way == "symbolic"))
        failures = list(check_examples(parser_for(ways[0]), [rule]))
        yield from failures
        if not failures and not any(_depends_on(parser_for(way), rule) for way in ways):
            yield Failure(rule, "its example does not fail without it, and so shows no effect", warning=True)


def _depends_on(parser: _Parser, rule: Rule) -> bool:
    with parser.pipeline.overlay.without(rule.id):
        if not example_problems(parser, rule.example):
            return False
    return not example_problems(parser, rule.example)


def _segments(parser: _Parser, text: str) -> list[Segment]:
    return parser.segments(" ".join(text.splitlines()), input="lines")


def example_problems(parser: _Parser, example: str) -> list[str]:
    """The ways in which the parse of an example differs from what its brackets say."""
    text, marked = _read(example)
    sentences = parser.parse_segments(_segments(parser, text))
    found = {phrase for sentence in sentences for phrase in _phrases(sentence, sentence.tree)}
    problems = []
    for start, end, label, wanted in marked:
        if ((_bare(text[start:end]), label) in found) != wanted:
            what = f"{'not ' if wanted else ''}{label or 'a phrase'}"
            problems.append(f"[{text[start:end]}] is {what} in the parse of its example")
    if not all(sentence.complete for sentence in sentences):
        problems.append("its example has no full parse")
    return problems


def _phrases(sentence: Sentence, node: Node) -> Iterator[tuple[str, str]]:
    """The words of each phrase, with each of its labels and with none; and each word with its tag."""
    words = _bare("".join(token.text for token in sentence.tokens[node.start : node.end]))
    for label in ("", node.cat, node.fun, *node.penn) if node.children else (node.cat,):
        yield words, label
    for child in node.children:
        yield from _phrases(sentence, child)


def _bare(text: str) -> str:
    return "".join(text.split()).strip(".,;:!?\"'`“”‘’—–-")
