"""The brackets of TextTrees: in a tree, and in a file written by `--format texttree` and then edited."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from unicodedata import normalize

from rhframe.base.errors import InputError
from rhframe.base.limits import PARSE_NESTING
from rhframe.trees.brackets import scored_brackets, trimmed
from rhframe.trees.scheme import AnnotationScheme
from rhframe.trees.treebank import Bracket, Tree, numbered_lines

VERSION = 1
SUFFIX = ".texttree"
INDENT = "    "
# What a line can start with. A word that would pass for one of these gets ESCAPE in front.
COMMENT, SENTENCE, GROUP, LOOSE, ESCAPE = "#", "=", "+", "~", "\\"
_MARK = re.compile(r"""[,.:;!?…`'"“”‘’„«»—–-]+""")
_HEADER = re.compile(r"\s*#\s*rh\s+texttree\s+(\S+)")
_START = re.compile(r"^[\ufeff \t]*#[ \t]*rh[ \t]+texttree\b", re.MULTILINE)


@dataclass
class TextTree:
    """A sentence's tokens and its unlabelled brackets, outermost first. `line` is that of its `=`."""

    tokens: list[str]
    line: int
    brackets: list[Bracket] = field(default_factory=list)


def is_mark(word: str) -> bool:
    """Whether a token is punctuation. A TextTree has no tags, so this goes by the characters."""
    return _MARK.fullmatch(word) is not None


def texttree_brackets(tree: Tree, scheme: AnnotationScheme) -> list[Bracket]:
    """The unlabelled brackets of a tree's TextTree, outermost first. None starts or ends on punctuation."""
    if scheme.texttree is not None:
        return scheme.texttree(tree)
    skipped = [leaf.label in scheme.punctuation or is_mark(leaf.word or "") for leaf in tree.leaves()]
    return list(dict.fromkeys(("", start, end) for _, start, end in scored_brackets(tree, scheme, skipped)))


def is_texttree(text: str) -> bool:
    """Whether a text has a TextTree header, or starts as a TextTree that has lost it."""
    return _START.search(text) is not None or text.lstrip().startswith(SENTENCE + " ")


def parse_texttrees(text: str, source: str = "<text>") -> list[TextTree]:
    """The sentences of a TextTree file. `source` names it in errors."""
    trees = []
    reader: _Reader | None = None
    versioned = False
    for number, line in numbered_lines(text):
        items = line.split()
        if header := _HEADER.match(line):
            _check_version(header[1], f"{source}:{number}")
            versioned = True
        elif not items or items[0].startswith(COMMENT):
            continue
        elif not versioned:
            raise InputError(
                f"{source}:{number}: the header is missing. Start with '# rh texttree {VERSION}'."
            )
        elif items[0] == SENTENCE:
            if reader is not None:
                trees.append(reader.finish())
            reader = _Reader(items[1:], source, number)
        elif reader is None:
            raise InputError(
                f"{source}:{number}: a sentence starts with a line of '=' and its words. Restore it."
            )
        else:
            reader.add(line, items, number)
    return trees if reader is None else [*trees, reader.finish()]


def _check_version(version: str, place: str) -> None:
    if version != str(VERSION):
        raise InputError(
            f"{place}: TextTree version {version[:20]}, but rh reads version {VERSION}. Upgrade rh."
        )


class _Reader:
    """Takes the lines of one sentence."""

    def __init__(self, tokens: list[str], source: str, line: int) -> None:
        self.tree = TextTree(tokens, line)
        self.source = source
        self.last_line = line
        self.position = 0
        # The first token and the line of each phrase that is still open.
        self.open: list[tuple[int, int]] = []

    def add(self, line: str, items: list[str], number: int) -> None:
        self.last_line = number
        self._close(self._depth(line))
        if items[0] != LOOSE:
            self.open.append((self.position, number))
        if items[0] in (LOOSE, GROUP):
            items = items[1:]
        else:
            items[0] = items[0].removeprefix(ESCAPE)
        tokens = self.tree.tokens
        for word in items:
            if self.position == len(tokens):
                raise self._changed(f"{word[:40]!r} comes after the last word")
            # An editor may compose an accent that the text had as a separate character.
            if normalize("NFC", word) != normalize("NFC", tokens[self.position]):
                raise self._changed(f"{word[:40]!r} stands in place of {tokens[self.position][:40]!r}")
            self.position += 1

    def finish(self) -> TextTree:
        tree = self.tree
        if self.position < len(tree.tokens):
            raise self._changed(f"the lines end before {tree.tokens[self.position][:40]!r}")
        self._close(0)
        brackets = set(trimmed(tree.brackets, [is_mark(token) for token in tree.tokens]))
        tree.brackets = sorted(brackets, key=lambda bracket: (bracket[1], -bracket[2]))
        return tree

    def _depth(self, line: str) -> int:
        width = len(line[: len(line) - len(line.lstrip())].expandtabs(len(INDENT)))
        depth, rest = divmod(width, len(INDENT))
        if rest:
            raise self._error(
                f"bad indent of {width} spaces. Use {len(INDENT)} spaces, or a tab, for each level."
            )
        if depth > len(self.open):
            most = len(self.open) * len(INDENT)
            raise self._error(
                f"bad indent: no phrase is open one level above. Indent by at most {most} spaces."
            )
        if depth >= PARSE_NESTING:
            raise self._error(f"bad indent: more than {PARSE_NESTING} levels. Split the sentence.")
        return depth

    def _close(self, depth: int) -> None:
        while len(self.open) > depth:
            start, line = self.open.pop()
            if start == self.position:
                raise InputError(f"{self.source}:{line}: nothing is indented under this '+'. Remove it.")
            self.tree.brackets.append(("", start, self.position))

    def _changed(self, cause: str) -> InputError:
        return self._error(
            f"{cause} of the sentence on line {self.tree.line}. Keep its words, in their order."
        )

    def _error(self, message: str) -> InputError:
        return InputError(f"{self.source}:{self.last_line}: {message}")
