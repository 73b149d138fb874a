"""Files for the user to save, made in steps."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Literal

from rhframe.base.errors import InputError
from rhframe.corrections.reader import HEADER
from rhframe.plugins.registry import registry
from rhframe.serve import texts
from rhframe.serve.cards import Look
from rhframe.serve.texts import Entry
from rhframe.serve.workbench import Workbench

FormatName = Literal["svg", "ptb", "conllu", "json"]

MOST_PICTURES = 500


def trees(workbench: Workbench, entries: list[Entry], name: FormatName, look: Look) -> Iterator[str]:
    """What `rh parse --format` would write."""
    if name == "svg" and len(entries) > MOST_PICTURES:
        raise InputError(
            f"One picture holds {MOST_PICTURES} trees at most. Search for fewer, or use `rh parse`."
        )
    form = registry().format(name, workbench.parser.setup.grammar.name)
    write = partial(form.write, **({"style": look.style, "labels": look.labels} if name == "svg" else {}))
    held: list[str] = []
    yield form.header()
    for step in texts.in_steps(entries):
        written = [write(sentence) for sentence in workbench.sentences(step)]
        held += written if form.gather else []
        yield "" if form.gather else "".join(written)
    yield form.gather(held) if form.gather else form.footer()


def approved(workbench: Workbench) -> Iterator[str]:
    """A treebank for `rh train`, of the trees that corrections lay down, whether or not they are open."""
    for corrections in list(workbench.corrections.values()):
        if tree := next((one for one in corrections if one.kind == "tree"), None):
            yield workbench.parser.parse_tokens(tree.sentence.split()).to_penn() + "\n"


def corrections(workbench: Workbench) -> Iterator[str]:
    """The corrections file, which may be held only in memory."""
    yield workbench.sources.corrections_file.text() or f"{HEADER}\n"
