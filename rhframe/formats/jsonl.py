"""JSON, one object a sentence and a line each. `stored` reads it back."""

from __future__ import annotations

from json import dumps
from json.encoder import encode_basestring_ascii
from typing import Final

from rhframe.trees.results import Link, Node, Sentence, Token

VERSION: Final = 1

_CACHE_SIZE: Final = 4096
_NUMBERS: Final = [str(number) for number in range(512)]
_names: Final[dict[str, str]] = {}


def write(sentence: Sentence, features: bool = False) -> str:
    """The sentence's line. It is pure ASCII, so that no character of the text can pass for a line end."""
    # The text is put together directly: building dictionaries for `json.dumps` takes several times as long.
    tokens = ", ".join(
        [
            f'{{"text": {_quoted(token.text)}, "start": {token.start}, "end": {token.end}, '
            f'"tag": {_name(token.tag)}, "lemma": {_quoted(token.lemma)}'
            f"{_extras(token, features) if features or token.sense else ''}}}"
            for token in sentence.tokens
        ]
    )
    parts = [
        f'{{"version": {VERSION}, "text": {_quoted(sentence.text)}, "start": {sentence.start}, '
        f'"end": {sentence.end}, "complete": {_truth(sentence.complete)}, "score": {sentence.score}, '
        f'"ties": {sentence.ties}, "tokens": [{tokens}], "tree": '
    ]
    _add_tree(sentence.tree, parts)
    if sentence.links:
        parts.append(f', "links": [{", ".join([_link(link) for link in sentence.links])}]')
    if sentence.grammar:
        parts.append(f', "grammar": {_name(sentence.grammar)}')
    if sentence.source:
        parts.append(f', "source": {_quoted(sentence.source)}')
    if sentence.row is not None:
        parts.append(f', "row": {sentence.row}')
    if sentence.fields:
        parts.append(f', "fields": {dumps(sentence.fields, default=str)}')
    if sentence.warnings:
        parts.append(f', "warnings": [{", ".join([_quoted(warning) for warning in sentence.warnings])}]')
    if sentence.alternatives:
        lead = ', "alternatives": ['
        for reading in sentence.alternatives:
            tags = ", ".join([_name(tag) for tag in reading.tags])
            parts.append(f'{lead}{{"score": {reading.score}, "tags": [{tags}], "tree": ')
            _add_tree(reading.tree, parts)
            parts.append("}")
            lead = ", "
        parts.append("]")
    parts.append("}\n")
    return "".join(parts)


def _extras(token: Token, features: bool) -> str:
    extras = f', "sense": {_name(token.sense)}' if token.sense else ""
    if features:
        extras += f', "features": [{", ".join([_name(name) for name in sorted(token.features)])}]'
    return extras


def _link(link: Link) -> str:
    return (
        f'{{"kind": {_name(link.kind)}, "fun": {_name(link.fun)}, "head": {_number(link.head)}, '
        f'"word": {_number(link.word)}, "start": {_number(link.start)}, "end": {_number(link.end)}}}'
    )


def _add_tree(tree: Node, parts: list[str]) -> None:
    # None closes a phrase. There is no recursion, because trees can be deep.
    pending: list[Node | None] = [tree]
    lead = ""
    while pending:
        node = pending.pop()
        if node is None:
            parts.append("]}")
            continue
        extras = ""
        if node.penn:
            extras = f', "penn": [{", ".join([_name(label) for label in node.penn])}]'
        if node.rule:
            extras += f', "rule": {_name(node.rule)}'
        parts.append(
            f'{lead}{{"cat": {_name(node.cat)}, "fun": {_name(node.fun)}, "head": {_truth(node.head)}, '
            f'"score": {_number(node.score)}, "start": {_number(node.start)}, "end": {_number(node.end)}'
            f'{extras}, "children": ['
        )
        lead = "" if node.children else ", "
        pending.append(None)
        for child in reversed(node.children):
            pending.append(child)


def _quoted(text: str) -> str:
    return encode_basestring_ascii(text)


def _name(name: str) -> str:
    quoted = _names.get(name)
    if quoted is None:
        quoted = _quoted(name)
        if len(_names) < _CACHE_SIZE:
            _names[name] = quoted
    return quoted


def _number(number: int) -> str:
    return _NUMBERS[number] if 0 <= number < len(_NUMBERS) else str(number)


def _truth(value: bool) -> str:
    return "true" if value else "false"
