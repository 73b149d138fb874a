"""Trees on a `Doc`, under the attribute names that benepar uses.

If tokens were merged or split after the parse, the constituents are those that still lie over whole tokens,
and the tokens themselves. White space is in no tree: it is ignored at a span's edges.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from spacy.tokens import Span, Token

from rhframe.errors import InputError
from rhframe.trees.escapes import escape, leaf
from rhframe_spacy.storage import Constituent, tree_at


class NonConstituentException(InputError):
    """The span is not a phrase or word of the tree."""


def _located(span: Span) -> tuple[Constituent, list[Constituent]]:
    """The span's constituent, and the tree that it is in."""
    words = [token for token in span if not token.is_space]
    if not words:
        return Constituent(span.start_char, span.start_char, (), "", ""), []
    start, end = words[0].idx, words[-1].idx + len(words[-1])
    tree = tree_at(span.doc, start + len(words[0]) - len(words[0].text.lstrip()))
    for constituent in tree:
        if constituent.start == start and constituent.end == end:
            return constituent, tree
    if len(words) > 1:
        raise NonConstituentException(
            f"'{span.text}' is not a constituent. Start from a sentence's children."
        )
    return Constituent(start, end, (), words[0].tag_ or "X", words[0].text), tree


def _span(of: Span, constituent: Constituent) -> Span | None:
    inside = constituent.start >= 0
    return of.doc.char_span(constituent.start, constituent.end) if inside else None


def labels(span: Span) -> tuple[str, ...]:
    """The Penn labels over exactly this span, outermost first."""
    return tuple(_located(span)[0].labels)


def children(span: Span) -> Iterator[Span]:
    """The phrases and words directly under the span."""
    own, tree = _located(span)
    words = [token.i for token in span if not token.is_space]
    phrases: dict[int, Span] = {}
    done = own.start
    for other in tree:
        if (
            other is not own
            and done <= other.start
            and other.end <= own.end
            and (below := _span(span, other))
        ):
            phrases[below.start], done = below, other.end
    found: list[Span] = []
    for word in words if len(words) > 1 else ():
        if not found or word >= found[-1].end:
            found.append(phrases.get(word) or span.doc[word : word + 1])
    return iter(found)


def parent(span: Span) -> Span | None:
    """The next larger constituent, or None for a sentence."""
    own, tree = _located(span)
    for other in reversed(tree):
        if (
            other is not own
            and other.start <= own.start
            and own.end <= other.end
            and (above := _span(span, other))
        ):
            return above
    return None


def constituents(span: Span) -> Iterator[Span]:
    """The span and all under it, each before its children."""
    pending = [span]
    while pending:
        yield pending[-1]
        pending += reversed(list(children(pending.pop())))


def parse_string(span: Span) -> str:
    """The span's tree in Penn brackets, with the words that were parsed."""
    own, tree = _located(span)
    below = [other for other in tree if own.start <= other.start and other.end <= own.end]
    parts: list[str] = []
    ends: list[int] = []
    for constituent in below if own in tree else [own]:
        parts += [f" ({label}" for label in constituent.labels]
        ends += [constituent.end] * len(constituent.labels)
        if constituent.tag:
            parts.append(f" ({escape(constituent.tag)} {leaf(constituent.word)})")
            while ends and ends[-1] == constituent.end:
                ends.pop()
                parts.append(")")
    return "".join(parts).lstrip()


def _of_token(getter: Callable[[Span], object], token: Token) -> object:
    return getter(token.doc[token.i : token.i + 1])


def install_extensions() -> None:
    """Define the attributes. The component does so; call it to read stored documents without one."""
    for getter in (labels, parse_string, constituents, parent, children):
        Span.set_extension(getter.__name__, getter=getter, force=True)
    for getter in (labels, parse_string, parent):
        Token.set_extension(getter.__name__, getter=partial(_of_token, getter), force=True)
