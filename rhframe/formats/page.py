"""Trees as one self-contained HTML page, and as a fragment for a notebook."""

from __future__ import annotations

from base64 import b64encode
from hashlib import sha256
from html import escape
from importlib.resources import files

from rhframe.formats import glossary, palette, svg
from rhframe.formats.captions import nodes, printable, readings
from rhframe.formats.drawing import Drawing, Labels, Style, draw
from rhframe.trees.results import Sentence

# A wide picture shrinks to this many hundredths of its size, and beyond that it scrolls.
_SMALLEST = 70
_HINTS = {
    "branching": "* and a darker branch mark a head.",
    "bars": "A bar is a phrase, under its parent. * marks a head.",
    "arcs": "An arrow runs from a head to its dependent.",
}


def header(style: Style = "branching", labels: Labels = "rh", grammar: str = "") -> str:
    """The top of the page. Its policy lets no script run but its own, and nothing be fetched."""
    script = asset("picture.js") + asset("page.js")
    digest = b64encode(sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    switch = f'<label><input type="checkbox" id="penn"{" checked" * (labels == "penn")}> Penn labels</label>'
    key = glossary.key(grammar)
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>Parse trees</title>\n<style>{picture_sheet()}{asset('page.css')}</style>\n"
        f"<script>{script}</script>\n</head>\n<body>\n<header><h1>Parse trees</h1><search>"
        '<input type="search" id="search" aria-label="Search" '
        'placeholder="Words, labels or rules, as in: PP boat">'
        f'<output id="found"></output>{switch * (style != "arcs")}</search></header>\n'
        f"<p>{_HINTS[style]} Point at a label, or tab to a tree and use the arrow keys, "
        "to see what it means.</p>\n"
        + (f'<details class="rh-key"><summary>Key to the labels</summary>{key}</details>\n' if key else "")
        + "<main>\n"
    )


def footer() -> str:
    return '</main>\n<div id="tip" role="tooltip" hidden></div>\n</body>\n</html>\n'


def write(sentence: Sentence, style: Style = "branching", labels: Labels = "rh") -> str:
    """A section for the sentence, with a figure for each reading, in both kinds of labels and `labels` first.

    Each picture is inside `noscript`. A browser that runs scripts skips it as plain text, which keeps a
    page of thousands of sentences quick, and the page's script draws it when it is needed.
    """
    kinds: list[Labels] = [labels] if style == "arcs" else [labels, "rh" if labels == "penn" else "penn"]
    figures = []
    for tree, notes in readings(sentence):
        pictures = []
        for kind in kinds:
            drawing = draw(sentence, tree, style, kind, for_scripts=True)
            pictures.append(
                f'<div class="{"arcs" if style == "arcs" else kind}" style="{_sizes(drawing)}">'
                f"<noscript>{drawing.element()}</noscript></div>"
            )
        figures.append(f"<figure><figcaption>{escape(notes)}</figcaption>{''.join(pictures)}</figure>")
    names = {name for node in nodes(sentence.tree) for name in (node.cat, node.fun, node.rule, *node.penn)}
    source = f"<aside>{escape(printable(sentence.source))}</aside>" if sentence.source else ""
    remarks = "".join(f"<p>{escape(printable(warning))}</p>" for warning in sentence.warnings)
    return (
        f'<section data-labels="{escape(printable(" ".join(sorted(names))))}">{source}'
        f"<h2>{escape(printable(sentence.text))}</h2>{remarks}{''.join(figures)}{links(sentence)}</section>\n"
    )


def fragment(sentence: Sentence) -> str:
    """The sentence for a notebook, with no script: the best tree, then the other readings, folded."""
    parts = []
    for number, (tree, notes) in enumerate(readings(sentence)):
        drawing = svg.with_margins(draw(sentence, tree, "branching", "rh"))
        picture = (
            f'<div style="overflow-x:auto"><div style="{_sizes(drawing)}">'
            f"{svg.document(drawing, sentence.text)}</div></div>"
        )
        if number:
            parts.append(f"<details><summary>{escape(notes)}</summary>{picture}</details>")
        else:
            parts.append(f"<div>{escape(notes)}</div>{picture}{links(sentence)}")
    return f"<div>{''.join(parts)}</div>"


def picture_sheet() -> str:
    """The styles of pictures, their tips and their key, for a page."""
    return palette.EITHER + asset("picture.css")


def asset(name: str) -> str:
    """A file of this package."""
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _sizes(drawing: Drawing) -> str:
    least = drawing.width * _SMALLEST // 100
    return f"max-width:{drawing.width}px;min-width:{least}px;aspect-ratio:{drawing.width}/{drawing.height}"


def links(sentence: Sentence) -> str:
    """A table of the long-distance links of the best reading."""
    rows = []
    for link in sentence.links:
        phrase = sentence.text_of(link.start, link.end)
        cells = (phrase, link.fun, sentence.tokens[link.head].text, link.kind)
        rows.append(f"<tr>{''.join(f'<td>{escape(printable(cell))}</td>' for cell in cells)}</tr>")
    titles = "<tr><th>phrase</th><th>is also</th><th>of</th><th>link</th></tr>"
    return f'<table class="rh-links">{titles}{"".join(rows)}</table>' if rows else ""
