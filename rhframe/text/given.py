"""Sentences whose tokens, and perhaps tags, the caller has chosen. Both are kept exactly."""

from __future__ import annotations

import re
from collections.abc import Sequence

from rhframe.base.errors import InputError
from rhframe.text.segment import Segment
from rhframe.trees.results import Token

# Only spaces and tabs separate: a no-break space inside a token is part of it.
_FIELD = re.compile(r"[^ \t\f\v]+")


def from_line(line: str, *, tagged: bool) -> Segment:
    """A line of `word` or `word/TAG` fields. Offsets count in the line, and leave out the tags."""
    tokens = []
    for field in _FIELD.finditer(line):
        word, tag = field[0], ""
        if word.isspace():
            continue
        if tagged:
            word, _, tag = word.rpartition("/")
            if not word or not tag.strip():
                raise InputError(f"{field[0][:40]!r} is not word/TAG. Tag it, or use --input tokens.")
        tokens.append(Token(word, field.start(), field.start() + len(word), tag.strip()))
    start, end = tokens[0].start, tokens[-1].end
    return Segment(line[start:end], start, end, tokens)


def from_tokens(words: Sequence[str], tags: Sequence[str] | None = None) -> Segment:
    """The sentence's text is the words, joined by single spaces. An empty tag is left to the tagger."""
    if isinstance(words, str) or not words:
        raise InputError("A sentence's tokens must be a list of at least one string. For text, use parse().")
    if tags is not None and len(tags) != len(words):
        raise InputError(f"There are {len(words)} tokens but {len(tags)} tags. Give one tag for each token.")
    tokens, start = [], 0
    for index, word in enumerate(words):
        tag = tags[index] if tags is not None else ""
        if not (isinstance(word, str) and word and isinstance(tag, str)):
            raise InputError(f"Token {index} is {word!r} with tag {tag!r}. Give strings, and no empty token.")
        tokens.append(Token(word, start, start + len(word), tag))
        start += len(word) + 1
    return Segment(" ".join(words), 0, start - 1, tokens)
