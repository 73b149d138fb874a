"""Reads a corrections file, a Penn Treebank file or a TextTree file as corrections."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from rhframe.base.errors import InputError, suggestion
from rhframe.base.files import read_text
from rhframe.corrections.correction import Correction
from rhframe.corrections.spelling import sentence_key
from rhframe.trees.texttrees import SUFFIX, is_texttree, parse_texttrees
from rhframe.trees.treebank import SUFFIXES, numbered_lines, numbered_trees, treebank_files

VERSION = 1
HEADER = f"# rh corrections {VERSION}"

_HEADER = re.compile(r"^[\ufeff \t]*#[ \t]*rh[ \t]+corrections\b[ \t]*(\S*)", re.MULTILINE)
_STATEMENT = re.compile(r"([\w-]+)(?:\s+([^\s\[]+?))?\s*:\s*((?!:).*)")
_ON_WORDS = {
    "tag": Correction.tag,
    "phrase": Correction.phrase,
    "no-phrase": Correction.no_phrase,
    "function": Correction.function,
}


def read_corrections(path: str | Path) -> list[Correction]:
    """The corrections in a file of any of the three kinds, or in a folder of such files."""
    files = treebank_files(Path(path), (".corrections", SUFFIX, *SUFFIXES))
    return [found for file in files for found in parse_corrections(_text(file), str(file))]


def _text(file: Path) -> str:
    try:
        return read_text(file)
    except InputError as error:
        if "--encoding" not in str(error):
            raise
        raise InputError(f"{error} That option does not reach corrections: save them as UTF-8.") from None


def parse_corrections(text: str, source: str = "<text>") -> list[Correction]:
    """The corrections in the text of such a file. `source` names it in messages."""
    if _HEADER.search(text):
        return list(_statements(text, source))
    for number, line in numbered_lines(text):
        if line.startswith(tuple(_ON_WORDS)) and _STATEMENT.match(line) and "[" in line:
            raise InputError(f"{source}:{number}: the header is missing. Start the file with '{HEADER}'.")
    if is_texttree(text):
        found = [
            Correction.texttree(tree, place=f"{source}:{tree.line}") for tree in parse_texttrees(text, source)
        ]
    else:
        trees = numbered_trees(text, source)
        found = [Correction.tree(tree, place=f"{source}:{line}") for line, tree in trees if tree.leaves()]
    if not found:
        raise InputError(f"{source}: there are no trees here. A corrections file starts with '{HEADER}'.")
    return _first_of_each(found)


def _first_of_each(corrections: list[Correction]) -> list[Correction]:
    """A corpus repeats sentences, not always with one tree, and should not be refused for that."""
    kept: dict[str, Correction] = {}
    for later in corrections:
        key = sentence_key([later.sentence])
        first = kept.setdefault(key, later)
        if (first.spans, first.tags) != (later.spans, later.tags):
            warning = f"{later.place} contradicts {first.place}, which holds. Remove one of the two trees."
            kept[key] = replace(first, warning=warning)
    return list(kept.values())


def _statements(text: str, source: str) -> Iterator[Correction]:
    sentence = ""
    for number, line in _logical_lines(text, source):
        place = f"{source}:{number}"
        statement = _STATEMENT.fullmatch(line)
        if line.startswith("="):
            sentence = line[1:].strip()
        elif statement is None:
            raise InputError(
                f"{place}: cannot read this line. Write '= The sentence.', or a correction such as "
                "'phrase NP: [some words]', 'no-phrase: [some words]', 'tag NN: [word]' or 'tree: (S ...)'."
            )
        elif statement[1] == "tree":
            yield _tree(statement[3], sentence, source, number)
        elif statement[1] not in _ON_WORDS:
            hint = suggestion(statement[1], [*_ON_WORDS, "tree"]) or f" Use {', '.join(_ON_WORDS)} or tree."
            raise InputError(f"{place}: there is no correction '{statement[1][:40]}'.{hint}")
        elif not sentence:
            raise InputError(f"{place}: this needs its sentence above it, on a line that starts with '='.")
        else:
            yield _ON_WORDS[statement[1]](sentence, statement[3], statement[2] or "", place=place)


def _tree(brackets: str, sentence: str, source: str, line: int) -> Correction:
    place = f"{source}:{line}"
    # The empty lines in front make the tree reader's messages count as the file does.
    trees = [tree for _, tree in numbered_trees("\n" * (line - 1) + brackets, source)]
    correction = Correction.tree(trees[0] if len(trees) == 1 else "", place=place)
    if sentence_key([sentence]) != sentence_key([correction.sentence]):
        raise InputError(
            f"{place}: the tree's words are not those of the '=' line above it. Make them agree."
        )
    return correction


def _logical_lines(text: str, source: str) -> list[tuple[int, str]]:
    """Lines without comments. One that starts with a round bracket continues the tree before it."""
    lines: list[tuple[int, str]] = []
    for number, line in numbered_lines(text):
        line = line.strip()
        header = _HEADER.match(line)
        if header and header[1] != str(VERSION):
            raise InputError(
                f"{source}:{number}: corrections version {header[1][:20] or 'missing'}, "
                f"but rh reads version {VERSION}. Upgrade rh."
            )
        if line.startswith(("(", ")")) and lines and lines[-1][1].startswith("tree"):
            lines[-1] = (lines[-1][0], f"{lines[-1][1]} {line}")
        elif line and not line.startswith("#"):
            lines.append((number, line))
    return lines
