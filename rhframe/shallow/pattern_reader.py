"""Reads the word tests and patterns of shallow rules."""

from __future__ import annotations

import re
import warnings
from typing import Final

from rhframe.shallow.pattern import (
    FOCUS_END,
    FOCUS_START,
    MAX_REPEATS,
    ONE,
    OPTIONAL,
    REPEATED,
    SENTENCE_END,
    SENTENCE_START,
    Choice,
    PatternItem,
    WordPattern,
)
from rhframe.shallow.rules import RuleSet
from rhframe.shallow.statements import Statement

_MARKS: Final = {"[": FOCUS_START, "]": FOCUS_END, "^": SENTENCE_START, "$": SENTENCE_END}
_ATOM: Final = re.compile(r'"[^"]+"|<[^>]+>|/(?:[^\\/]|\\.)+/|[+=@]?\w[\w.:\'$-]*|\'\w+')
_MAX_STEPS: Final = 40
# The most ways in which the optional and repeated items of a pattern may be tried at one word.
_MAX_WAYS: Final = 12_000


def read_shape(statement: Statement, index: int, text: str, offset: int = 0) -> re.Pattern[str]:
    """The regular expression between the slashes of `text`."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            return re.compile(text[1:-1])
    except (re.error, OverflowError, RecursionError, Warning) as error:
        problem = str(error)
    statement.fail(index, f"{text} is not a valid regular expression: {problem}.", offset)


def checked_tag(statement: Statement, index: int, rules: RuleSet, text: str, offset: int = 0) -> str:
    """A tag of the tag set, written bare or in angle brackets."""
    tag = text[1:-1] if text.startswith("<") and text.endswith(">") else text
    if tag not in rules.tagset:
        known = " ".join(sorted(rules.tagset))
        statement.fail(
            index, f"{text} is not a tag. Put a word with capitals in quotes. Tags: {known}", offset
        )
    return tag


def read_choices(statement: Statement, index: int, rules: RuleSet, text: str) -> list[Choice]:
    """A test such as `NN|NNS&!+time`, in which `|` binds closest and `&` loosest."""
    choices: list[Choice] = []
    if text == "_":
        return choices
    at = 0
    joiner = "&"
    while True:
        if joiner == "&":
            choices.append(Choice(text.startswith("!", at)))
            at += choices[-1].negated
        atom = _ATOM.match(text, at)
        if atom is None:
            wanted = 'a word, "word", =lemma, TAG, <tag>, +feature, @name or /expression/'
            statement.fail(index, f"expected {wanted}, with no spaces inside.", at)
        _add_atom(statement, index, rules, atom.group(), at, choices[-1])
        at = atom.end()
        if at == len(text):
            return choices
        joiner = text[at]
        if joiner not in "&|":
            statement.fail(
                index, f"unexpected `{joiner}`. Join tests with | or &, and quote punctuation.", at
            )
        at += 1


def _add_atom(statement: Statement, index: int, rules: RuleSet, atom: str, at: int, choice: Choice) -> None:
    sign = atom[0]
    if sign == '"':
        choice.words.add(atom[1:-1])
    elif sign == "/":
        choice.shapes.append(read_shape(statement, index, atom, at))
    elif sign == "+":
        choice.features.append(atom[1:])
    elif sign == "=":
        choice.lemmas.add(atom[1:])
    elif sign == "@":
        if atom[1:] not in rules.names:
            statement.fail(index, f"{atom} is not defined. Put `define {atom[1:]} => ...` before it.", at)
        choice.add(rules.names[atom[1:]])
    elif sign == "<" or atom != atom.lower():
        choice.tags.add(checked_tag(statement, index, rules, atom, at))
    else:
        choice.words.add(atom)


def read_pattern(statement: Statement, end: int, rules: RuleSet) -> WordPattern:
    """The pattern between a statement's keyword and item `end`."""
    steps: list[PatternItem] = []
    ways = 1
    for index in range(1, end):
        text = statement.items[index]
        if text in _MARKS:
            steps.append(PatternItem(_MARKS[text], []))
            continue
        repeat = text[-1] if len(text) > 1 and text[-1] in "?*+" else ""
        choices = read_choices(statement, index, rules, text[: len(text) - len(repeat)])
        if repeat in ("", "+"):
            steps.append(PatternItem(ONE, choices))
        if repeat:
            steps.append(PatternItem(OPTIONAL if repeat == "?" else REPEATED, choices))
            ways *= 2 if repeat == "?" else MAX_REPEATS + 1
        if ways > _MAX_WAYS or len(steps) > _MAX_STEPS:
            statement.fail(index, "the pattern has too many items or repeats. Split it into several rules.")

    brackets = [step.kind for step in steps if step.kind in (FOCUS_START, FOCUS_END)]
    if not brackets:
        steps = [PatternItem(FOCUS_START, []), *steps, PatternItem(FOCUS_END, [])]
    elif brackets != [FOCUS_START, FOCUS_END]:
        first = min(statement.find("["), statement.find("]"))
        statement.fail(first, "a pattern may have one `[` and, after it, one `]`.")
    kinds = [step.kind for step in steps]
    if ONE not in kinds[kinds.index(FOCUS_START) : kinds.index(FOCUS_END)]:
        statement.fail(1, "the pattern, or its part in [ ], needs a word that is not optional.")
    return WordPattern(steps)
