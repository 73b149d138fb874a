"""Reads grammar files into declarations. docs/grammar.md describes the notation."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from rhframe.base.errors import GrammarError
from rhframe.base.files import read_text

_ARC_FLAGS = ("final", "cut", "head", "promote", "content", "bare")
_SLOTS = ("at", "path", "head", "first", "dep", "has", "after", "call")
_ITEM = re.compile(r"\S+")


class Item(NamedTuple):
    """A word of a grammar file, with its place."""

    text: str
    file: str
    line: int
    column: int

    def error(self, message: str) -> GrammarError:
        return GrammarError(f"{self.file}:{self.line}:{self.column}: {message}")

    def part(self, text: str) -> Item:
        """A piece of this word, at its own column."""
        return Item(text, self.file, self.line, self.column + self.text.find(text))


@dataclass
class TestLine:
    """A choice of labels under conditions, each a slot and a clause. `under` adds Penn brackets."""

    labels: list[Item]
    conditions: list[tuple[str, Item]] = field(default_factory=list)
    under: tuple[str, ...] = ()
    # Further conditions, for a strict search.
    strict: list[tuple[str, Item]] = field(default_factory=list)


@dataclass
class ArcLine:
    """An arc, as written."""

    source: Item
    target: Item
    test: TestLine
    function: str
    flags: frozenset[str]


@dataclass
class Heading:
    """A `network` or `chunk` line. Options in capitals bind the labels that shared states use."""

    name: Item
    options: dict[str, Item]

    def option(self, key: str, default: str = "") -> str:
        return self.options[key].text if key in self.options else default


@dataclass
class Declarations:
    """All that a folder of grammar files says."""

    chunks: dict[str, Heading] = field(default_factory=dict)
    networks: dict[str, Heading] = field(default_factory=dict)
    tests: dict[str, list[TestLine]] = field(default_factory=dict)
    arcs: dict[str, list[ArcLine]] = field(default_factory=dict)
    # Each as (name, function, clause on the head of the constituent with that function).
    promotions: list[tuple[str, str, str]] = field(default_factory=list)


def read_grammar(folder: Path) -> Declarations:
    """The declarations in a folder's `.net` files."""
    found = Declarations()
    paths = sorted(folder.glob("*.net"))
    if not paths:
        raise GrammarError(f"{folder}: there is no .net file in this grammar folder.")
    for path in paths:
        name = str(path)
        for number, line in enumerate(read_text(path).splitlines(), 1):
            items = [Item(m[0], name, number, m.start() + 1) for m in _ITEM.finditer(line.partition("#")[0])]
            if items:
                _read_line(items, found)
    return found


def _read_line(items: list[Item], found: Declarations) -> None:
    keyword = items[0].text
    if keyword in ("chunk", "network"):
        _read_heading(items, found)
    elif keyword == "test":
        if len(items) < 4 or items[2].text != "=":
            raise items[0].error("write a test as: test LABEL = CHOICE|CHOICE [under=PENN] [if CONDITION...]")
        _claim(items[1], found, again=True)
        found.tests.setdefault(items[1].text, []).append(_read_test(items[3], items[4:], ())[0])
    elif keyword == "promote":
        if len(items) != 6 or (items[2].text, items[4].text) != ("from", "if"):
            raise items[0].error("write a promotion as: promote NAME from FUNCTION if FEATURE")
        found.promotions.append((items[1].text, items[3].text, items[5].text))
    elif len(items) < 4:
        raise items[0].error("write an arc as: FROM TO LABEL FUNCTION [final] [cut] [if CONDITION...]")
    else:
        test, flags = _read_test(items[2], items[4:], _ARC_FLAGS)
        for source in items[0].text.split(","):
            arc = ArcLine(items[0].part(source), items[1], test, items[3].text, flags)
            found.arcs.setdefault(source, []).append(arc)


def _claim(name: Item, found: Declarations, again: bool = False) -> None:
    if name.text in found.chunks or name.text in found.networks or (name.text in found.tests and not again):
        raise name.error(f"the label '{name.text}' is already declared; choose another name.")


def _read_heading(items: list[Item], found: Declarations) -> None:
    keyword = items[0].text
    if len(items) < 2:
        raise items[0].error(f"'{keyword}' needs a name.")
    _claim(items[1], found)
    known = ("penn", "alone") if keyword == "chunk" else ("entry", "cat", "penn", "alone")
    heading = Heading(items[1], {})
    for item in items[2:]:
        key, _, value = item.text.partition("=")
        if not value or not (key in known or (key.isupper() and keyword == "network")):
            raise item.error(f"unknown option '{item.text}'; use {', '.join(k + '=' for k in known)}.")
        heading.options[key] = item.part(value)
    if keyword == "network" and "entry" not in heading.options:
        raise items[1].error(f"network '{items[1].text}' needs entry=STATE.")
    (found.chunks if keyword == "chunk" else found.networks)[items[1].text] = heading


def _read_test(label: Item, rest: list[Item], allowed: tuple[str, ...]) -> tuple[TestLine, frozenset[str]]:
    test = TestLine([label.part(text) for text in label.text.split("|")])
    flags = set()
    conditions: list[tuple[str, Item]] | None = None
    for item in rest:
        key, _, value = item.text.partition("=")
        if item.text == "strict":
            conditions = test.strict
        elif conditions is test.strict and item.text == "never":
            test.strict.append(("never", item))
        elif conditions is test.strict and item.text == "cut" and "cut" in allowed:
            flags.add("strict-cut")
        elif conditions is not None:
            slot = key.removesuffix("!")
            if slot not in _SLOTS or not value:
                raise item.error(
                    f"'{item.text}' is not a condition; write SLOT=A|B with one of {', '.join(_SLOTS)}."
                )
            conditions.append((slot, item._replace(text=value if slot == key else "!" + value)))
        elif item.text == "if":
            conditions = test.conditions
        elif key == "under" and value:
            test.under = tuple(value.split(","))
        elif item.text in allowed:
            flags.add(item.text)
        else:
            raise item.error(
                f"unknown option '{item.text}'; use {', '.join([*allowed, 'under=PENN'])}, if or strict."
            )
    return test, frozenset(flags)
