"""What the page shows of a sentence, and of the session."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from rhframe.formats import page
from rhframe.formats.captions import printable, readings
from rhframe.formats.drawing import Labels, Style, draw
from rhframe.serve.opinions import other_chunker
from rhframe.serve.texts import Entry
from rhframe.serve.workbench import Workbench
from rhframe.trees.results import Node, Sentence

Json = dict[str, Any]


@dataclass(frozen=True)
class Look:
    """How trees are drawn. Bars wrap at `width`."""

    style: Style = "branching"
    labels: Labels = "rh"
    width: int = 1000


def picture(sentence: Sentence, look: Look, tree: Node | None = None) -> str:
    """An `svg` element, of the best tree unless another is given."""
    drawing = draw(
        sentence, tree or sentence.tree, look.style, look.labels, width=look.width, for_scripts=True
    )
    return drawing.element()


def card(workbench: Workbench, entry: Entry, sentence: Sentence, look: Look) -> Json:
    """Only `picture` and `links` are markup."""
    tokens = entry.segment.tokens
    approved = workbench.is_approved(entry)
    notes = [
        readings(sentence)[0][1],
        "corrected" if workbench.corrections_of(entry) and not approved else "",
    ]
    notes += [f"row {sentence.row}"] if sentence.row is not None else []
    notes += [f"{name}: {str(value)[:80]}" for name, value in sentence.fields.items()]
    return {
        "file": entry.file,
        "number": entry.number,
        "words": [printable(token.text) for token in tokens],
        "spaced": [at > 0 and token.start > tokens[at - 1].end for at, token in enumerate(tokens)],
        "picture": picture(sentence, look),
        "links": page.links(sentence),
        "notes": [printable(note) for note in notes if note],
        "warnings": [printable(warning) for warning in sentence.warnings],
        "approved": approved,
    }


def state(workbench: Workbench, public: bool) -> Json:
    """All that can change without the page's doing."""
    parser, file = workbench.parser, workbench.sources.corrections_file
    corrections = parser.recipe.corrections
    options = parser.recipe.options
    return {
        "revision": workbench.revision,
        "fault": workbench.fault,
        "writable": not public,
        "parser": f"{parser.recipe.chunker} chunker, {options.scoring} scoring, "
        + " + ".join(pack.name for pack in parser.setup.packs),
        "otherChunker": None if public else other_chunker(parser),
        "correctionsFile": file.name if file.path else None,
        "unsaved": 0 if file.path else sum(workbench.sources.line_of(one) is not None for one in corrections),
        "approved": sum(one.kind == "tree" for one in corrections),
        "undo": workbench.history[-1][0] if workbench.history else None,
        "files": [
            {"id": text.id, "name": printable(text.name), "count": len(text.entries), "notes": text.notes}
            for text in workbench.files.values()
        ],
    }
