"""What a parse returns: sentences, their tokens and their trees."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Final

from mypy_extensions import mypyc_attr

from rhframe.base.errors import SetupError

if TYPE_CHECKING:
    from rhframe.trees.phrases import Phrase
    from rhframe.trees.predicates import Predicate

_NO_FEATURES: Final[frozenset[str]] = frozenset()
_Row = tuple[str, str, bool, int, int, tuple[str, ...], int, str, int]


@mypyc_attr(serializable=True, acyclic=True)
class Token:
    """A word or mark. `start` and `end` count code points in the document.

    A backend leaves `tag` and `lemma` empty where it has none, and the shallow parser fills them.
    """

    # The semantic class that the P-rule engine chose, if the word has several. Older pickles lack it.
    sense: str = ""

    def __init__(self, text: str, start: int, end: int, tag: str = "", lemma: str = "") -> None:
        self.text = text
        self.start = start
        self.end = end
        self.tag = tag
        self.lemma = lemma
        self.features: frozenset[str] = _NO_FEATURES

    def __repr__(self) -> str:
        return f"Token({self.text!r}, {self.start}, {self.end}, {self.tag!r})"


@mypyc_attr(serializable=True, acyclic=True)
class Node:
    """A phrase over tokens `start` to `end`, or one token: then `cat` is its tag and it has no children."""

    def __init__(self, cat: str, fun: str, head: bool, start: int, end: int, children: list[Node]) -> None:
        self.cat = cat
        self.fun = fun
        self.head = head
        self.start = start
        self.end = end
        self.children = children
        # The Penn brackets that stand for this node, outermost first. With none, its children take its place.
        self.penn: tuple[str, ...] = ()
        # The verdict on this node in this place (-1, 0 or +1), and the id of the rule that gave it.
        self.score = 0
        self.rule = ""

    def __repr__(self) -> str:
        return f"Node({self.cat!r}, {self.fun!r}, {self.start}, {self.end})"

    def __reduce__(self) -> tuple[Any, ...]:
        # Pickle recurses several times for each level of a tree, so a deep one must travel as a flat list.
        rows: list[_Row] = []
        pending = [self]
        while pending:
            n = pending.pop()
            rows.append((n.cat, n.fun, n.head, n.start, n.end, n.penn, n.score, n.rule, len(n.children)))
            pending.extend(n.children)
        return _tree_from_rows, (rows,)

    def head_child(self) -> Node:
        """The child that heads this phrase, or the first if none is marked."""
        for child in self.children:
            if child.head:
                return child
        return self.children[0]

    def head_leaf(self) -> Node:
        """The leaf at the end of the chain of heads."""
        node = self
        while node.children:
            node = node.head_child()
        return node


def _tree_from_rows(rows: list[_Row]) -> Node:
    done: list[Node] = []
    for cat, fun, head, start, end, penn, score, rule, count in reversed(rows):
        first = len(done) - count
        node = Node(cat, fun, head, start, end, done[first:])
        node.penn, node.score, node.rule = penn, score, rule
        del done[first:]
        done.append(node)
    return done[0]


@mypyc_attr(serializable=True)
class Link:
    """A relation that the tree does not show: a phrase is also the `fun` of the word at token `head`.

    The phrase lies over tokens `start` to `end`, and its own head is token `word`. `kind` names the
    construction, such as "relative" or "control".
    """

    def __init__(self, kind: str, fun: str, head: int, word: int, start: int, end: int) -> None:
        self.kind = kind
        self.fun = fun
        self.head = head
        self.word = word
        self.start = start
        self.end = end

    def __repr__(self) -> str:
        return f"Link({self.kind!r}, {self.fun!r}, {self.head}, {self.word}, {self.start}, {self.end})"


@mypyc_attr(serializable=True)
class Reading:
    """One of several parses of a sentence. `tags` are the tokens' tags in this reading."""

    def __init__(self, tree: Node, score: int, tags: list[str]) -> None:
        self.tree = tree
        self.score = score
        self.tags = tags


