"""Runs rules' examples. In an example, square brackets mark phrases that its parse must have."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Literal, Protocol

from rhframe.preference.rule import Rule
from rhframe.text.segment import Segment
from rhframe.trees.results import Node, Sentence


class _Pipeline(Protocol):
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
    """What is wrong with one rule's example."""

    rule: Rule
    problem: str


def read_example(example: str) -> tuple[str, list[tuple[int, int]]]:
    """The bare sentence, and its phrases as character spans. A backslash makes a bracket plain text."""
    text, opened, spans = "", [], []
    characters = iter(example)
    for character in characters:
        if character == "[":
            opened.append(len(text))
        elif character == "]":
            if not opened:
                raise ValueError("it closes a square bracket that it never opened")
            spans.append((opened.pop(), len(text)))
        else:
            text += next(characters, "") if character == "\\" else character
    if opened:
        raise ValueError("it opens a square bracket that it never closes")
    if not text.strip():
        raise ValueError("it is empty")
    return text, spans


def check_examples(parser: _Parser, rules: Iterable[Rule]) -> Iterator[Failure]:
    """Check that each example parses as stated, and that its rule gives a verdict in some reading of it."""
    for rule in rules:
        try:
            text, spans = read_example(rule.example)
        except ValueError as error:
            yield Failure(rule, f"its example cannot be read: {error}")
            continue
        with parser.pipeline.watching() as fired:
            segments = parser.segments(" ".join(text.splitlines()), input="lines")
            sentences = parser.parse_segments(segments)
            if rule.id not in fired and rule.verdict != 1:
                # The reading that a -1 is meant for may be one that the chunker rules out in this sentence.
                parser.pipeline.try_every_reading(segments)
        phrases = {_bare(phrase) for sentence in sentences for phrase in _phrases(sentence, sentence.tree)}
        for start, end in spans:
            if _bare(text[start:end]) not in phrases:
                yield Failure(rule, f"[{text[start:end]}] is not a phrase in the parse of its example")
        if not all(sentence.complete for sentence in sentences):
            yield Failure(rule, "its example has no full parse")
        if rule.id not in fired:
            yield Failure(rule, "it gives no verdict in any reading of its example")


def _phrases(sentence: Sentence, node: Node) -> Iterator[str]:
    if node.children:
        yield "".join(token.text for token in sentence.tokens[node.start : node.end])
    for child in node.children:
        yield from _phrases(sentence, child)


def _bare(text: str) -> str:
    return "".join(text.split()).strip(".,;:!?\"'`“”‘’—–-")
