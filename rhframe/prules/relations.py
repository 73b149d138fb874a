"""Names the relation of each link, once the tree is whole."""

from __future__ import annotations

from mypy_extensions import i64

from rhframe.prules.rules import distance
from rhframe.prules.semantics import expectation
from rhframe.prules.senses import NO_FRAME, NO_SENSE, Frame, Sense
from rhframe.prules.table import FeatureSink, WeightTable


class _Family:
    """A word and what its children show."""

    def __init__(self, sense: Sense) -> None:
        self.sense = sense
        self.marker = NO_FRAME
        # Its first child on the left, and the first that is no punctuation.
        self.first = NO_FRAME
        self.opener = NO_FRAME
        self.left_parts: i64 = 0
        self.right_parts: i64 = 0
        self.children: list[int] = []


class Links:
    """A finished tree, ready to describe each word's link to its head."""

    def __init__(self, senses: list[Sense], heads: list[int]) -> None:
        self._heads = heads
        # The last one, at -1, stands above the root.
        self._families = [_Family(sense) for sense in senses] + [_Family(NO_SENSE)]
        for word, head in enumerate(heads):
            family, frame = self._families[head], senses[word].frame
            if word > head:
                family.right_parts |= 1 << frame.part
            else:
                family.left_parts |= 1 << frame.part
                if not family.children:
                    family.first = frame
                if family.opener is NO_FRAME and not senses[word].punctuation:
                    family.opener = frame
                if frame.marks and family.marker is NO_FRAME:
                    family.marker = frame
            family.children.append(word)

    def describe(self, word: int, out: FeatureSink) -> None:
        head = self._heads[word]
        own, parent = self._families[word], self._families[head]
        d, h = own.sense.frame, parent.sense.frame
        side = i64(word < head)
        link = (d.part * 32 + h.part) * 2 + side
        place = parent.children.index(word)
        before, after = self._sibling(parent, place - 1), self._sibling(parent, place + 1)
        out.add(0, link)
        out.add(1, d.word, side, h.part)
        out.add(2, d.tag, h.tag, side)
        out.add(3, d.part, h.lemma, side, own.marker.part)
        out.add(4, link, own.marker.word)
        out.add(5, d.tag, side, own.left_parts)
        out.add(6, d.part, side, h.tag, parent.left_parts)
        out.add(7, link, before.part, after.part)
        out.add(8, link, own.first.tag, d.tag)
        out.add(9, link, distance(min(word, head), max(word, head)))
        out.add(10, link, own.sense.chunk, i64(own.sense.chunk_start == parent.sense.chunk_start))
        out.add(11, link, d.kind, own.marker.part)
        out.add(12, d.part, h.valence, side, expectation(h, d, own.marker))
        out.add(13, link, self._families[self._heads[head]].sense.frame.part, parent.marker.part)
        out.add(14, d.part, side, after.word if word < head else before.word)
        out.add(15, link, parent.right_parts)
        out.add(16, side, own.opener.part, h.part)
        out.add(17, side, own.opener.tag, own.marker.part, own.first.part)

    def _sibling(self, parent: _Family, place: int) -> Frame:
        return (
            self._families[parent.children[place]].sense.frame
            if 0 <= place < len(parent.children)
            else NO_FRAME
        )


class Namer(FeatureSink):
    """Chooses among `names`, of which the first is for the root alone."""

    def __init__(self, table: WeightTable, names: list[str]) -> None:
        self._table = table
        self._names = names
        self._found: list[int] = []

    def take(self, key: i64) -> None:
        at = self._table.find(key)
        if at >= 0:
            self._found.append(at)

    def relations(self, senses: list[Sense], heads: list[int]) -> list[str]:
        links = Links(senses, heads)
        return [self._names[0 if head < 0 else self._best(links, word)] for word, head in enumerate(heads)]

    def _best(self, links: Links, word: int) -> i64:
        self._found = []
        links.describe(word, self)
        rows = self._table.rows
        best: i64 = 1
        most: i64 = -1
        for column in range(1, self._table.width):
            total: i64 = 0
            for at in self._found:
                total += i64(rows[i64(at) + column])
            if total > most:
                best, most = column, total
        return best
