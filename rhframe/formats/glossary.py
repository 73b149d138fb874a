"""What a grammar's labels mean, from the file `labels.toml` of its base pack."""

from __future__ import annotations

import tomllib
from functools import cache
from html import escape

from rhframe.base.errors import GrammarError
from rhframe.base.files import read_text
from rhframe.plugins.registry import registry

# The file's tables, with their headings in the key.
KINDS = {
    "categories": "Categories",
    "functions": "Functions",
    "penn": "Penn phrases",
    "tags": "Tags",
    "relations": "Dependencies",
}

Glossary = dict[str, dict[str, str]]


@cache
def glossary_of(grammar: str) -> Glossary:
    """For each kind of label, the meanings. A grammar need give none."""
    base = registry().grammar(grammar).base_pack
    path = registry().pack(base).folder / "labels.toml" if base else None
    try:
        tables = tomllib.loads(read_text(path)) if path and path.exists() else {}
        return {kind: {name: str(text) for name, text in tables.get(kind, {}).items()} for kind in KINDS}
    except (ValueError, AttributeError) as error:
        raise GrammarError(f'{path}: write tables of lines such as NP = "a noun phrase" ({error}).') from None


def meaning(glossary: Glossary, kind: str, label: str) -> str:
    """The meaning, or "". A phrase inside a chunk has a Penn label, and a subtype is a kind of its type."""
    known = glossary[kind]
    if kind == "categories" and label not in known:
        known = glossary["penn"]
    return known.get(label) or (known.get(label.partition(":")[0], "") if kind == "relations" else "")


def key(grammar: str) -> str:
    """The whole glossary as HTML."""
    parts = []
    for kind, meanings in glossary_of(grammar).items():
        rows = (
            f"<div><dt>{escape(name)}</dt><dd>{escape(text)}</dd></div>" for name, text in meanings.items()
        )
        parts += [f"<h3>{KINDS[kind]}</h3><dl>", *rows, "</dl>"] if meanings else []
    return "".join(parts)
