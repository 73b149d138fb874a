"""Reading Penn Treebank files."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from rhframe.base.errors import InputError
from rhframe.base.files import files_under, read_text
from rhframe.base.limits import FILE_NESTING
from rhframe.trees.escapes import ESCAPES, unescape
from rhframe.trees.results import Node, Token

SUFFIXES = (".mrg", ".ptb", ".penn", ".parse", ".tree", ".trees")
TRACE = "-NONE-"
# A label, the first token, and the token after the last. Traces are not tokens.
Bracket = tuple[str, int, int]

# Only ASCII white space separates items: some treebanks have no-break spaces inside words.
_ITEM = re.compile(r"[()]|[^() \t\r\n\f\v]+")
# NLTK writes a bracket in a word with a backslash before it.
_ESCAPING_ITEM = re.compile(r"(?:\\[()]|[^() \t\r\n\f\v])+|[()]")
_LINE_END = re.compile(r"\r\n?|\n")
# Between trees: the LDC's copyright banner, the usual comment marks, SGML, and a DOS end-of-file mark.
_COMMENTS = ("*", "#", ";", "%", "//", "<", "\x1a")


@dataclass(slots=True)
class Tree:
    """A bracket as in the file, with function tags and traces. A leaf has a word, and a tag as label."""

    label: str = ""
    children: list[Tree] = field(default_factory=list)
    word: str | None = None

    @property
    def category(self) -> str:
        """The label without function tags and indices."""
        return self.label if self.word is not None else self.label.partition("-")[0].partition("=")[0]

    def leaves(self) -> list[Tree]:
        """The leaves that are not traces."""
        found = []
        pending = [self]
        while pending:
            tree = pending.pop()
            if tree.word is None:
                pending.extend(reversed(tree.children))
            elif tree.label != TRACE:
                found.append(tree)
        return found

    def words(self) -> list[str]:
        """The words as a person would type them."""
        return [unescape(leaf.word or "") for leaf in self.leaves()]


def penn_tree(root: Node, tokens: list[Token]) -> Tree:
    """A parse in Penn shape: the tree that the `ptb` format writes, but with its words unescaped."""
    top = Tree("ROOT")
    pending = [(root, top)]
    while pending:
        node, parent = pending.pop()
        for label in node.penn:
            if label != "ROOT":
                parent.children.append(Tree(label))
                parent = parent.children[-1]
        if node.children or node is root:
            pending.extend((child, parent) for child in reversed(node.children))
        else:
            parent.children.append(Tree(ESCAPES.get(node.cat, node.cat), word=tokens[node.start].text))
    return top


def parse_trees(text: str, source: str = "<text>", nesting: int = FILE_NESTING) -> Iterator[Tree]:
    """The trees in a text. `source` names it in errors."""
    return (tree for _, tree in numbered_trees(text, source, nesting))


def numbered_trees(text: str, source: str, nesting: int = FILE_NESTING) -> Iterator[tuple[int, Tree]]:
    """The trees in a text, each with the number of its first line."""
    stack: list[Tree] = []
    first = 0
    items = _ESCAPING_ITEM if _escapes_brackets(text) else _ITEM
    for number, line in numbered_lines(text):
        for item in items.findall(line):
            if item == "(":
                if not stack:
                    first = number
                elif stack[-1].word is not None:
                    raise _error(
                        source, number, f"the word {stack[-1].word[:40]!r} is followed by '(', not ')'"
                    )
                elif len(stack) >= nesting:
                    raise _unclosed(source, first, f"is nested more than {nesting} deep")
                stack.append(Tree())
            elif not stack:
                if item.startswith(_COMMENTS):
                    break
                raise _stray(source, number, item)
            elif item == ")":
                tree = stack.pop()
                if tree.label and tree.word is None and not tree.children and stack:
                    raise _error(source, number, f"({tree.label[:40]}) lacks a tag or a word")
                if stack:
                    stack[-1].children.append(tree)
                else:
                    yield first, tree
            elif stack[-1].children or stack[-1].word is not None:
                raise _error(source, number, f"the word {item[:40]!r} has no tag")
            elif stack[-1].label:
                stack[-1].word = item
            else:
                stack[-1].label = item
    if stack:
        raise _unclosed(source, first, "never ends")


def _escapes_brackets(text: str) -> bool:
    """Other files have a backslash as a word, right before its closing bracket. The balance tells which."""
    opening, closing = text.count("\\("), text.count("\\)")
    if not opening and not closing:
        return False
    excess = text.count("(") - text.count(")")
    return abs(excess - opening + closing) <= abs(excess)


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Lines as an editor counts them, without the byte-order marks that joining files leaves behind."""
    return enumerate((line.removeprefix("\ufeff") for line in _LINE_END.split(text)), 1)


def _error(source: str, line: int, cause: str) -> InputError:
    return InputError(
        f"{source}:{line}: {cause}. Write each word as (TAG word), and a bracket as -LRB- or -RRB-."
    )


def _unclosed(source: str, line: int, fault: str) -> InputError:
    return InputError(f"{source}:{line}: the tree that starts here {fault}. Look for a missing ')'.")


def _stray(source: str, line: int, item: str) -> InputError:
    if item == ")":
        return InputError(f"{source}:{line}: this ')' closes nothing. Remove it, or add the missing '('.")
    return InputError(
        f"{source}:{line}: {item[:40]!r} stands outside any tree. "
        "A Penn Treebank file holds bracketed trees, and comment lines that start with #."
    )


def treebank_files(path: Path, suffixes: tuple[str, ...] = SUFFIXES) -> list[Path]:
    """The file itself or, for a folder, the files at any depth in it that have one of the suffixes."""
    if not path.is_dir():
        return [path]
    files = [
        file for file in files_under(path) if Path(file.name.lower().removesuffix(".gz")).suffix in suffixes
    ]
    if not files:
        raise InputError(
            f"{path}: no file in this folder ends in {', '.join(suffixes)}. Name the files instead."
        )
    return files


def read_treebank(path: Path, encoding: str | None = None) -> list[Tree]:
    """The trees in a file, or in a folder of files."""
    return [
        tree for file in treebank_files(path) for tree in parse_trees(read_text(file, encoding), str(file))
    ]
