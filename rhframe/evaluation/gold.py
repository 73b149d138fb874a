"""Gold sentences, from Penn Treebank files and edited TextTrees alike."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from rhframe.base.errors import InputError
from rhframe.base.files import read_text
from rhframe.base.limits import PARSE_NESTING
from rhframe.plugins.registry import scheme_of
from rhframe.trees.brackets import scored_brackets
from rhframe.trees.escapes import escape
from rhframe.trees.results import Sentence
from rhframe.trees.scheme import AnnotationScheme
from rhframe.trees.texttrees import SUFFIX, is_mark, is_texttree, parse_texttrees
from rhframe.trees.treebank import SUFFIXES, Bracket, Tree, numbered_trees, treebank_files


@dataclass(frozen=True)
class Gold:
    """The right answer for a sentence. No bracket starts or ends on punctuation."""

    tokens: list[str]
    brackets: list[Bracket]
    # A TextTree has neither tags nor a Penn tree.
    tags: list[str] | None = None
    tree: Tree | None = None
    source: str = ""
    line: int = 0
    # The grammar by whose annotation scheme it is scored, or "" for the default one.
    grammar: str = ""

    @classmethod
    def of(cls, tree: Tree, source: str = "", line: int = 0, grammar: str = "") -> Gold:
        """The answer that a Penn tree gives."""
        return cls(
            tree.words(),
            scored_brackets(tree, scheme_of(grammar)),
            [leaf.label for leaf in tree.leaves()],
            tree,
            source,
            line,
            grammar,
        )

    def for_grammar(self, grammar: str) -> Gold:
        """The same answer, to be scored by another grammar's annotation scheme."""
        if grammar == self.grammar:
            return self
        if self.tree is None:
            return replace(self, grammar=grammar)
        return Gold.of(self.tree, self.source, self.line, grammar)

    @property
    def scheme(self) -> AnnotationScheme:
        return scheme_of(self.grammar)

    @property
    def partial(self) -> bool:
        """Whether the brackets are a TextTree's: labelled "", and only some of the full tree's phrases."""
        return self.tree is None

    @property
    def place(self) -> str:
        """The file and line."""
        return f"{self.source}:{self.line}"

    def skipped(self) -> list[bool]:
        """For each token, whether it is punctuation, which no score counts."""
        if self.tags is None:
            return [is_mark(token) for token in self.tokens]
        return [tag in self.scheme.punctuation for tag in self.tags]


def read_gold(path: Path, encoding: str | None = None, nesting: int = PARSE_NESTING) -> list[Gold]:
    """The sentences of a Penn or TextTree file, or a folder of them. Trees with no words are left out."""
    found = []
    for file in treebank_files(path, (*SUFFIXES, SUFFIX)):
        text, source = read_text(file, encoding), str(file)
        if is_texttree(text):
            trees = parse_texttrees(text, source)
            found += [Gold(tree.tokens, tree.brackets, source=source, line=tree.line) for tree in trees]
        else:
            found += [Gold.of(tree, source, line) for line, tree in numbered_trees(text, source, nesting)]
    found = [gold for gold in found if gold.tokens]
    if not found:
        raise InputError(f"{path}: there are no sentences here. Give Penn Treebank trees or TextTrees.")
    return found


class GoldIndex:
    """Finds the gold of a parsed sentence by its tokens. A sentence that recurs takes its answers in turn."""

    def __init__(self, golds: Iterable[Gold]) -> None:
        self._golds: dict[tuple[str, ...], deque[Gold]] = {}
        for gold in golds:
            self._golds.setdefault(_spelling(gold.tokens), deque()).append(gold)

    def find(self, sentence: Sentence) -> Gold | None:
        golds = self._golds.get(_spelling(token.text for token in sentence.tokens))
        if not golds:
            return None
        return (golds.popleft() if len(golds) > 1 else golds[0]).for_grammar(sentence.grammar)


def _spelling(words: Iterable[str]) -> tuple[str, ...]:
    """Tokens without what a treebank changes in a text: its escapes, quotes and dashes."""
    return tuple("" if is_mark(word) else escape(word.replace("’", "'")) for word in words)
