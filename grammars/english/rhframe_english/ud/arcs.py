"""A dependency tree under construction."""

from __future__ import annotations

import re
from typing import Final

from rhframe.trees.results import Token
from rhframe_english.text.normal import normal_form

ROOT: Final = -1
PUNCTUATION: Final = frozenset({",", ".", ":", "``", "''", "-LRB-", "-RRB-", "(", ")", "HYPH", "NFP"})
EMOTICON: Final = re.compile(r"[:;=]['-]?[)(dpo/]\)*|\(-?:|\^_*\^|<3|-_+-")

_CLOCK: Final = frozenset({"am", "pm", "a.m.", "p.m."})


class Arcs:
    """For each token its head (`ROOT` until it has one) and its relation."""

    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.tags = [token.tag for token in tokens]
        self.words = [normal_form(token.text).lower() for token in tokens]
        self.heads = [ROOT] * len(tokens)
        self.relations = ["root"] * len(tokens)
        for word, tag in enumerate(self.tags):
            if not self.words[word].isalnum() and self._is_symbol(word):
                self.tags[word] = "SYM" if tag != "CC" else tag

    def _is_symbol(self, word: int) -> bool:
        """An emoticon is no punctuation here, nor is a sign that is read as "or" or "to"."""
        form, tags = self.words[word], self.tags
        if EMOTICON.fullmatch(form):
            return True
        if not 0 < word < len(tags) - 1:
            return False
        if form == "/":
            return tags[word - 1] not in PUNCTUATION and tags[word + 1] not in PUNCTUATION
        counted = tags[word - 1] == "CD" or self.words[word - 1] in _CLOCK
        return form == "-" and counted and tags[word + 1] == "CD"

    def attach(self, word: int, head: int, relation: str) -> None:
        self.heads[word] = head
        self.relations[word] = "punct" if self.tags[word] in PUNCTUATION else relation

    def has(self, word: int, feature: str) -> bool:
        return feature in self.tokens[word].features

    def lemma(self, word: int) -> str:
        return self.tokens[word].lemma.lower()

    def form(self, word: int) -> str:
        """The word in lower case, or "" beyond either end of the sentence."""
        return self.words[word] if 0 <= word < len(self.words) else ""

    def tag(self, word: int) -> str:
        """The tag, or "" beyond either end of the sentence."""
        return self.tags[word] if 0 <= word < len(self.tags) else ""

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

    def top_down(self) -> list[int]:
        """The tokens, each after its head."""
        dependents = self.dependents()
        order = [self.heads.index(ROOT)]
        for word in order:
            order += dependents[word]
        return order

    def depth(self, word: int) -> int:
        depth = 0
        while word != ROOT:
            word, depth = self.heads[word], depth + 1
        return depth

    def regroup(self, start: int, end: int, head: int, relation: str) -> None:
        """Make one phrase of a run of tokens, in the place of its highest word.

        `head` gets all the dependents from outside the run, and the run's other words by `relation`.
        """
        top = start
        for word in range(start + 1, end):
            if self.depth(word) < self.depth(top):
                top = word
        self.heads[head], self.relations[head] = self.heads[top], self.relations[top]
        for word, above in enumerate(self.heads):
            if start <= word < end:
                if word != head:
                    self.attach(word, head, relation)
            elif start <= above < end:
                self.heads[word] = head
