"""Shallow rules as their authors wrote them, and the same rules with one more or one less."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

from rhframe.packs.pack import Pack
from rhframe.shallow.layers import Layers
from rhframe.shallow.rule_reader import add_rules
from rhframe.shallow.rules import RuleSet
from rhframe.shallow.statements import ON_WORDS, statements

KEYWORDS = (*ON_WORDS, "every")


@dataclass(frozen=True)
class ShallowRule:
    """One rule. `pack` is its pack's or its grammar's name, and `reason` the comment directly above it."""

    keyword: str
    text: str
    reason: str
    example: str
    pack: str
    file: str
    line: int
    # Its place among all statements, as the layers count, and the number of its lines.
    order: int
    length: int
    # Whether it is the grammar's own, and no pack's.
    built_in: bool

    @property
    def id(self) -> str:
        return f"{Path(self.file).name}:{self.line}"

    @property
    def in_lexicon(self) -> bool:
        """Whether it is of the first layer, which changes entries whatever their context."""
        return self.keyword in ("word", "lemma", "every")

    def source(self) -> str:
        """Where the rule is written."""
        return f"{self.file}:{self.line}"

    def short(self, width: int = 90) -> str:
        """The rule on one line. A long list of words is cut, and the result stays."""
        if len(self.text) <= width:
            return self.text
        pattern, arrow, result = self.text.partition(" => ")
        kept = pattern[: max(width - len(result) - len(arrow), width // 3)]
        return f"{pattern if kept == pattern else kept.rpartition(' ')[0] + ' …'}{arrow}{result}"


def list_rules(layers: Layers, packs: Sequence[Pack], grammar: str) -> list[ShallowRule]:
    """The rules in the order in which they were read. Definitions, heads and the tag set are no rules."""
    found = []
    order = 0
    for text, name, strength in layers.rules.files:
        home = next((pack.name for pack in packs if Path(name).parent.parent == pack.folder), "")
        home = home or (packs[-1].name if strength and packs else grammar)
        lines = text.split("\n")
        for statement in statements(text, name):
            order += 1
            if statement.items[0] in KEYWORDS:
                reason = _comment(lines, statement.line)
                written = statement.items[0], " ".join(statement.items), reason, statement.example
                place = name, statement.line, order, len(statement.lines)
                found.append(ShallowRule(*written, home, *place, built_in=strength == 0))
    return found


def _comment(lines: list[str], number: int) -> str:
    above = takewhile(lambda line: line.startswith("#"), (lines[at] for at in range(number - 2, -1, -1)))
    return " ".join(line.strip("#- ") for line in reversed(list(above)))


def with_text(layers: Layers, text: str, name: str, *, stronger: bool = False) -> Layers:
    """The layers with one more file: last in the last pack that has rules or, if `stronger`, in a new one."""
    files = layers.rules.files
    # A rule is known by its file and line, so two texts cannot share a name.
    copies = sum(known.startswith(name) for _, known, _ in files)
    name += f"({copies + 1})" * bool(copies)
    return _of_files(layers, [*files, (text, name, max(strength for _, _, strength in files) + stronger)])


def without(layers: Layers, rule: ShallowRule) -> Layers:
    """The layers with a rule taken out."""
    files = []
    for text, name, strength in layers.rules.files:
        if name == rule.file:
            lines = text.split("\n")
            lines[rule.line - 1 : rule.line - 1 + rule.length] = [""] * rule.length
            text = "\n".join(lines)
        files.append((text, name, strength))
    return _of_files(layers, files)


def _of_files(layers: Layers, files: Iterable[tuple[str, str, int]]) -> Layers:
    rules = RuleSet()
    for file in files:
        add_rules(rules, *file)
    return Layers(layers.lexicon.under(rules), rules)
