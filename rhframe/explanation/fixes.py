"""What is offered against a wrong parse, and how it takes effect with no file written."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from rhframe.base.errors import SetupError
from rhframe.corrections.correction import Correction
from rhframe.corrections.reader import parse_corrections
from rhframe.pipeline.amended import with_rules, with_shallow_rules
from rhframe.pipeline.pipeline import Pipeline
from rhframe.trees.results import Sentence

FixKind = Literal["lexicon", "tag", "chunk", "hint", "rule", "correction"]

_FILES = {
    "rule": "rules/fixes.toml",
    "shallow rule": "shallow/fixes.rules",
    "correction": "fixes.corrections",
}
_FORMAT_LINE = re.compile(r"^format[ \t]+\d+[ \t]*\r?\n", re.MULTILINE)
_CORRECTIONS_LINE = re.compile(r"^# rh corrections \d+\n", re.MULTILINE)


@dataclass(frozen=True)
class Remedy:
    """The text of a file, and its kind."""

    kind: Literal["rule", "shallow rule", "correction"]
    text: str

    def __post_init__(self) -> None:
        if self.kind not in _FILES or not isinstance(self.text, str):
            raise SetupError(f"A remedy is a text, and one of the kinds {', '.join(map(repr, _FILES))}.")

    @property
    def file(self) -> str:
        """A place for it in a pack's folder. A corrections file may lie anywhere."""
        return _FILES[self.kind]

    def added_to(self, old: str) -> str:
        """The text of a file of this kind, with the remedy at its end. It keeps its one line of version."""
        if not old.strip():
            return self.text
        header = _CORRECTIONS_LINE if self.kind == "correction" else _FORMAT_LINE
        return (
            old.rstrip("\r\n") + "\n\n" + (header.sub("", self.text, 1) if header.search(old) else self.text)
        )


@dataclass(frozen=True)
class Fix:
    """One way to the wanted parse. Its `remedies` work together, and `sentence` is the parse with them."""

    kind: FixKind
    summary: str
    remedies: tuple[Remedy, ...]
    sentence: Sentence


def applied(pipeline: Pipeline, remedies: Iterable[Remedy]) -> tuple[Pipeline, list[Correction]]:
    """A pipeline that has the rules among the remedies, and the corrections among them."""
    corrections = []
    for remedy in remedies:
        if remedy.kind == "correction":
            corrections += parse_corrections(remedy.text, remedy.file)
        else:
            amend = with_rules if remedy.kind == "rule" else with_shallow_rules
            pipeline = amend(pipeline, remedy.text, remedy.file)
    return pipeline, corrections
