"""The work list of a grammar writer: the sentences that need a look, worst first."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from rhframe.evaluation.breakdown import quote
from rhframe.evaluation.gold import Gold, GoldIndex
from rhframe.evaluation.scores import Comparison, compare
from rhframe.formats.captions import heading, nodes
from rhframe.trees.results import Node, Sentence
from rhframe.trees.treebank import penn_tree

MANY_TIES = 5
_SHOWN = 6


@dataclass(frozen=True)
class Finding:
    """What is doubtful about one sentence. `number` is its place in the run, from 1."""

    number: int
    sentence: Sentence
    dispreferred: list[Node]
    # Set if the gold has this sentence.
    comparison: Comparison | None
    many_ties: bool

    @property
    def errors(self) -> int:
        return self.comparison.errors if self.comparison else 0

    def reasons(self) -> list[str]:
        """The headings under which the sentence is listed."""
        holds = {
            "no full parse": not self.sentence.complete,
            "wrong best parse": self.errors > 0,
            "-1 in the best tree": bool(self.dispreferred),
            "many ties": self.many_ties,
        }
        return [reason for reason, true in holds.items() if true]

    def __str__(self) -> str:
        sentence = self.sentence
        words = [token.text for token in sentence.tokens]
        lines = [heading(self.number, sentence)]
        if not sentence.complete:
            pieces = [
                quote((node.cat, node.start, node.end), words)
                for node in sentence.tree.children
                if node.children
            ]
            lines.append(" ".join(["  no full parse", *pieces]))
        if self.comparison and self.errors:
            lines.append(
                f"  wrong best parse: {self.errors} of {self.comparison.size} brackets differ from the gold"
            )
            for name, brackets in (("missing", self.comparison.missing), ("extra  ", self.comparison.extra)):
                lines += [f"    {name} {quote(bracket, words)}" for bracket in brackets[:_SHOWN]]
        for node in self.dispreferred:
            phrase = quote((f"{node.cat} {node.fun}", node.start, node.end), words)
            lines.append(f"  -1 {phrase} {node.rule}".rstrip())
        if self.many_ties:
            lines.append(f"  {sentence.ties} parses tie for the best score")
        return "\n".join(lines)


@dataclass(frozen=True)
class Review:
    """The findings of a run, worst first. `compared` of its sentences were found in the gold."""

    findings: list[Finding]
    sentences: int
    compared: int

    def summary(self) -> str:
        counts = Counter(reason for finding in self.findings for reason in finding.reasons())
        detail = "".join(f"; {reason}: {count}" for reason, count in counts.items())
        return f"To look at: {len(self.findings)} of {self.sentences} sentences{detail}"


def review(sentences: Iterable[Sentence], golds: Sequence[Gold] = (), many_ties: int = MANY_TIES) -> Review:
    """List the sentences with no full parse, then those with most wrong brackets, most -1s, and most ties."""
    answers = GoldIndex(golds)
    findings = []
    number = compared = 0
    for number, sentence in enumerate(sentences, 1):
        gold = answers.find(sentence)
        comparison = compare(gold, penn_tree(sentence.tree, sentence.tokens)) if gold else None
        compared += comparison is not None
        dispreferred = [node for node in nodes(sentence.tree) if node.score < 0]
        finding = Finding(number, sentence, dispreferred, comparison, sentence.ties >= many_ties)
        if finding.reasons():
            findings.append(finding)
    findings.sort(key=lambda f: (f.sentence.complete, -f.errors, -len(f.dispreferred), -f.sentence.ties))
    return Review(findings, number, compared)
