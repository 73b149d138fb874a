"""A dependency tree under construction."""

from __future__ import annotations

from typing import Final

from rhframe.trees.results import Token
from rhframe_english.text.normal import normal_form

ROOT: Final = -1
PUNCTUATION: Final = frozenset({",", ".", ":", "``", "''", "-LRB-", "-RRB-", "(", ")", "HYPH", "NFP"})


class Arcs:
    """For each token its head (`ROOT` until it has one) and its relation."""

    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.tags = [token.tag for token in tokens]
        self.words = [normal_form(token.text).lower() for token in tokens]
        self.heads = [ROOT] * len(tokens)
        self.relations = ["root"] * len(tokens)

    def attach(self, word: int, head: int, relation: str) -> None:
        self.heads[word] = head
        self.relations[word] = "punct" if self.tags[word] in PUNCTUATION else relation

    def has(self, word: int, feature: str) -> bool:
        return feature in self.tokens[word].features

    def lemma(self, word: int) -> str:
        return self.tokens[word].lemma.lower()

    def dependent(self, head: int, relation: str, start: int, end: int) -> int:
        """The first dependent between two tokens whose relation starts so, or -1."""
        for word in range(start, end):
            if self.heads[word] == head and self.relations[word].startswith(relation):
                return word
        return -1

    def dependents(self) -> list[list[int]]:
        """The dependents of each token, in order."""
        found: list[list[int]] = [[] for _ in self.heads]
        for word, head in enumerate(self.heads):
            if head != ROOT:
                found[head].append(word)
        return found
