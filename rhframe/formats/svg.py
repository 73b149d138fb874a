"""Trees as SVG pictures."""

from __future__ import annotations

import re
from collections.abc import Mapping
from html import escape

from rhframe.formats.captions import printable, readings, signed
from rhframe.formats.layout import LABEL_SIZE, WORD_SIZE, Cell, Layout, lay_out, text_width
from rhframe.plugins.registry import scheme_of
from rhframe.trees.results import Node, Sentence, Token

# Every selector starts with the picture's class, because a notebook applies the sheet to its whole page.
STYLE = (
    ".rh-tree{font-family:Helvetica,Arial,'Liberation Sans',sans-serif}"
    f".rh-tree text{{font-size:{LABEL_SIZE}px;font-weight:700;fill:#1c2733;text-anchor:middle}}"
    ".rh-tree g>rect{fill:#e3e7ec;stroke:#fff;stroke-width:2}"
    ".rh-tree .n>rect{fill:#d3e5f8}.rh-tree .v>rect{fill:#fbe0c8}.rh-tree .p>rect{fill:#d5eedb}"
    ".rh-tree .a>rect{fill:#e9dcf5}.rh-tree .w>rect{fill:#f6f7f9}"
    ".rh-tree g:hover>rect{fill:#ffe98a}"
    ".rh-tree .c text,.rh-tree .w text,.rh-tree .f{font-weight:400;fill:#47535f}"
    f".rh-tree .w .t{{font-size:{WORD_SIZE}px;fill:#10161c}}"
    ".rh-tree .u{fill:#0b6b2a;font-weight:700}.rh-tree .d{fill:#b3151b;font-weight:700}"
    ".rh-tree g.b>rect{fill:#f9c9c9}"
    ".rh-tree .notes{font-size:13px;font-weight:400;fill:#47535f;text-anchor:start}"
)

_MARGIN = 8
_NOTES_HEIGHT = 22
_NOTES_SIZE = 13
# A phrase is tinted by the type of its innermost treebank label.
_TINTS = {"noun": "n", "verb": "v", "preposition": "p", "modifier": "a"}
_PICTURE = re.compile(r'<svg [^>]*width="(\d+)" height="(\d+)".*?</style><rect [^>]*/>(.*)</svg>', re.DOTALL)


def write(sentence: Sentence) -> str:
    """A complete SVG document on one line, with the sentence's readings one under another."""
    parts = []
    for tree, notes in readings(sentence):
        layout = lay_out(tree, sentence.tokens)
        if notes:
            caption = f'<text class="notes" x="2" y="{_NOTES_SIZE}">{escape(notes)}</text>'
            parts.append((text_width(notes, _NOTES_SIZE), _NOTES_HEIGHT - 2 * _MARGIN, caption))
        parts.append((layout.width, layout.height, shapes(layout, sentence)))
    width, height, body = _stacked(parts)
    margins = f'<g transform="translate({_MARGIN} {_MARGIN})">{body}</g>'
    return _document(width + 2 * _MARGIN, height + 2 * _MARGIN, margins)


def gather(documents: list[str]) -> str:
    """One SVG document that shows, one under another, those that `write` gave."""
    found = (match for document in documents if (match := _PICTURE.match(document)))
    return _document(*_stacked([(int(match[1]), int(match[2]), match[3]) for match in found]))


def _stacked(parts: list[tuple[int, int, str]]) -> tuple[int, int, str]:
    groups = []
    y = 0
    for _, height, body in parts:
        groups.append(f'<g transform="translate(0 {y})">{body}</g>')
        y += height + 2 * _MARGIN
    return max((width for width, _, _ in parts), default=1), max(y - 2 * _MARGIN, 1), "".join(groups)


def _document(width: int, height: int, body: str) -> str:
    # The background is stated, so that the picture is legible on a dark page too.
    background = f'<rect width="{width}" height="{height}" fill="#fff"/>'
    return picture(width, height, f"<style>{STYLE}</style>{background}{body}") + "\n"


def picture(width: int, height: int, body: str) -> str:
    """An `svg` element, which shrinks to fit a narrow page."""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="rh-tree" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" style="max-width:100%;height:auto">{body}</svg>'
    )


def shapes(layout: Layout, sentence: Sentence) -> str:
    """A group for each cell, whose title describes its node."""
    heads: dict[int, Node] = {}
    tokens, types = sentence.tokens, scheme_of(sentence.grammar).phrase_types
    return "".join(
        [
            _cell(cell, _description(cell.node, _head(cell.node, heads), tokens), types)
            for cell in layout.cells
        ]
    )


def _cell(cell: Cell, description: str, types: Mapping[str, str]) -> str:
    node, label = cell.node, cell.label
    classes = [_tint(node, types) if node.children else "w"]
    classes += ["c"] * cell.continued + ["b"] * (node.score < 0)
    text = escape(label.category, quote=False)
    if label.function:
        text += f' <tspan class="f">{escape(label.function)}</tspan>'
    if label.score:
        text += f' <tspan class="{"u" if node.score > 0 else "d"}">{label.score}</tspan>'
    middle, bottom = cell.x + cell.width // 2, cell.y + cell.height
    texts = f'<text x="{middle}" y="{bottom - (6 if node.children else 26)}">{text}</text>' if text else ""
    if not node.children:
        texts += f'<text class="t" x="{middle}" y="{bottom - 8}">{escape(cell.word, quote=False)}</text>'
    return (
        f'<g class="{" ".join(classes)}"><title>{description}</title>'
        f'<rect x="{cell.x}" y="{cell.y}" width="{cell.width}" height="{cell.height}" rx="4"/>{texts}</g>'
    )


def _tint(node: Node, types: Mapping[str, str]) -> str:
    while not node.penn and len(node.children) == 1:
        node = node.children[0]
    return _TINTS.get(types.get(node.penn[-1], ""), "s") if node.penn else "s"


def _head(node: Node, known: dict[int, Node]) -> Node:
    """The leaf that heads a node. `known` spares a deep tree from walking the same chain again."""
    chain = []
    while node.children and id(node) not in known:
        chain.append(id(node))
        node = next((child for child in node.children if child.head), node.children[0])
    leaf = known.get(id(node), node)
    known.update(dict.fromkeys(chain, leaf))
    return leaf


def _description(node: Node, head: Node, tokens: list[Token]) -> str:
    token = tokens[head.start]
    penn = f" (Penn {' '.join(node.penn)})" if node.penn and node.penn != (node.cat,) else ""
    lines = [
        f"{node.cat} {node.fun}{penn}",
        f"{'head' if node.children else 'word'}: {token.text}/{head.cat}",
    ]
    # A token's lemma and features are those of the best reading, and another may give it another tag.
    if token.tag == head.cat:
        if token.lemma and token.lemma != token.text:
            lines[-1] += f", lemma {token.lemma}"
        if token.features:
            lines.append("features: " + " ".join(sorted(token.features)))
    if node.score or node.rule:
        lines.append(f"score {signed(node.score)}" + (f" by rule {node.rule}" if node.rule else ""))
    return "&#10;".join([escape(printable(line), quote=False) for line in lines])
