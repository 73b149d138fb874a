"""The style sheets of pictures. Their colours are spelt out, since drawing programs know no CSS variables."""

from __future__ import annotations

from rhframe.formats.layout import LABEL_SIZE, WORD_SIZE

NOTES_SIZE = 13

# Each rule, with its colour on a light and on a dark page.
_COLOURS = [
    ("text", "fill", "#1c2733", "#e6ebf1"),
    ("g>rect", "stroke", "#fff", "#14181d"),
    ("g>rect", "fill", "#e3e7ec", "#333c47"),
    (".n>rect", "fill", "#d3e5f8", "#1f4468"),
    (".v>rect", "fill", "#fbe0c8", "#63401c"),
    (".p>rect", "fill", "#d5eedb", "#214f32"),
    (".a>rect", "fill", "#e9dcf5", "#4b3568"),
    (".w>rect", "fill", "#f6f7f9", "#1e242b"),
    ("g.b>rect", "fill", "#f9c9c9", "#6b2528"),
    (".c text,.w text,.f,.notes", "fill", "#47535f", "#c0c9d3"),
    (".w .t,.heading", "fill", "#10161c", "#f4f7fa"),
    (".u", "fill", "#0b6b2a", "#8fe3a8"),
    (".d", "fill", "#b3151b", "#ffb4b0"),
    (".branch", "stroke", "#98a3af", "#66727f"),
    (".head", "stroke", "#566370", "#9aa6b3"),
    (".arrow", "fill", "#566370", "#9aa6b3"),
    ("g[class]:hover>rect", "fill", "#ffe98a", "#665616"),
]
_SHAPES = [
    ("text", f"font-size:{LABEL_SIZE}px;font-weight:700;text-anchor:middle"),
    ("g>rect", "stroke-width:2"),
    (".c text,.w text,.f", "font-weight:400"),
    (".w .t", f"font-size:{WORD_SIZE}px"),
    (".notes", f"font-size:{NOTES_SIZE}px;font-weight:400;text-anchor:start"),
    (".heading", f"font-size:{WORD_SIZE}px;font-weight:400;text-anchor:start"),
    (".branch,.head", "fill:none;stroke-linecap:round"),
    (".head", "stroke-width:1.4"),
]


def _rule(selectors: str, declarations: str) -> str:
    """Every selector starts with the picture's class: a notebook applies the sheet to its whole page."""
    return ",".join(f".rh-tree {selector}" for selector in selectors.split(",")) + f"{{{declarations}}}"


LIGHT = "".join(
    [
        ".rh-tree{font-family:Helvetica,Arial,'Liberation Sans',sans-serif;max-width:100%;height:auto}",
        *(_rule(*shape) for shape in _SHAPES),
        *(_rule(selectors, f"{name}:{colour}") for selectors, name, colour, _ in _COLOURS),
    ]
)
_DARK = "".join(_rule(selectors, f"{name}:{colour}") for selectors, name, _, colour in _COLOURS)
# For a page that follows the reader's choice of light or dark.
EITHER = f"{LIGHT}@media screen and (prefers-color-scheme:dark){{{_DARK}}}"
