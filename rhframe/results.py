"""What a parse returns: sentences, their tokens and their trees."""

from __future__ import annotations

from mypy_extensions import mypyc_attr


@mypyc_attr(serializable=True)
class Token:
    """A word or mark. `start` and `end` count code points in the document.

    A backend leaves `tag` and `lemma` empty where it has none, and the shallow parser fills them.
    """

    def __init__(self, text: str, start: int, end: int, tag: str = "", lemma: str = "") -> None:
        self.text = text
        self.start = start
        self.end = end
        self.tag = tag
        self.lemma = lemma
        self.features: frozenset[str] = frozenset()

    def __repr__(self) -> str:
        return f"Token({self.text!r}, {self.start}, {self.end}, {self.tag!r})"


@mypyc_attr(serializable=True)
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


@mypyc_attr(serializable=True)
class Reading:
    """One of several parses of a sentence. `tags` are the tokens' tags in this reading."""

    def __init__(self, tree: Node, score: int, tags: list[str]) -> None:
        self.tree = tree
        self.score = score
        self.tags = tags


@mypyc_attr(serializable=True)
class Sentence:
    """A parsed sentence. The tree's root is `ROOT`, its leaves are the tokens, and `score` sums its verdicts."""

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

    def __repr__(self) -> str:
        return f"Sentence({self.text!r})"

    def _repr_svg_(self) -> str:
        from rhframe.formats.svg import write

        return write(self)

    def _repr_html_(self) -> str:
        from rhframe.formats.page import fragment

        return fragment(self)
