"""For `rules` scoring: what the counts in parsed text say of each head and its dependents."""

from __future__ import annotations

from typing import Final

from rhframe.locator.locator import Locator, Span
from rhframe_english.lexicon.heads import AGENT, ANY, HeadCounts, marker_of, part_of

# Nothing attaches across these to a head further left.
_BARRIERS: Final = frozenset({"FV", "SUB", "WHNP", "WHADV"})
_ADVERBS: Final = frozenset({"ADV", "NEG"})
# A dependent seldom passes over a verb to reach an earlier head.
_PAST_A_VERB: Final = 0.15
_MOST_HEADS: Final = 6
# The share of all the heads' chances from which the likeliest counts as clear.
_CLEAR: Final = 0.7


class _Head:
    """A head that is still open. `later` says that it has had its first dependent."""

    def __init__(self, chunk: Span, part: str, passive: bool) -> None:
        self.chunk = chunk
        self.part = part
        self.passive = passive
        self.later = passive


class Attachment:
    def __init__(self, counts: HeadCounts) -> None:
        self._counts = counts

    def frames(self, locator: Locator) -> None:
        """Give the head of each chunk its `often:` and `usually:` features."""
        for chunk in locator.lattice.chunks:
            part = part_of(chunk.cat, chunk.entry.tag, chunk.entry.features)
            if part in ("v", "n", "a"):
                chunk.entry = self._counts.enriched(chunk.entry, part)

    def likeliest_heads(self, locator: Locator) -> None:
        """For each preposition, particle and clause, find the open head that is likeliest to take it."""
        heads: list[_Head] = []
        chunks = locator.chunks
        verb = ""
        for index, chunk in enumerate(chunks):
            marker = marker_of(chunk.cat, [entry.word for entry in locator.words[chunk.start : chunk.end]])
            if marker and heads:
                noun = chunks[index + 1] if chunk.cat == "P" and index + 1 < len(chunks) else None
                chances = self._chances(heads, marker, noun, locator.marked(chunk.start, "pause"))
                most = max(chances)
                del heads[len(heads) - chances.index(most) :]
                if most >= _CLEAR * sum(chances):
                    locator.mark(chunk.start, "clear-head")
                locator.likeliest[chunk.start] = heads[-1].chunk.head
            elif heads and heads[-1].part == "r":
                heads.pop()
            if chunk.cat in _BARRIERS:
                heads.clear()
            elif heads and chunk.cat not in _ADVERBS and chunk.cat != "PRT":
                heads[-1].later = True
            part = part_of(chunk.cat, chunk.entry.tag, chunk.entry.features)
            if part:
                heads.append(_Head(chunk, part, chunk.cat == "PV" and verb != "have"))
                del heads[:-_MOST_HEADS]
            if chunk.cat not in _ADVERBS:
                verb = chunk.entry.lemma

    def _chances(self, heads: list[_Head], marker: str, noun: Span | None, after_pause: bool) -> list[float]:
        """For each head, nearest first, the chance that it takes the dependent and none nearer takes any."""
        chances, passed = [], 1.0
        for head in reversed(heads):
            entry, part = head.chunk.entry, head.part
            name = AGENT if head.passive and marker == "by" else marker
            chance = passed * self._counts.chance(entry, part, head.later, "," * after_pause + name)
            chances.append(chance if noun is None else chance * self._counts.leaning(name, noun.entry, part))
            passed *= 1 - self._counts.chance(entry, part, head.later, ANY)
            if part == "v":
                passed *= _PAST_A_VERB
        return chances
