"""Trees as one self-contained HTML page, and as a fragment for a notebook."""

from __future__ import annotations

from base64 import b64encode
from hashlib import sha256
from html import escape
from importlib.resources import files

from rhframe.formats.captions import printable, readings
from rhframe.formats.layout import lay_out
from rhframe.formats.svg import STYLE, picture, shapes
from rhframe.trees.results import Sentence


def header() -> str:
    """The top of the page. Its policy lets no script run but its own, and nothing be fetched."""
    script = _asset("page.js")
    digest = b64encode(sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>Parse trees</title>\n<style>{_asset('page.css')}{STYLE}</style>\n<script>{script}</script>\n"
        "</head>\n<body>\n<header><h1>Parse trees</h1><p>A bar is a phrase, under its parent. "
        "* marks a head. Point at a bar, or tab to a tree and use the arrow keys, to see its head features "
        "and the rule behind its score.</p></header>\n<main>\n"
    )


def footer() -> str:
    return '</main>\n<div id="tip" role="tooltip" hidden></div>\n</body>\n</html>\n'


def write(sentence: Sentence) -> str:
    """A section for the sentence, with a figure for each reading.

    Each picture is inside `noscript`. A browser that runs scripts skips it as plain text, which keeps a
    page of thousands of sentences quick, and the page's script draws it when it comes into view.
    """
    figures = []
    for tree, notes in readings(sentence):
        layout = lay_out(tree, sentence.tokens)
        drawing = picture(layout.width, layout.height, shapes(layout, sentence))
        figures.append(
            f"<figure><figcaption>{escape(notes)}</figcaption>"
            f'<div style="max-width:{layout.width}px;aspect-ratio:{layout.width}/{layout.height}">'
            f"<noscript>{drawing}</noscript></div></figure>"
        )
    source = f"<aside>{escape(printable(sentence.source))}</aside>" if sentence.source else ""
    heading = f"{source}<h2>{escape(printable(sentence.text))}</h2>"
    remarks = "".join(f"<p>{escape(printable(warning))}</p>" for warning in sentence.warnings)
    return f"<section>{heading}{remarks}{''.join(figures)}{_links(sentence)}</section>\n"


def _links(sentence: Sentence) -> str:
    """A table of the long-distance links of the best reading."""
    rows = []
    for link in sentence.links:
        phrase = sentence.text_of(link.start, link.end)
        cells = (phrase, link.fun, sentence.tokens[link.head].text, link.kind)
        rows.append(f"<tr>{''.join(f'<td>{escape(printable(cell))}</td>' for cell in cells)}</tr>")
    titles = "<tr><th>phrase</th><th>is also</th><th>of</th><th>link</th></tr>"
    return f'<table class="rh-links">{titles}{"".join(rows)}</table>' if rows else ""


def fragment(sentence: Sentence) -> str:
    """The sentence for a notebook, with no script: the best tree, then the other readings, folded."""
    parts = [f"<style>{STYLE}</style>"]
    for number, (tree, notes) in enumerate(readings(sentence)):
        layout = lay_out(tree, sentence.tokens)
        drawing = picture(layout.width, layout.height, shapes(layout, sentence))
        if number:
            parts.append(f"<details><summary>{escape(notes)}</summary>{drawing}</details>")
        else:
            parts.append(f"<div>{escape(notes)}</div>{drawing}{_links(sentence)}")
    return f"<div>{''.join(parts)}</div>"


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")
