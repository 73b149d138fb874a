"""Reading a stored run, the output of `--format json`, back into sentences."""

from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import Any, TypeVar

from rhframe.base.errors import InputError
from rhframe.base.files import read_text
from rhframe.base.limits import SENTENCE_TOKENS
from rhframe.formats.jsonl import VERSION
from rhframe.trees.results import Link, Node, Reading, Sentence, Token
from rhframe.trees.treebank import numbered_lines

_T = TypeVar("_T")
_KINDS = {str: "a string", int: "a whole number", bool: "true or false", list: "a list", dict: "an object"}
_FIX = "Store a run with `rh parse --format json`."
# A sentence of the greatest length can nest several phrases for each of its words.
_MAX_DEPTH = 4 * SENTENCE_TOKENS


class _Malformed(Exception):
    """What is wrong with a line, before its place is known."""


def read_run(path: Path) -> list[Sentence]:
    """The sentences of a stored run."""
    return parse_run(read_text(path), str(path))


def is_run(text: str) -> bool:
    """Whether a text starts like a stored run."""
    return text.lstrip().startswith('{"')


def parse_run(text: str, source: str = "<text>") -> list[Sentence]:
    """The sentences in the text of a stored run. `source` names it in errors."""
    return [parse_sentence(line, f"{source}:{n}") for n, line in numbered_lines(text) if line.strip()]


def parse_sentence(line: str, place: str = "<text>") -> Sentence:
    """The sentence on one line of a stored run."""
    try:
        return _sentence(_decoded(line), place)
    except _Malformed as fault:
        raise InputError(f"{place}: {fault}. {_FIX}") from None


def _decoded(line: str) -> object:
    # Python's decoder recurses twice for each level of a tree, and its usual limit is too low for a deep one.
    limit = sys.getrecursionlimit()
    deep = line.count("[") > limit // 4
    if deep:
        sys.setrecursionlimit(limit + 2 * _MAX_DEPTH)
    try:
        return json.loads(line)
    except RecursionError:
        raise _Malformed("the line is nested too deeply") from None
    except ValueError as error:
        cause = (
            f"{error.msg}, column {error.colno}" if isinstance(error, json.JSONDecodeError) else str(error)
        )
        raise _Malformed(f"the line is not one JSON object ({cause})") from None
    finally:
        if deep:
            sys.setrecursionlimit(limit)


def _get(record: object, key: str, kind: type[_T], default: _T | None = None) -> _T:
    if not isinstance(record, dict):
        raise _Malformed(f'an object with "{key}" is expected')
    value = record.get(key, default)
    if type(value) is not kind:
        raise _Malformed(f'"{key}" must be {_KINDS[kind]}' if key in record else f'"{key}" is missing')
    return value


def _strings(record: object, key: str) -> list[str]:
    values: list[Any] = _get(record, key, list, [])
    if not all(isinstance(value, str) for value in values):
        raise _Malformed(f'"{key}" must be a list of strings')
    return values


def _span(record: object) -> tuple[int, int]:
    return _get(record, "start", int), _get(record, "end", int)


def _sentence(record: object, place: str) -> Sentence:
    version = _get(record, "version", int)
    if version != VERSION:
        raise InputError(
            f"{place}: this run has version {version}, and this rh reads version {VERSION}. Upgrade rh."
        )
    tokens = [_token(token) for token in _get(record, "tokens", list)]
    sentence = Sentence(_get(record, "text", str), *_span(record), tokens, _tree(record, len(tokens)))
    sentence.complete = _get(record, "complete", bool)
    sentence.score = _get(record, "score", int)
    sentence.ties = _get(record, "ties", int)
    sentence.grammar = _get(record, "grammar", str, "")
    sentence.source = _get(record, "source", str, "")
    if isinstance(record, dict) and "row" in record:
        sentence.row = _get(record, "row", int)
    sentence.fields = _get(record, "fields", dict, {})
    sentence.warnings = _strings(record, "warnings")
    sentence.links = [_link(link, len(tokens)) for link in _get(record, "links", list, [])]
    for other in _get(record, "alternatives", list, []):
        tree = _tree(other, len(tokens))
        sentence.alternatives.append(Reading(tree, _get(other, "score", int), _strings(other, "tags")))
    return sentence


def _token(record: object) -> Token:
    token = Token(
        _get(record, "text", str), *_span(record), _get(record, "tag", str), _get(record, "lemma", str)
    )
    token.features = frozenset(_strings(record, "features"))
    token.sense = _get(record, "sense", str, "")
    return token


def _link(record: object, count: int) -> Link:
    head, word = _get(record, "head", int), _get(record, "word", int)
    link = Link(_get(record, "kind", str), _get(record, "fun", str), head, word, *_span(record))
    if not (0 <= head < count and 0 <= link.start <= word < link.end <= count):
        raise _Malformed(f"a link points outside its phrase or the sentence's {count} tokens")
    return link


def _tree(owner: object, count: int) -> Node:
    top = _get(owner, "tree", dict)
    root = _node(top)
    if (root.start, root.end) != (0, count):
        raise _Malformed(f"the tree does not span the sentence's {count} tokens")
    pending = [(root, top)]
    while pending:
        node, record = pending.pop()
        position = node.start
        for item in _get(record, "children", list):
            child = _node(item)
            if child.start != position or child.end <= position:
                raise _Malformed(f"the children of {node.cat[:40]} do not cover its tokens in order")
            position = child.end
            node.children.append(child)
            pending.append((child, item))
        if node.end != (position if node.children or node is root else position + 1):
            raise _Malformed(f"the children of {node.cat[:40]} do not cover its tokens")
    return root


def _node(record: object) -> Node:
    node = Node(
        _get(record, "cat", str), _get(record, "fun", str), _get(record, "head", bool), *_span(record), []
    )
    node.score = _get(record, "score", int)
    node.penn = tuple(_strings(record, "penn"))
    node.rule = _get(record, "rule", str, "")
    return node
