"""Trees on a `Doc`, under the attribute names that benepar uses.

They are kept as plain data in `Doc.user_data`, which spaCy saves and sends between processes.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from spacy.tokens import Doc, Span, Token

from rhframe.errors import InputError
from rhframe.results import Sentence
from rhframe.trees.escapes import escape

if TYPE_CHECKING:
    from rhframe.trees.treebank import Tree

FORMAT = 1
_KEY = "rhframe"
# Each constituent, under "start:end", has its labels, its children's and parent's bounds, and a word's tag.
_Table = dict[str, dict[str, Any]]


class NonConstituentException(InputError):
    """The span is not a phrase or word of the tree."""


def store(doc: Doc, parses: Iterable[tuple[Span, Sentence]]) -> None:
    """Keep each sentence's tree in the document."""
    from rhframe.trees.treebank import penn_tree

    table: _Table = {}
    for span, sentence in parses:
        top = penn_tree(sentence.tree, sentence.tokens)
        places = (token.i for token in span if not token.is_space)
        _add(top.children[0] if len(top.children) == 1 else top, places, table)
    doc.user_data[_KEY] = {"format": FORMAT, "constituents": table}


def _add(tree: Tree, places: Iterator[int], table: _Table) -> tuple[int, int]:
    chain = []
    while len(tree.children) == 1:
        chain.append(tree.label)
        tree = tree.children[0]
    parts = [_add(child, places, table) for child in tree.children]
    if parts:
        bounds, tag = (parts[0][0], parts[-1][1]), ""
        chain.append(tree.label)
    else:
        place = next(places)
        bounds, tag = (place, place + 1), tree.label
    table[_name(*bounds)] = {"labels": chain, "tag": tag, "children": parts, "parent": None}
    for part in parts:
        table[_name(*part)]["parent"] = bounds
    return bounds


def _name(start: int, end: int) -> str:
    return f"{start}:{end}"


def _entry(span: Span) -> dict[str, Any]:
    """White space is in no tree: it is ignored at a span's edges, and by itself it has nothing."""
    stored = span.doc.user_data.get(_KEY)
    if stored is None:
        raise InputError('This document has not been parsed. Add the component: nlp.add_pipe("rh").')
    if stored["format"] > FORMAT:
        raise InputError(f"This document's trees have format {stored['format']}. Upgrade rhframe-spacy.")
    places = [token.i for token in span if not token.is_space]
    if not places:
        return {"labels": (), "tag": "", "children": (), "parent": None}
    entry: dict[str, Any] | None = stored["constituents"].get(_name(places[0], places[-1] + 1))
    if entry is None:
        raise NonConstituentException(
            f"'{span.text}' is not a constituent. Start from a sentence's children."
        )
    return entry


def labels(span: Span) -> tuple[str, ...]:
    """The Penn labels over exactly this span, outermost first."""
    return tuple(_entry(span)["labels"])


def children(span: Span) -> Iterator[Span]:
    """The phrases and words directly under the span."""
    return (span.doc[start:end] for start, end in _entry(span)["children"])


def parent(span: Span) -> Span | None:
    """The next larger constituent, or None for a sentence."""
    bounds = _entry(span)["parent"]
    return span.doc[bounds[0] : bounds[1]] if bounds else None


def constituents(span: Span) -> Iterator[Span]:
    """The span and all under it, each before its children."""
    yield span
    for child in children(span):
        yield from constituents(child)


def parse_string(span: Span) -> str:
    """The span's tree in Penn brackets."""
    entry = _entry(span)
    if entry["tag"]:
        text = f"({escape(entry['tag'])} {escape(span.text.strip())})"
    else:
        text = " ".join(map(parse_string, children(span)))
    for label in reversed(entry["labels"]):
        text = f"({label} {text})"
    return text


def _of_token(getter: Callable[[Span], object], token: Token) -> object:
    return getter(token.doc[token.i : token.i + 1])


def install_extensions() -> None:
    """Define the attributes. The component does so; call it to read stored documents without one."""
    for getter in (labels, parse_string, constituents, parent, children):
        Span.set_extension(getter.__name__, getter=getter, force=True)
    for getter in (labels, parse_string, parent):
        Token.set_extension(getter.__name__, getter=partial(_of_token, getter), force=True)
