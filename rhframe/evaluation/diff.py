"""Two runs compared sentence by sentence."""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass, field

from rhframe.evaluation.breakdown import quote
from rhframe.evaluation.gold import Gold, GoldIndex
from rhframe.evaluation.scores import Tally, compare
from rhframe.formats.captions import category, function, heading, nodes
from rhframe.trees.results import Sentence
from rhframe.trees.treebank import Bracket, penn_tree


@dataclass(frozen=True)
class Change:
    """A sentence whose best tree differs. `number` is its place in the second run, from 1."""

    number: int
    before: Sentence
    after: Sentence
    # Its wrong brackets in each run, if the gold has the sentence.
    errors: tuple[int, int] | None = None

    @property
    def gain(self) -> int:
        return self.errors[0] - self.errors[1] if self.errors else 0

    @property
    def verdict(self) -> str:
        return "better" if self.gain > 0 else "worse" if self.gain < 0 else "changed"

    def __str__(self) -> str:
        lines = [heading(self.number, self.after)]
        if self.errors:
            lines.append(f"  {self.verdict}: wrong brackets {self.errors[0]} -> {self.errors[1]}")
        if self.before.complete != self.after.complete:
            lines.append("  now has a full parse" if self.after.complete else "  no longer has a full parse")
        for sign, own, other in (("-", self.before, self.after), ("+", self.after, self.before)):
            words = [token.text for token in own.tokens]
            parts = _parts(own)
            only = (parts[key] for key in parts.keys() - _parts(other).keys())
            lines += [
                f"  {sign} {quote(part, words)}" for part in sorted(only, key=lambda p: (p[1], -p[2], p[0]))
            ]
        return "\n".join(lines)


@dataclass
class Diff:
    """What differs between two runs. With gold, the changes for the worse come first."""

    changes: list[Change] = field(default_factory=list)
    same: int = 0
    # Sentences that only one run has, with their places in it.
    removed: list[tuple[int, Sentence]] = field(default_factory=list)
    added: list[tuple[int, Sentence]] = field(default_factory=list)
    # The scores of the sentences that both runs and the gold have.
    before: Tally = field(default_factory=Tally)
    after: Tally = field(default_factory=Tally)

    def summary(self) -> str:
        counts = Counter(change.verdict for change in self.changes)
        counts.update({"only in the first run": len(self.removed), "only in the second run": len(self.added)})
        line = ", ".join(
            [f"{self.same} the same", *(f"{count} {name}" for name, count in counts.items() if count)]
        )
        if self.before.sentences:
            line += (
                f". F1 {self.before.f1:.2f} -> {self.after.f1:.2f} on {self.before.sentences} gold sentences"
            )
        return line


def diff(first: Sequence[Sentence], second: Sequence[Sentence], golds: Sequence[Gold] = ()) -> Diff:
    """Compare best trees. Sentences are paired by their text, so the runs need not cover the same ones."""
    waiting: defaultdict[str, deque[tuple[int, Sentence]]] = defaultdict(deque)
    for number, sentence in enumerate(first, 1):
        waiting[_key(sentence)].append((number, sentence))
    answers = GoldIndex(golds)
    result = Diff()
    for number, after in enumerate(second, 1):
        same_text = waiting[_key(after)]
        if not same_text:
            result.added.append((number, after))
            continue
        _, before = same_text.popleft()
        errors = None
        gold = answers.find(after)
        if gold is not None and len(before.tokens) == len(after.tokens):
            old, new = (compare(gold, penn_tree(side.tree, side.tokens)) for side in (before, after))
            result.before.add(old)
            result.after.add(new)
            errors = (old.errors, new.errors)
        change = Change(number, before, after, errors)
        if change.gain or before.complete != after.complete or _parts(before).keys() != _parts(after).keys():
            result.changes.append(change)
        else:
            result.same += 1
    result.removed = sorted((pair for pairs in waiting.values() for pair in pairs), key=lambda pair: pair[0])
    result.changes.sort(key=lambda change: change.gain)
    return result


def _key(sentence: Sentence) -> str:
    return "".join(sentence.text.split())


def _parts(sentence: Sentence) -> dict[tuple[Bracket, tuple[str, ...]], Bracket]:
    """Each phrase and tagged word, keyed by characters, so that a split token does not shift the rest."""
    offsets = [0]
    for token in sentence.tokens:
        offsets.append(offsets[-1] + len("".join(token.text.split())))
    parts = {}
    for node in nodes(sentence.tree):
        label = f"{category(node)} {function(node)}".rstrip()
        parts[(label, offsets[node.start], offsets[node.end]), node.penn] = (label, node.start, node.end)
    return parts
