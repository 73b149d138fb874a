"""Wrong brackets counted by label and by kind, with examples."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from rhframe.evaluation.gold import Gold
from rhframe.evaluation.scores import compare, percent
from rhframe.formats.captions import printable
from rhframe.trees.error_kinds import Kind
from rhframe.trees.treebank import Bracket, Tree

_EDGE_WORDS = 6


@dataclass(frozen=True)
class ErrorExample:
    """The errors of one kind in one sentence."""

    gold: Gold
    missing: list[Bracket]
    extra: list[Bracket]

    def __str__(self) -> str:
        tokens = self.gold.tokens
        lines = [f"{self.gold.place}: {printable(' '.join(tokens))}"]
        lines += [f"  missing {quote(bracket, tokens)}" for bracket in self.missing]
        lines += [f"  extra   {quote(bracket, tokens)}" for bracket in self.extra]
        return "\n".join(lines)


def quote(bracket: Bracket, tokens: Sequence[str]) -> str:
    """A bracket with its label and words. Of a long one only the edges are shown."""
    label, start, end = bracket
    words = list(tokens[start:end])
    if len(words) > 2 * _EDGE_WORDS + 1:
        words[_EDGE_WORDS:-_EDGE_WORDS] = ["…"]
    return f"[{printable(' '.join([label, *words]))}]"


class Breakdown:
    """The errors of a run. Only Penn trees count, because a TextTree has no labels to go by."""

    def __init__(self) -> None:
        self._gold: Counter[str] = Counter()
        self._parsed: Counter[str] = Counter()
        self._matched: Counter[str] = Counter()
        self._examples: defaultdict[Kind, list[ErrorExample]] = defaultdict(list)

    def add(self, gold: Gold, parsed: Tree) -> None:
        if gold.tree is None:
            return
        comparison = compare(gold, parsed)
        missing, extra = comparison.missing, comparison.extra
        self._gold.update(label for label, _, _ in comparison.gold)
        self._parsed.update(label for label, _, _ in comparison.parsed)
        self._matched.update(label for label, _, _ in comparison.parsed)
        self._matched.subtract(label for label, _, _ in extra)
        if not (comparison.aligned and (missing or extra)):
            return
        missing_kinds, extra_kinds = [Kind.OTHER] * len(missing), [Kind.OTHER] * len(extra)
        if classify := gold.scheme.classify:
            missing_kinds, extra_kinds = classify(gold.tree, parsed, gold.skipped(), missing, extra)
        examples = {kind: ErrorExample(gold, [], []) for kind in missing_kinds + extra_kinds}
        for bracket, kind in zip(missing, missing_kinds, strict=True):
            examples[kind].missing.append(bracket)
        for bracket, kind in zip(extra, extra_kinds, strict=True):
            examples[kind].extra.append(bracket)
        for kind, example in examples.items():
            self._examples[kind].append(example)

    def by_label(self) -> dict[str, dict[str, float]]:
        """The figures of each label, the one with the most errors first."""
        rows: dict[str, dict[str, float]] = {}
        for label in sorted(self._gold | self._parsed):
            gold, parsed, matched = self._gold[label], self._parsed[label], self._matched[label]
            rows[label] = {
                "gold": gold,
                "missing": gold - matched,
                "extra": parsed - matched,
                "precision": percent(matched, parsed),
                "recall": percent(matched, gold),
                "f1": percent(2 * matched, gold + parsed),
            }
        return _most_errors_first(rows)

    def by_kind(self) -> dict[str, dict[str, float]]:
        """The figures of each kind, the costliest first. `cost` is in points of labelled F1."""
        brackets = self._gold.total() + self._parsed.total()
        rows: dict[str, dict[str, float]] = {}
        for kind, examples in sorted(self._examples.items()):
            missing = sum(len(example.missing) for example in examples)
            extra = sum(len(example.extra) for example in examples)
            cost = percent(missing + extra, brackets)
            rows[kind.value] = {"sentences": len(examples), "missing": missing, "extra": extra, "cost": cost}
        return _most_errors_first(rows)

    def examples(self, kind: Kind) -> list[ErrorExample]:
        """The sentences with an error of this kind, the shortest first."""
        return sorted(self._examples.get(kind, []), key=lambda example: len(example.gold.tokens))


def _most_errors_first(rows: dict[str, dict[str, float]]) -> dict[str, dict[str, float]]:
    return dict(sorted(rows.items(), key=lambda row: -row[1]["missing"] - row[1]["extra"]))