@mypyc_attr(serializable=True)
class Sentence:
    """A parsed sentence. The tree's root is `ROOT`, its leaves are tokens, and `score` sums its verdicts."""

    # Older pickles lack these attributes, and get the values given here.
    # The grammar that parsed it, or "" for the default one.
    grammar: str = ""
    # The row of the table that it came from, if any.
    row: int | None = None
    _fields: dict[str, Any] | None = None

    def __init__(self, text: str, start: int, end: int, tokens: list[Token], tree: Node) -> None:
        self.text = text
        self.start = start
        self.end = end
        self.tokens = tokens
        self.tree = tree
        self.complete = True
        self.score = 0
        self.ties = 1
        # The file that the text came from, if any.
        self.source = ""
        # Further parses, best first, when the caller asked for them.
        self.alternatives: list[Reading] = []
        # What the user should know about this sentence, such as that it was parsed in pieces.
        self.warnings: list[str] = []
        # The long-distance relations of the best tree, from the post-parse steps.
        self.links: list[Link] = []

    def __repr__(self) -> str:
        return f"Sentence({self.text!r})"

    @property
    def fields(self) -> dict[str, Any]:
        """The fields that were kept from its row, by name."""
        if self._fields is None:
            self._fields = {}
        return self._fields

    @fields.setter
    def fields(self, fields: dict[str, Any]) -> None:
        self._fields = fields

    @property
    def root(self) -> Phrase:
        """The top of the best tree, as a phrase."""
        from rhframe.trees import phrases

        return phrases.Phrase(self, self.tree)

    def text_of(self, start: int, end: int) -> str:
        """The text from token `start` up to token `end`, spaced as it was written."""
        if end - start < 2:
            return "".join([token.text for token in self.tokens[start:end]])
        gaps = self._gaps(start, end)
        gaps[0] = ""
        return "".join([gap + self.tokens[start + at].text for at, gap in enumerate(gaps)])

    def _gaps(self, start: int, end: int) -> list[str]:
        """What stands in the text before each of these tokens. Ignore the first."""
        gaps = []
        done = 0
        # Where markup was left out, the offsets count in the file and not in the text.
        counted = len(self.text) == self.end - self.start
        first = start if counted else 0
        for token in self.tokens[first:end]:
            at = token.start - self.start
            if not counted or at < done or not self.text.startswith(token.text, at):
                at = self.text.find(token.text, done)
            gap = self.text[done:at] if at >= 0 else " "
            # Tagged input has each word's tag in the gap after it.
            gaps.append(" " if gap.startswith("/") else gap)
            if at >= 0:
                done = at + len(token.text)
        return gaps[start - first :]

    def walk(self) -> Iterator[Phrase]:
        """Every phrase and word, each before its children."""
        return self.root.walk()

    def clauses(self) -> list[Phrase]:
        """The clauses, finite or not, outermost first."""
        return self.root.clauses()

    def noun_phrases(self) -> list[Phrase]:
        """The noun phrases, outermost first."""
        return self.root.noun_phrases()

    def predicates(self) -> list[Predicate]:
        """Each verb with its subject, objects, complements and prepositional phrases, in order."""
        find = self.root._scheme().predicates
        if find is None:
            raise SetupError(f"The {self.grammar} grammar finds no predicates. Use clauses() or find().")
        return find(self)

    def find(self, pattern: str, *, penn: bool | None = None) -> list[Phrase]:
        """The phrases and words that match a search pattern, in order."""
        from rhframe.search.matching import find

        return find(pattern, self, penn=penn)

    def to_nltk(self, *, penn: bool = True) -> Any:
        """The best tree as an `nltk.Tree`: in Penn shape, or with this parser's own categories."""
        return self.root.to_nltk(penn=penn)

    def to_penn(self) -> str:
        """The best tree in Penn brackets, as `--format ptb` writes it."""
        return self.root.to_penn()

    def to_json(self) -> str:
        """The sentence as `--format json` writes it, with the tokens' features added."""
        from rhframe.formats.jsonl import write

        return write(self, features=True).rstrip("\n")

    @staticmethod
    def from_json(line: str) -> Sentence:
        """The sentence in one JSON object, from `to_json` or from a stored run."""
        from rhframe.formats.stored import parse_sentence

        return parse_sentence(line)

    def _repr_svg_(self) -> str:
        from rhframe.formats.svg import write

        return write(self)

    def _repr_html_(self) -> str:
        from rhframe.formats.page import fragment

        return fragment(self)
