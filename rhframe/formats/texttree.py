"""TextTrees: a sentence's words in indented lines, quick to read and to edit."""

from __future__ import annotations

import re
from collections.abc import Sequence

from rhframe.formats.captions import printable, readings
from rhframe.plugins.registry import scheme_of
from rhframe.trees.results import Sentence
from rhframe.trees.texttrees import (
    COMMENT,
    ESCAPE,
    GROUP,
    INDENT,
    LOOSE,
    SENTENCE,
    VERSION,
    is_mark,
    texttree_brackets,
)
from rhframe.trees.treebank import Bracket, penn_tree

_OPENING_QUOTES = frozenset({"``", "`", "“", "‘", "„", "«"})


def header() -> str:
    """The version, and all that an editor of the file needs to know."""
    return (
        f"# rh texttree {VERSION}\n"
        "# A line is a phrase, together with the lines indented under it (four spaces a level).\n"
        "# Split, join and indent lines to correct a parse. Leave the words and the = lines as they are.\n"
        "# + is a phrase with no words of its own. Words after ~ belong to the phrase around them.\n\n"
    )


def write(sentence: Sentence) -> str:
    """The sentence's words and its lines. Other readings follow as comments, so the file has one answer."""
    words = [written(token.text) for token in sentence.tokens]
    out = [" ".join([SENTENCE, *words])]
    seen: dict[tuple[Bracket, ...], int] = {}
    for number, (tree, notes) in enumerate(readings(sentence), 1):
        brackets = texttree_brackets(penn_tree(tree, sentence.tokens), scheme_of(sentence.grammar))
        first = seen.setdefault(tuple(brackets), number)
        if first != number:
            out.append(f"{COMMENT} {notes}: the same lines as reading {first}")
            continue
        if sentence.alternatives or not sentence.complete:
            out.append(f"{COMMENT} {notes}")
        out += [line if number == 1 else f"{COMMENT} {line}" for line in lines(words, brackets)]
    return "\n".join(out) + "\n\n"


def written(word: str) -> str:
    """A token as a TextTree has it: one item, with `_` for white space."""
    return word if word.isalnum() else printable(re.sub(r"\s", "_", word)) or "_"


def lines(words: Sequence[str], brackets: Sequence[Bracket]) -> list[str]:
    """The lines for brackets that nest and are sorted outermost first."""
    rows: list[_Row] = []
    ends: list[int] = []
    position = 0
    # The words after the last bracket are placed like those before any other.
    for _, start, end in [*brackets, ("", len(words), len(words))]:
        while ends and ends[-1] <= start:
            _place(words[position : ends[-1]], len(ends), rows)
            position = ends.pop()
        between = list(words[position:start])
        leading: list[str] = []
        if start < end:
            while between and (between[-1] in _OPENING_QUOTES or (not rows and is_mark(between[-1]))):
                leading.insert(0, between.pop())
        _place(between, len(ends), rows)
        if start < end:
            if rows and rows[-1].depth < len(ends) and all(map(is_mark, rows[-1].words)):
                leading, rows[-1].words = rows[-1].words + leading, []
            rows.append(_Row(len(ends), leading, loose=False))
            ends.append(end)
            position = start
    return [row.text() for row in rows]


class _Row:
    def __init__(self, depth: int, words: list[str], *, loose: bool) -> None:
        self.depth = depth
        self.words = words
        self.loose = loose

    def text(self) -> str:
        words = " ".join(self.words)
        if self.loose:
            words = f"{LOOSE} {words}"
        elif words.startswith((COMMENT, SENTENCE, GROUP, LOOSE, ESCAPE)):
            words = ESCAPE + words
        return INDENT * self.depth + (words or GROUP)


def _place(words: Sequence[str], depth: int, rows: list[_Row]) -> None:
    """Add words that belong directly to a phrase whose parts are at `depth`."""
    if rows and rows[-1].depth < depth:
        rows[-1].words += words
        return
    # Punctuation is in no bracket's span, so it can end the line before.
    marks = 0
    while rows and marks < len(words) and is_mark(words[marks]):
        rows[-1].words.append(words[marks])
        marks += 1
    if marks < len(words):
        rows.append(_Row(depth, list(words[marks:]), loose=True))
