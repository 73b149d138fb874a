"""All of a parser's corrections, by sentence, and checked against each other."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations

from rhframe.base.errors import InputError
from rhframe.corrections.correction import Correction
from rhframe.corrections.labels import Labels
from rhframe.corrections.spelling import sentence_key, spell, without_marks
from rhframe.trees.brackets import crosses
from rhframe.trees.results import Token
from rhframe.trees.treebank import Bracket

_SHOWN = 10


class Book:
    """Raises `InputError` for corrections that cannot all hold. It remembers which sentences were met."""

    def __init__(self, corrections: Iterable[Correction], labels: Labels) -> None:
        self._labels = labels
        self._by_sentence: dict[str, list[Correction]] = {}
        self.met: set[str] = set()
        for correction in corrections:
            self._check_label(correction)
            self._by_sentence.setdefault(sentence_key([correction.sentence]), []).append(correction)
        problems = [
            f"{later.place} contradicts {earlier.place}: {cause}. Change or remove one."
            for group in self._by_sentence.values()
            for earlier, later in combinations(group, 2)
            if (cause := self._conflict(earlier, later) or self._conflict(later, earlier))
        ]
        if problems:
            more = [f"There are {len(problems) - _SHOWN} more."] if len(problems) > _SHOWN else []
            raise InputError("\n".join(problems[:_SHOWN] + more))

    def find(self, tokens: Sequence[Token]) -> list[Correction]:
        """The corrections of a sentence, which from now on counts as met."""
        key = sentence_key([token.text for token in tokens])
        found = self._by_sentence.get(key, [])
        if found:
            self.met.add(key)
        return found

    def unmatched(self) -> list[Correction]:
        """The corrections whose sentence has not been met."""
        return [one for key, group in self._by_sentence.items() if key not in self.met for one in group]

    def _check_label(self, correction: Correction) -> None:
        if correction.kind in ("phrase", "no-phrase", "function"):
            fault = self._labels.fault(correction.spans[0][0])
            if fault:
                raise InputError(f"{correction.place}: {fault}")

    def _conflict(self, one: Correction, other: Correction) -> str:
        """Why `one` cannot hold beside `other`, or ""."""
        tags = {(start, end): tag for tag, start, end in other.tags}
        for tag, start, end in one.tags:
            if tags.get((start, end), tag) != tag:
                return f"one word cannot be both {tags[start, end]} and {tag}"
        if one.kind == other.kind == "tree":
            return "they are different trees" if one.spans != other.spans else ""
        if other.kind == "no-phrase":
            return ""
        mine, theirs = _trimmed(one), _trimmed(other)
        if one.kind == other.kind == "texttree" and mine != theirs:
            return "they are different trees"
        if one.kind == other.kind == "function" and mine[0][1:] == theirs[0][1:] and mine != theirs:
            return "one phrase cannot have two functions"
        for span in mine:
            same = [label for label, start, end in theirs if (start, end) == span[1:]]
            if one.kind == "no-phrase":
                if any(self._covers(span[0], label) for label in same):
                    return "the same words must and must not be a phrase"
            elif any(crosses(span, bracket) for bracket in theirs):
                return "the phrases overlap, and neither lies inside the other"
            elif other.kind == "tree" and not any(self._labels.as_penn(span[0]) in ("", x) for x in same):
                return "the tree has no such phrase"
        return ""

    def _covers(self, barred: str, wanted: str) -> bool:
        return barred in ("", wanted, self._labels.as_penn(wanted))


def _trimmed(correction: Correction) -> list[Bracket]:
    spelling = spell(correction.sentence)
    return [(label, *without_marks(spelling, start, end)) for label, start, end in correction.spans]
