"""A node seen with its sentence and its parent. Views are made on demand, so trees stay small and acyclic."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from rhframe.base.errors import SetupError
from rhframe.trees.escapes import escape, leaf
from rhframe.trees.results import Node, Sentence, Token
from rhframe.trees.scheme import AnnotationScheme


class Phrase:
    """A phrase or one word. `start` and `end` count tokens; `start_char` and `end_char`, code points."""

    __slots__ = ("_depth", "node", "parent", "sentence")

    def __init__(self, sentence: Sentence, node: Node, parent: Phrase | None = None) -> None:
        self.sentence = sentence
        self.node = node
        self.parent = parent
        # How many of its Penn brackets lie outside it: a search can find the VP of (S (VP ...)).
        self._depth = 0

    def __repr__(self) -> str:
        return f"<{' '.join(filter(None, (self.cat, self.fun)))} {self.text!r}>"

    def __str__(self) -> str:
        return self.text

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Phrase) and other.node is self.node

    def __hash__(self) -> int:
        return id(self.node)

    def __reduce__(self) -> tuple[Any, ...]:
        path = []
        phrase = self
        while phrase.parent is not None:
            path.append(phrase.parent.node.children.index(phrase.node))
            phrase = phrase.parent
        return _follow, (self.sentence, phrase.node, path[::-1], self._depth)

    @property
    def cat(self) -> str:
        """The category; for a word, its tag."""
        return self.node.cat

    @property
    def fun(self) -> str:
        """The function in the parent."""
        return self.node.fun

    @property
    def penn(self) -> tuple[str, ...]:
        """The Penn brackets that stand for this phrase, outermost first."""
        return self.node.penn[self._depth :]

    @property
    def score(self) -> int:
        """The verdict on this phrase in its place: -1, 0 or +1."""
        return self.node.score

    @property
    def rule(self) -> str:
        """The id of the rule that gave the verdict, if it is not 0."""
        return self.node.rule

    @property
    def start(self) -> int:
        return self.node.start

    @property
    def end(self) -> int:
        return self.node.end

    @property
    def start_char(self) -> int:
        return self.sentence.tokens[self.start].start if self.start < self.end else self.sentence.start

    @property
    def end_char(self) -> int:
        return self.sentence.tokens[self.end - 1].end if self.start < self.end else self.sentence.start

    @property
    def text(self) -> str:
        """The text as it was written."""
        return self.sentence.text_of(self.start, self.end)

    @property
    def tokens(self) -> list[Token]:
        return self.sentence.tokens[self.start : self.end]

    @property
    def head(self) -> Token:
        """The head word."""
        return self.sentence.tokens[self.head_index]

    @property
    def head_index(self) -> int:
        """The head word's place among the sentence's tokens."""
        return self.node.head_leaf().start

    @property
    def features(self) -> frozenset[str]:
        """The head word's features."""
        return self.head.features

    @property
    def is_word(self) -> bool:
        return not self.node.children and self.parent is not None

    @property
    def children(self) -> list[Phrase]:
        return [Phrase(self.sentence, child, self) for child in self.node.children]

    def child(self, name: str) -> Phrase | None:
        """The first child with this function or category, if there is one."""
        return next((child for child in self.children if name in (child.fun, child.cat)), None)

    def walk(self) -> Iterator[Phrase]:
        """This phrase and all phrases and words in it, each before its children."""
        pending = [self]
        while pending:
            phrase = pending.pop()
            yield phrase
            pending += reversed(phrase.children)

    def clauses(self) -> list[Phrase]:
        """The clauses in this phrase, outermost first: in English, the Penn brackets S, SINV and SQ."""
        labels = self._scheme().clauses
        return [phrase for phrase in self.walk() if not labels.isdisjoint(phrase.penn)]

    def noun_phrases(self) -> list[Phrase]:
        """The noun phrases in this phrase, outermost first, each with its function."""
        labels = self._scheme().noun_phrases
        return [phrase._widest() for phrase in self.walk() if not labels.isdisjoint(phrase.penn)]

    def _scheme(self) -> AnnotationScheme:
        from rhframe.plugins.registry import scheme_of

        return scheme_of(self.sentence.grammar)

    def _inside(self, depth: int) -> Phrase:
        """The same phrase without so many of its outermost Penn brackets."""
        if not depth:
            return self
        phrase = Phrase(self.sentence, self.node, self.parent)
        phrase._depth = depth
        return phrase

    def _widest(self) -> Phrase:
        """The highest phrase that shares this one's Penn bracket, since that one bears the function."""
        phrase = self
        while (parent := phrase.parent) and not parent.penn and len(parent.node.children) == 1:
            phrase = parent
        return phrase

    def to_penn(self) -> str:
        """This phrase in Penn brackets, on one line. With no Penn label of its own, it gets its category."""
        parts = []
        pending: list[Node | None] = [self.node]
        while pending:
            node = pending.pop()
            if node is None:
                parts.append(")")
                continue
            labels = self._top_labels() if node is self.node else node.penn
            parts += [f" ({escape(label)}" for label in labels]
            pending += [None] * len(labels) + node.children[::-1]
            if not node.children and node.start < node.end:
                parts.append(f" ({escape(node.cat or 'X')} {leaf(self.sentence.tokens[node.start].text)})")
        return "".join(parts[self._depth : len(parts) - self._depth]).lstrip()

    def _top_labels(self) -> tuple[str, ...]:
        node = self.node
        if self.parent is None and node.cat == "ROOT":
            return ("ROOT", *(label for label in node.penn if label != "ROOT"))
        while not node.penn and len(node.children) == 1:
            node = node.children[0]
        return self.node.penn if node.penn or not node.children else (self.cat,)

    def to_nltk(self, *, penn: bool = True) -> Any:
        """This phrase as an `nltk.Tree`: in Penn shape, as in `--format ptb`, or with our categories."""
        try:
            from nltk import Tree
        except ImportError:
            raise SetupError("to_nltk() needs NLTK. Install it with: pip install nltk") from None

        top = Tree(self.cat, [])
        pending = [(self.node, top)]
        while pending:
            node, parent = pending.pop()
            word = not node.children and node.cat != "ROOT"
            labels = (*node.penn, node.cat) if penn and word else node.penn if penn else (node.cat,)
            for label in labels:
                parent.append(Tree(escape(label), []))
                parent = parent[-1]
            if word:
                parent.append(escape(self.sentence.tokens[node.start].text))
            pending += [(child, parent) for child in reversed(node.children)]
        # A phrase with no Penn bracket of its own may hold several.
        for _ in range(self._depth):
            top = top[0]
        return top[0] if len(top) == 1 else top


def _follow(sentence: Sentence, tree: Node, path: list[int], depth: int = 0) -> Phrase:
    phrase = Phrase(sentence, tree)
    for index in path:
        phrase = phrase.children[index]
    return phrase._inside(depth)
