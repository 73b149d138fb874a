"""Writes shallow rules that might give a wanted parse. Whether they do is for `remedies` to find out.

A rule names the words whose reading it changes, and gives all others by their tags.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from rhframe.formats.captions import nodes
from rhframe.shallow.lattice import Entry
from rhframe.shallow.vocabulary import RuleBased, meets
from rhframe.trees.results import Sentence
from rhframe.trees.treebank import Bracket

_PLAIN = re.compile(r"[^\W_][\w.'-]*|'\w+")
# How far from a function word, in tokens, a pattern may reach for the word that it goes with.
_REACH = 3
_LONGEST = 8


class ShallowDrafter:
    """`entries` are the words as the rules will see them, and `goal` is the parse that is wanted."""

    def __init__(self, shallow: RuleBased, entries: Sequence[Entry], goal: Sentence) -> None:
        self._lexicon, self._kinds = shallow.layers.lexicon, shallow.vocabulary
        self._head_rules = shallow.layers.heads
        self._entries, self._goal = entries, goal
        self._heads = {
            child.head_leaf().start: node.head_leaf().start
            for node in nodes(goal.tree)
            for child in node.children
            if not child.head
        }

    def misreads(self, at: int, tag: str) -> bool:
        """Whether the lexicon knows the word, and not under this tag."""
        word = self._written(at)
        return tag not in self._lexicon.tags(word) and not self._is_unknown(word)

    def strains(self, cat: str, start: int, end: int) -> bool:
        """Whether a chunk lacks its category's usual head, as when an adjective stands for a noun phrase."""
        usual = [rule.tags for rule in self._head_rules.get(cat, ())][:1]
        return any(tags.isdisjoint(token.tag for token in self._goal.tokens[start:end]) for tags in usual)

    def entry(self, at: int, tag: str) -> str | None:
        """A `word` rule. It holds in every context, and so is only for a word that the lexicon lacks."""
        word = self._written(at)
        if not _PLAIN.fullmatch(word) or word.lower() == word.upper() or not self._is_unknown(word):
            return None
        is_name = meets(self._lexicon.entry(word, tag), self._kinds.incidental)
        tags = next((group for group in self._kinds.same_form if tag in group), (tag,))
        return f"word {word if is_name else word.lower()} => {' '.join(map(_tag, tags))}"

    def tag(self, at: int, tag: str) -> str | None:
        """A `tag` rule."""
        pattern = self._word_pattern(at, self._lexicon.entry(self._written(at), tag))
        return pattern and f"tag {pattern} => {_tag(tag)}"

    def chunk(self, needed: Bracket, replaced: Sequence[Bracket]) -> str | None:
        """A `chunk` rule that also covers the chunks in its way."""
        cat, start, end = needed
        spans = [(start, end), *((a, b) for _, a, b in replaced if a < end and start < b)]
        if all(span == (start, start + 1) for span in spans):
            pattern = self._word_pattern(start, self._entries[start])
        else:
            pattern = self._span_pattern(start, end, spans)
        return pattern and f"chunk {pattern} => {cat}"

    def multiword(self, label: str, start: int, end: int) -> str | None:
        """A `multiword` rule, which puts a bracket inside a chunk."""
        pattern = self._span_pattern(start, end, [(start, end)])
        return pattern and f"multiword {pattern} => {label}"

    def _word_pattern(self, at: int, wanted: Entry) -> str | None:
        """A function word is so common that it needs a word that it goes with, besides the tags around it."""
        if not _PLAIN.fullmatch(wanted.word) or wanted.word == wanted.word.upper():
            return None
        named = {at}
        readings = [self._lexicon.entry(wanted.word, tag) for tag in self._lexicon.tags(wanted.word)]
        if any(meets(entry, self._kinds.closed) for entry in (wanted, self._entries[at], *readings)):
            related = [self._heads.get(at, at), *(word for word, head in self._heads.items() if head == at)]
            near = [word for word in related if 0 < abs(word - at) <= _REACH and self._is_content(word)]
            if not near:
                return None
            named.add(near[0])
        return self._pattern(at, at + 1, min(at - 1, *named), max(at + 1, *named) + 1, named)

    def _span_pattern(self, start: int, end: int, spans: list[tuple[int, int]]) -> str | None:
        """It names the last word of each span, and the words on either side of an edge that moves."""
        first, last = min(a for a, _ in spans), max(b for _, b in spans)
        edges = {edge for span in spans for edge in span} - {first, last}
        telling = {b - 1 for _, b in spans} | edges | {edge - 1 for edge in edges}
        if not edges:
            telling = set(range(first, last))
        named = {at for at in telling if self._is_nameable(at)}
        if last - first > _LONGEST or not (len(named) > 1 or any(map(self._is_content, named))):
            return None
        return self._pattern(start, end, min(first, start - 1), max(last, end + 1), named)

    def _pattern(self, start: int, end: int, first: int, last: int, named: set[int]) -> str:
        def test(at: int) -> str:
            if not 0 <= at < len(self._entries):
                return "^" if at < 0 else "$"
            return self._entries[at].word if at in named else _tag(self._entries[at].tag)

        parts = range(first, start), range(start, end), range(end, last)
        return "{} [ {} ] {}".format(*(" ".join(map(test, part)) for part in parts))

    def _written(self, at: int) -> str:
        text, word = self._goal.tokens[at].text, self._entries[at].word
        return text if text.lower() == word else word

    def _is_unknown(self, word: str) -> bool:
        return all("guessed" in self._lexicon.entry(word, tag).features for tag in self._lexicon.tags(word))

    def _is_nameable(self, at: int) -> bool:
        entry = self._entries[at]
        return bool(_PLAIN.fullmatch(entry.word)) and not meets(entry, self._kinds.incidental)

    def _is_content(self, at: int) -> bool:
        return self._is_nameable(at) and meets(self._entries[at], self._kinds.content)


def _tag(tag: str) -> str:
    return tag if tag[:1].isalpha() else f"<{tag}>"
