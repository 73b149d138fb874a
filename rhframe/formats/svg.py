"""Trees as SVG documents."""

from __future__ import annotations

import re
from html import escape, unescape

from rhframe.formats.captions import printable, readings
from rhframe.formats.drawing import Drawing, Labels, Style, draw
from rhframe.formats.layout import WORD_SIZE, text_width
from rhframe.formats.palette import LIGHT, NOTES_SIZE
from rhframe.trees.results import Sentence

_MARGIN = 8
_HEADING_CHARACTERS = 110
_DOCUMENT = re.compile(
    r'<svg [^>]*width="(\d+)" height="(\d+)"[^>]*><desc>(.*?)</desc>.*?</style><rect [^>]*/>(.*)</svg>',
    re.DOTALL,
)


def write(sentence: Sentence, style: Style = "branching", labels: Labels = "rh") -> str:
    """A complete SVG document on one line, with the sentence's readings one under another."""
    parts = []
    for tree, notes in readings(sentence):
        if notes:
            parts.append(_line("notes", notes, NOTES_SIZE))
        parts.append(draw(sentence, tree, style, labels))
    return document(with_margins(_stacked(parts, _MARGIN)), sentence.text)


def gather(documents: list[str]) -> str:
    """One SVG document of those that `write` gave. If there are several, each has its number and its text."""
    if len(documents) == 1:
        return documents[0]
    parts = []
    for number, found in enumerate(filter(None, map(_DOCUMENT.match, documents)), 1):
        text = unescape(found[3])
        text = text if len(text) <= _HEADING_CHARACTERS else text[: _HEADING_CHARACTERS - 1] + "…"
        heading = with_margins(_line("heading", f"{number}. {text}", WORD_SIZE))
        parts.append(_stacked([heading, Drawing(int(found[1]), int(found[2]), found[4])], -_MARGIN))
    return document(_stacked(parts, 2 * _MARGIN), "Parse trees")


def with_margins(drawing: Drawing) -> Drawing:
    """The same with room all round."""
    body = f'<g transform="translate({_MARGIN} {_MARGIN})">{drawing.body}</g>'
    return Drawing(drawing.width + 2 * _MARGIN, drawing.height + 2 * _MARGIN, body)


def document(drawing: Drawing, text: str) -> str:
    """A picture that needs nothing else. It has a background, so that it is legible on a dark page too."""
    width, height = drawing.width, drawing.height
    opening = f"<desc>{escape(printable(text))}</desc><style>{LIGHT}</style>"
    background = f'<rect width="{width}" height="{height}" fill="#fff"/>'
    return Drawing(width, height, opening + background + drawing.body).element() + "\n"


def _line(kind: str, text: str, size: int) -> Drawing:
    return Drawing(
        text_width(text, size), size, f'<text class="{kind}" x="2" y="{size - 2}">{escape(text)}</text>'
    )


def _stacked(parts: list[Drawing], gap: int) -> Drawing:
    groups = []
    y = 0
    for part in parts:
        groups.append(f'<g transform="translate(0 {y})">{part.body}</g>')
        y += part.height + gap
    return Drawing(max((part.width for part in parts), default=1), max(y - gap, 1), "".join(groups))
