"""The tokens of CoNLL-U and Penn Treebank files, a sentence at a time. Their tags and trees are not used."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from rhframe.base.errors import InputError
from rhframe.base.limits import PARSE_NESTING
from rhframe.readers.lines import lines_of
from rhframe.text.passages import PAUSE, Passage
from rhframe.trees.treebank import Tree, parse_trees

_COLUMNS = 10
_WORD_ID = re.compile(r"\d{1,6}")
_OTHER_ID = re.compile(r"(\d{1,6})([-.])(\d{1,6})")
_COMMENT = re.compile(r"#([^=]*)=(.*)")
_LINE_NUMBER = re.compile(r"^:\d+: ")


def read_conllu(blocks: Iterable[str], source: str, keep: Sequence[str]) -> Iterator[Passage]:
    """A passage for each sentence. `keep` names comments, such as sent_id."""
    lines: list[str] = []
    number = count = 0
    for line in lines_of(_ended(blocks), source):
        if not line:
            yield PAUSE
            continue
        number += 1
        if line := line.strip("\r\n\ufeff\x1a ") if line.strip() else "":
            lines.append(line)
            continue
        if any(not held.startswith("#") for held in lines):
            count += 1
            yield _conllu_sentence(lines, Passage("", 0, number - len(lines), source), count, keep)
        lines = []


def _conllu_sentence(lines: list[str], place: Passage, count: int, keep: Sequence[str]) -> Passage:
    words: list[str] = []
    spaces: list[bool] = []
    comments: dict[str, str] = {}
    # The last word of a token of several words, and whether a space follows that token.
    last, spaced = 0, True
    for index, line in enumerate(lines):
        columns = [column.strip(" ") for column in line.split("\t")]
        if line.startswith("#"):
            if comment := _COMMENT.match(line):
                comments[comment[1].strip()] = comment[2].strip()
        elif len(columns) >= _COLUMNS and (other := _OTHER_ID.fullmatch(columns[0])):
            if other[2] == "-":
                last, spaced = int(other[3]), "SpaceAfter=No" not in columns[9]
        elif len(columns) >= _COLUMNS and _WORD_ID.fullmatch(columns[0]) and columns[1].strip():
            words.append(columns[1])
            if int(columns[0]) != len(words):
                fault = (
                    f"the ID is {columns[0]} where {len(words)} is due. Put a blank line between sentences."
                )
                return place._replace(line=place.line + index, fault=fault)
            spaces.append(
                "SpaceAfter=No" not in columns[9] if len(words) > last else len(words) == last and spaced
            )
        else:
            fault = f"this is no line of CoNLL-U. Give it {_COLUMNS} columns with tabs between, and a word."
            return place._replace(line=place.line + index, fault=fault)
    return _sentence(words, spaces, place, count)._replace(
        fields={key: comments.get(key) for key in keep} or None
    )


def read_penn(blocks: Iterable[str], source: str) -> Iterator[Passage]:
    """A passage for each tree."""
    count = 0
    for found in penn_trees(blocks, source):
        if found is None:
            yield PAUSE
            continue
        count += 1
        place, tree = Passage("", 0, found[0], source), found[1]
        if isinstance(tree, str):
            yield place._replace(fault=tree)
        else:
            words = tree.words()
            yield _sentence(words, [True] * len(words), place, count)


def penn_trees(blocks: Iterable[str], source: str) -> Iterator[tuple[int, Tree | str] | None]:
    """Each tree or fault with its line, and None at a pause. Reading goes on after an unclosed tree."""
    lines: list[str] = []
    number = depth = 0
    indented = False

    def sentences(first: int) -> Iterator[tuple[int, Tree | str]]:
        try:
            for tree in parse_trees("".join(lines), "", PARSE_NESTING):
                yield first, tree
        except InputError as error:
            yield first, _LINE_NUMBER.sub("", str(error))
        lines.clear()

    for line in lines_of(blocks, source):
        if not line:
            yield None
            continue
        number += 1
        # Where the indents were stripped, only an outer bracket tells that a new tree begins.
        if depth > 0 and re.match(r"\(" if indented else r"\((?:ROOT|TOP)?\s*\(|\((?:ROOT|TOP)\s", line):
            yield from sentences(number - len(lines))
            depth = 0
        if depth > 0 or line.lstrip("\ufeff \t").startswith("("):
            indented = indented or (depth > 0 and line[0] in " \t" and bool(line.strip()))
            depth += line.count("(") - line.count(")")
        lines.append(line)
        if depth <= 0:
            yield from sentences(number - len(lines) + 1)
            depth = 0
    yield from sentences(number - len(lines) + 1)


def _sentence(words: list[str], spaces: list[bool], place: Passage, count: int) -> Passage:
    spans, parts, at = [], [], 0
    for word, space in zip(words, spaces, strict=True):
        spans.append((at, at + len(word)))
        parts.append(word + " " * space)
        at += len(parts[-1])
    return place._replace(text="".join(parts)[: spans[-1][1] if spans else 0], spans=tuple(spans), row=count)


def _ended(blocks: Iterable[str]) -> Iterator[str]:
    yield from blocks
    yield "\n\n"
