"""Reading Penn Treebank files."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

_ESCAPES = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}


@dataclass(slots=True)
class Tree:
    """A bracket as the file has it, with function tags and traces. A leaf has a tag as its label, and a word."""

    label: str = ""
    children: list[Tree] = field(default_factory=list)
    word: str | None = None

    @property
    def category(self) -> str:
        """The label without function tags and indices."""
        return self.label if self.word is not None else re.split(r"[-=]", self.label)[0]

    def leaves(self) -> list[Tree]:
        """The leaves that are not traces."""
        if self.word is not None:
            return [] if self.label == "-NONE-" else [self]
        return [leaf for child in self.children for leaf in child.leaves()]

    def words(self) -> list[str]:
        """The words as a person would type them."""
        words = (leaf.word or "" for leaf in self.leaves())
        return [re.sub(r"\s", "_", _ESCAPES.get(w, w).replace("\\/", "/").replace("\\*", "*")) for w in words]


def parse_trees(text: str) -> Iterator[Tree]:
    """The trees in a text."""
    stack: list[Tree] = []
    for token in re.findall(r"[()]|[^() \t\r\n]+", text):
        if token == "(":
            stack.append(Tree())
        elif token == ")":
            tree = stack.pop()
            if stack:
                stack[-1].children.append(tree)
            else:
                yield tree
        elif stack[-1].label or stack[-1].children:
            stack[-1].word = token
        else:
            stack[-1].label = token


def read_treebank(path: Path) -> list[Tree]:
    """The trees in a file."""
    return list(parse_trees(path.read_text(encoding="utf-8")))
