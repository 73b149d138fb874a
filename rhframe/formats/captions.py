"""The wording that the formats for people share."""

from __future__ import annotations

import re
from typing import Final

from rhframe.trees.results import Node, Sentence

# Control characters and direction overrides could drive a terminal, and XML bars the others.
_UNPRINTABLE: Final = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Text on one line, with single spaces, and U+FFFD for what cannot be shown."""
    return text if text.isalnum() else _UNPRINTABLE.sub("\ufffd", " ".join(text.split()))


def category(node: Node) -> str:
    """The category, starred if the node is its parent's head."""
    return printable(node.cat) + ("*" if node.head and node.cat != "ROOT" else "")


def function(node: Node) -> str:
    """The function, unless the star or the punctuation tag already says it."""
    return "" if node.fun == "PUNCT" or (node.head and node.fun == "HEAD") else node.fun


def signed(score: int) -> str:
    """A score with its sign."""
    return f"+{score}" if score > 0 else str(score)


def readings(sentence: Sentence) -> list[tuple[Node, str]]:
    """Each tree of a sentence, the best first, with what there is to say about it."""
    count = len(sentence.alternatives) + 1
    notes = [f"reading 1 of {count}"] if count > 1 else []
    if sentence.score or count > 1:
        notes.append(f"score {signed(sentence.score)}")
    if sentence.ties > 1:
        notes.append(f"{sentence.ties} tied parses")
    if not sentence.complete:
        notes.append("no full parse")
    found = [(sentence.tree, ", ".join(notes))]
    for number, reading in enumerate(sentence.alternatives, 2):
        found.append((reading.tree, f"reading {number} of {count}, score {signed(reading.score)}"))
    return found


def heading(number: int, sentence: Sentence) -> str:
    """A sentence in a list: its place in the run, its file if it has one, and its text."""
    source = f" ({printable(sentence.source)})" if sentence.source else ""
    return f"{number}{source}: {printable(sentence.text)}"


def nodes(tree: Node) -> list[Node]:
    """All nodes of a tree, each before its children."""
    found = []
    pending = [tree]
    while pending:
        node = pending.pop()
        found.append(node)
        pending.extend(reversed(node.children))
    return found
