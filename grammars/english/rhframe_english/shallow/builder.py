"""From the network's answers and the rules' findings to a lattice."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from rhframe.shallow.lattice import EXTENTS, Chunk, Entry, Lattice
from rhframe.shallow.layers import Findings, Layers
from rhframe.shallow.segmentation import Candidate, Segmenter
from rhframe.trees.results import Token
from rhframe_english.joins import JOINS
from rhframe_english.shallow.inner import inner_phrases
from rhframe_english.shallow.labels import CATEGORIES, SKIPPED, TAG_NUMBERS, TAGS
from rhframe_english.shallow.words import OPEN, TAG_NAMES, SentenceWords

_TAG_COUNT: Final = len(TAGS)
_CATEGORY_NAMES: Final = list(CATEGORIES)
_IS_SKIPPED: Final = [tag in SKIPPED for tag in TAGS]
_JOIN_WIDTH: Final = JOINS.width
_CATEGORY_NUMBERS: Final = {cat: number for number, cat in enumerate(CATEGORIES)}
_TAKES_ENTITY: Final = frozenset({"NN", "NNS", "NNP", "NNPS", "CD", "$"})


class Predictions:
    """The network's output for a batch: a byte, or a row of costs, for each token."""

    def __init__(
        self,
        tags: bytes,
        tag_costs: bytes,
        chunk_costs: bytes,
        outer: bytes,
        nested: bytes,
        joins: bytes,
        extents: bytes,
    ) -> None:
        self.tags = tags
        self.tag_costs = tag_costs
        self.chunk_costs = chunk_costs
        self.outer = outer
        self.nested = nested
        self.joins = joins
        self.extents = extents


class Builder:
    """Builds the lattices of a batch, one sentence at a time."""

    def __init__(self, layers: Layers) -> None:
        self._layers = layers
        self._lexicon = layers.lexicon
        # By category, the numbers of the tags that may head it, and the same as a flag for each tag.
        self.may_head = [[layers.may_head(cat, tag) for tag in TAGS] for cat in CATEGORIES]
        self._head_tags = [bytes([tag for tag, may in enumerate(flags) if may]) for flags in self.may_head]

    def build(self, drafts: list[SentenceWords], answers: Predictions, final: bool) -> list[Lattice | None]:
        """Unless `final`, a draft in which a rule overrules a tag gets None: it is to be run again."""
        lattices: list[Lattice | None] = []
        offset: i64 = 0
        for draft in drafts:
            sentence = _Sentence(self, draft, answers, offset)
            lattices.append(sentence.lattice() if final or not sentence.overruled else None)
            offset += len(draft.words)
        return lattices


