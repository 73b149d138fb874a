"""Bracket scores of parses against gold sentences."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from rhframe.evaluation.gold import Gold
from rhframe.trees.brackets import crosses, scored_brackets, trimmed
from rhframe.trees.texttrees import texttree_brackets
from rhframe.trees.treebank import Bracket, Tree


def percent(part: float, whole: float) -> float:
    """A share in percent, to two places. A share of nothing is 0."""
    return round(100 * part / whole, 2) if whole else 0.0


@dataclass(frozen=True)
class Comparison:
    """The brackets of a gold sentence and its parse. A parse of other words is not `aligned`: it has none."""

    gold: list[Bracket]
    parsed: list[Bracket]
    aligned: bool = True

    @property
    def missing(self) -> list[Bracket]:
        return list((Counter(self.gold) - Counter(self.parsed)).elements())

    @property
    def extra(self) -> list[Bracket]:
        return list((Counter(self.parsed) - Counter(self.gold)).elements())

    @property
    def errors(self) -> int:
        """The number of brackets that only one side has."""
        return len(self.missing) + len(self.extra)

    @property
    def size(self) -> int:
        """The number of brackets on both sides."""
        return len(self.gold) + len(self.parsed)

    def unlabelled(self) -> Comparison:
        gold, parsed = ([("", start, end) for _, start, end in side] for side in (self.gold, self.parsed))
        return Comparison(gold, parsed, self.aligned)


def _aligned(gold: Gold, parsed: Tree) -> bool:
    return len(parsed.leaves()) == len(gold.tokens)


def compare(gold: Gold, parsed: Tree) -> Comparison:
    """A parse against all that the gold sentence knows: labelled brackets, or else those of its TextTree."""
    if gold.partial:
        return compare_texttrees(gold, parsed)
    if not _aligned(gold, parsed):
        return Comparison(gold.brackets, [], aligned=False)
    return Comparison(gold.brackets, scored_brackets(parsed, gold.scheme, gold.skipped()))


def compare_texttrees(gold: Gold, parsed: Tree) -> Comparison:
    """The TextTree brackets of both."""
    wanted = gold.brackets if gold.tree is None else texttree_brackets(gold.tree, gold.scheme)
    if not _aligned(gold, parsed):
        return Comparison(wanted, [], aligned=False)
    return Comparison(
        wanted, list(dict.fromkeys(trimmed(texttree_brackets(parsed, gold.scheme), gold.skipped())))
    )


@dataclass
class Tally:
    """Bracket counts summed over sentences, and the figures that follow from them."""

    sentences: int = 0
    gold: int = 0
    parsed: int = 0
    matched: int = 0
    exact: int = 0
    crossing: int = 0

    def add(self, comparison: Comparison) -> None:
        missing, extra = comparison.missing, comparison.extra
        self.sentences += 1
        self.gold += len(comparison.gold)
        self.parsed += len(comparison.parsed)
        self.matched += len(comparison.gold) - len(missing)
        self.exact += comparison.aligned and not missing and not extra
        # Brackets of one tree never cross, so only the unmatched ones can.
        self.crossing += sum(any(crosses(bracket, other) for other in missing) for bracket in extra)

    @property
    def f1(self) -> float:
        return percent(2 * self.matched, self.gold + self.parsed)

    def figures(self, prefix: str) -> dict[str, float]:
        return {
            f"{prefix}_precision": percent(self.matched, self.parsed),
            f"{prefix}_recall": percent(self.matched, self.gold),
            f"{prefix}_f1": self.f1,
            f"{prefix}_exact": percent(self.exact, self.sentences),
        }

    @property
    def mean_crossing(self) -> float:
        return round(self.crossing / self.sentences, 2) if self.sentences else 0.0


@dataclass
class Scores:
    """All bracket and tag scores of a run. Gold TextTrees count only towards `texttree`."""

    labelled: Tally = field(default_factory=Tally)
    unlabelled: Tally = field(default_factory=Tally)
    texttree: Tally = field(default_factory=Tally)
    mismatched: int = 0
    words: int = 0
    right_tags: int = 0

    def add(self, gold: Gold, parsed: Tree) -> None:
        coarse = compare_texttrees(gold, parsed)
        self.texttree.add(coarse)
        self.mismatched += not coarse.aligned
        if gold.tags is None:
            return
        comparison = compare(gold, parsed)
        self.labelled.add(comparison)
        self.unlabelled.add(comparison.unlabelled())
        skipped = gold.skipped()
        self.words += skipped.count(False)
        if comparison.aligned:
            triples = zip(gold.tags, parsed.leaves(), skipped, strict=True)
            self.right_tags += sum(tag == leaf.label for tag, leaf, skip in triples if not skip)

    def figures(self) -> dict[str, float]:
        """The figures by name. Shares are in percent, and crossing brackets are counted per sentence."""
        figures: dict[str, float] = {"sentences": self.texttree.sentences, "mismatched": self.mismatched}
        if self.labelled.sentences:
            figures |= self.labelled.figures("labelled") | self.unlabelled.figures("unlabelled")
            figures |= {
                "crossing": self.labelled.mean_crossing,
                "tagging": percent(self.right_tags, self.words),
            }
        return (
            figures | self.texttree.figures("texttree") | {"texttree_crossing": self.texttree.mean_crossing}
        )
