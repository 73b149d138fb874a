"""What the three styles of picture share: cells with labels, and the width of text."""

from __future__ import annotations

import unicodedata
from dataclasses import dataclass, field

from rhframe.formats.captions import category, function, printable, signed
from rhframe.trees.results import Node, Token

WORD_SIZE = 15
LABEL_SIZE = 11
BAR_HEIGHT = 21
WORD_HEIGHT = 40

_PADDING = 14
_LONGEST_WORD = 40


@dataclass(frozen=True, slots=True)
class Label:
    """What a cell says of its node. A part that there is no room for is empty."""

    category: str = ""
    function: str = ""
    score: str = ""

    @property
    def width(self) -> int:
        text = " ".join(part for part in (self.category, self.function, self.score) if part)
        return text_width(text, LABEL_SIZE) + _PADDING


@dataclass(frozen=True, slots=True)
class Cell:
    """The box of a node, or of the part of it that lies in one row. A word has its tag as its label."""

    node: Node
    depth: int
    x: int
    y: int
    width: int
    height: int
    label: Label
    word: str = ""
    continued: bool = False


@dataclass(frozen=True, slots=True)
class Layout:
    """`paths` are the lines between the cells: SVG path data, by the class that it is drawn with."""

    cells: list[Cell]
    width: int
    height: int
    paths: dict[str, str] = field(default_factory=dict)


def label_of(node: Node) -> Label:
    """All that there is to say."""
    return Label(category(node), printable(function(node)), signed(node.score) if node.score else "")


def shown(token: Token) -> str:
    """A word as it is drawn."""
    word = printable(token.text)
    return word if len(word) <= _LONGEST_WORD else word[: _LONGEST_WORD - 1] + "…"


def word_width(word: str) -> int:
    """The room that a word's cell needs."""
    return text_width(word, WORD_SIZE) + _PADDING


def text_width(text: str, size: int) -> int:
    """A generous guess at the width of sans-serif text, since the font is the viewer's choice."""
    return round(size * sum(map(_advance, text)))


def _advance(character: str) -> float:
    if character in " ijlft.,:;'!|()[]-*I`":
        return 0.34
    if character in "mwMW%@—…":
        return 0.95
    if not character.isascii() and unicodedata.east_asian_width(character) in "WF":
        return 1.2
    return 0.73 if character.isupper() else 0.57