class _Sentence:
    """Making one settles the tags; `lattice` then finds the chunks."""

    def __init__(self, builder: Builder, draft: SentenceWords, answers: Predictions, offset: i64) -> None:
        self._builder = builder
        self._lexicon = builder._lexicon
        self._draft = draft
        self._answers = answers
        self._offset = offset
        self.overruled = False
        self._numbers: list[int] = []
        self._entries: list[Entry] = []
        self._tags: list[str] = []
        # The tokens that are not skipped, and for each gap between tokens how many of them lie before it.
        self._words: list[int] = []
        self._before: list[int] = [0]
        self._found = self._tag()

    def _tag(self) -> Findings:
        draft = self._draft
        for at in range(i64(len(draft.words))):
            word = draft.words[at]
            tag = draft.settled[at]
            if tag == OPEN:
                tag = self._answers.tags[self._offset + at]
                if len(word.choices) != 0 and tag not in word.choices:
                    tag = draft.settled[at] = self._cheapest(at, word.choices)
                    self.overruled = True
            self._numbers.append(tag)
            self._entries.append(word.entry(tag, self._lexicon))
        found = self._builder._layers.apply(draft.normals, self._entries, draft.has_open)
        for index in found.retagged:
            tag = TAG_NUMBERS.get(self._entries[index].tag, self._numbers[index])
            if draft.segment.tokens[index].tag:
                self._entries[index] = self._lexicon.entry(
                    draft.normals[index], TAG_NAMES[self._numbers[index]]
                )
                continue
            self.overruled = self.overruled or tag != self._numbers[index]
            self._numbers[index] = draft.settled[index] = tag
        return found

    def lattice(self) -> Lattice:
        segment, offset = self._draft.segment, self._offset
        self._tags = [TAG_NAMES[number] for number in self._numbers]
        skipped = [_IS_SKIPPED[number] for number in self._numbers]
        for at in range(i64(len(skipped))):
            if not skipped[at]:
                self._words.append(at)
            self._before.append(len(self._words))
        for label, start, end in segment.entities:
            for index in range(max(start, 0), min(end, len(skipped))):
                if self._tags[index] in _TAKES_ENTITY:
                    self._entries[index] = self._lexicon.enriched(self._entries[index], frozenset({label}))

        lattice = Lattice(segment.tokens, self._entries, skipped)
        for candidate in self._segmenter().solve():
            chunk = self._chunk(candidate)
            if chunk is not None:
                lattice.chunks.append(chunk)
        stop = offset + len(skipped)
        labelled = [
            self._trimmed(span) for span in self._found.multiwords if span[0] and self._has_words(span)
        ]
        lattice.inner = inner_phrases(
            lattice, self._answers.outer[offset:stop], self._answers.nested[offset:stop], labelled
        )
        lattice.joins = self._answers.joins[offset * _JOIN_WIDTH : stop * _JOIN_WIDTH]
        lattice.extents = self._answers.extents[offset * EXTENTS : stop * EXTENTS]
        if self._draft.has_given:
            for chunk in lattice.chunks:
                chunk.entry = _as_given(chunk.entry, segment.tokens[chunk.head])
            lattice.entries = [_as_given(entry, segment.tokens[i]) for i, entry in enumerate(self._entries)]
        return lattice

    def _has_words(self, span: tuple[str, int, int]) -> bool:
        _, start, end = span
        return 0 <= start < end < len(self._before) and self._before[start] < self._before[end]

    def _trimmed(self, span: tuple[str, int, int]) -> tuple[str, int, int]:
        return span[0], self._words[self._before[span[1]]], self._words[self._before[span[2]] - 1] + 1

    def _segmenter(self) -> Segmenter:
        before, width = self._before, 4 * len(_CATEGORY_NAMES)
        rows = [(self._offset + at) * width for at in self._words]
        segmenter = Segmenter(self._answers.chunk_costs, rows, len(_CATEGORY_NAMES))
        for span in self._found.multiwords:
            segmenter.glue(before[span[1]], before[span[2]])
        for span in self._found.forced:
            if span[0] in _CATEGORY_NUMBERS and self._has_words(span):
                segmenter.force(_CATEGORY_NUMBERS[span[0]], before[span[1]], before[span[2]])
        for span in self._found.offered + self._draft.segment.chunks:
            if span[0] in _CATEGORY_NUMBERS and self._has_words(span):
                segmenter.offer(_CATEGORY_NUMBERS[span[0]], before[span[1]], before[span[2]])
        return segmenter

    def _chunk(self, candidate: Candidate) -> Chunk | None:
        """The chunk with its head, or None for a runner-up that no word can head under an allowed tag."""
        cat = _CATEGORY_NAMES[candidate.cat]
        start: i64 = self._words[candidate.start]
        last: i64 = self._words[candidate.end - 1]
        head = last
        entry = self._entries[last]
        # The last word comes first: a chunk that ends in a word tagged as a verb says that it is a noun.
        tag = self._head_tag(candidate.cat, last)
        if start < last:
            usual = self._tags[last]
            if tag != OPEN and usual.startswith("VB"):
                self._tags[last] = TAG_NAMES[tag]
            chosen = self._builder._layers.head(cat, self._tags, start, last + 1)
            self._tags[last] = usual
            if chosen >= 0 and chosen != last:
                return Chunk(
                    cat, start, last + 1, chosen, self._entries[chosen], candidate.cost, candidate.excess_cost
                )
        if tag == OPEN:
            if candidate.excess_cost > 0:
                return None
        elif tag != self._numbers[head]:
            entry = self._lexicon.entry(self._draft.normals[head], TAG_NAMES[tag])
        return Chunk(cat, start, last + 1, head, entry, candidate.cost, candidate.excess_cost)

    def _head_tag(self, cat: i64, at: i64) -> int:
        """The likeliest tag under which a token may head a category, or OPEN if rules leave it none."""
        if self._builder.may_head[cat][self._numbers[at]]:
            return self._numbers[at]
        if self._draft.settled[at] != OPEN:
            return OPEN
        tags = self._builder._head_tags[cat]
        choices = self._draft.words[at].choices
        return self._cheapest(at, tags if len(choices) == 0 else bytes([t for t in tags if t in choices]))

    def _cheapest(self, at: i64, tags: bytes) -> int:
        row = (self._offset + at) * _TAG_COUNT
        best = OPEN
        least: i64 = 256
        for index in range(i64(len(tags))):
            tag = tags[index]
            cost: i64 = self._answers.tag_costs[row + tag]
            if cost < least:
                best = tag
                least = cost
        return best


def _as_given(entry: Entry, token: Token) -> Entry:
    """The entry under the very tag and lemma that the token came with."""
    tag, lemma = token.tag or entry.tag, token.lemma or entry.lemma
    return (
        entry if tag == entry.tag and lemma == entry.lemma else Entry(entry.word, tag, lemma, entry.features)
    )
