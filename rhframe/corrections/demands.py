"""A sentence's corrections in terms of its tokens, and the test of whether a tree obeys them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from rhframe.corrections.correction import Correction
from rhframe.corrections.labels import Labels
from rhframe.corrections.spelling import edges
from rhframe.formats.captions import nodes
from rhframe.trees.brackets import trimmed
from rhframe.trees.results import Node, Token
from rhframe.trees.texttrees import is_mark, texttree_brackets
from rhframe.trees.treebank import Bracket, penn_tree

Span = tuple[int, int]


@dataclass
class Demands:
    """Brackets count tokens here, and may have punctuation at their edges."""

    labels: Labels
    tags: dict[int, str] = field(default_factory=dict)
    wanted: list[Bracket] = field(default_factory=list)
    barred: list[Bracket] = field(default_factory=list)
    # All the brackets of the Penn tree, or all the lines of the TextTree, if one was given.
    tree: list[Bracket] | None = None
    lines: list[Bracket] | None = None
    warnings: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, corrections: Iterable[Correction], tokens: Sequence[Token], labels: Labels) -> Demands:
        """What starts or ends inside a token cannot be obeyed, and gives a warning."""
        demands = cls(labels)
        at = edges(token.text for token in tokens)
        gap = {offset: index for index, offset in enumerate(at)}

        def placed(spans: Iterable[Bracket]) -> list[Bracket]:
            found = [(label, gap.get(a, -1), gap.get(min(b, at[-1]), -1)) for label, a, b in spans]
            return [(label, start, end) for label, start, end in found if 0 <= start < end]

        for one in corrections:
            spans, tags = placed(one.spans), [tag for tag in placed(one.tags) if tag[2] == tag[1] + 1]
            demands.tags |= {start: tag for tag, start, _ in tags}
            (demands.barred if one.kind == "no-phrase" else demands.wanted).extend(spans)
            if one.kind == "tree":
                demands.tree = spans
            elif one.kind == "texttree":
                demands.lines = spans
            for tag, start, _ in tags if one.kind == "tag" else ():
                if fault := labels.tag_fault(tag, tokens[start].text):
                    demands.warnings.append(f"{one.place}: {fault}")
            if one.warning:
                demands.warnings.append(one.warning)
            if len(spans) < len(one.spans) or len(tags) < min(len(one.tags), len(tokens)):
                words = " ".join(token.text for token in tokens)
                demands.warnings.append(
                    f"{one.place} does not fit the sentence's tokens, and holds only where it does. "
                    f"Use --input tokens, or write it for these: {words}"
                )
        return demands

    def skipped(self, tags: Sequence[str], tokens: Sequence[Token]) -> list[bool]:
        """For each token, whether it is punctuation that a phrase may or may not have at its edge."""
        flags = [tag in self.labels.scheme.punctuation for tag in tags]
        if self.lines is not None:
            flags = [flag or is_mark(token.text) for flag, token in zip(flags, tokens, strict=True)]
        for _, start, end in self.wanted:
            if all(flags[start:end]):
                flags[start:end] = [False] * (end - start)
        return flags

    def missing(self, tree: Node, tokens: list[Token]) -> list[Bracket]:
        """The wanted phrases that a tree lacks."""
        skipped = self.skipped(tags_of(tree), tokens)
        phrases = by_span(tree, skipped)
        return [
            (label, start, end)
            for label, start, end in trimmed(self.wanted, skipped)
            if not any(self.labels.fits(node, label) for node in phrases.get((start, end), ()))
        ]

    def unwanted(self, tree: Node, tokens: list[Token]) -> list[Bracket]:
        """A tree's barred phrases, and those that would add a line to the TextTree."""
        skipped = self.skipped(tags_of(tree), tokens)
        phrases = by_span(tree, skipped)
        found = [
            (label, start, end)
            for label, start, end in trimmed(self.barred, skipped)
            if any(self.labels.fits(node, label) for node in phrases.get((start, end), ()))
        ]
        if self.lines is not None:
            allowed = {bracket[1:] for bracket in trimmed(self.wanted, skipped)}
            lines = trimmed(texttree_brackets(penn_tree(tree, tokens), self.labels.scheme), skipped)
            found += [line for line in lines if line[1:] not in allowed]
        return found

    def swallowing(self, tree: Node, tokens: list[Token]) -> list[Bracket]:
        """The phrases that have on their own line what the TextTree puts on a line apart.

        A noun with a modifier and a clause with its subject have the same brackets, but not the same lines.
        """
        if self.lines is None:
            return []
        skipped = self.skipped(tags_of(tree), tokens)
        shown = {
            line[1:]
            for line in trimmed(texttree_brackets(penn_tree(tree, tokens), self.labels.scheme), skipped)
        }
        phrases = trimmed([(n.penn[-1], n.start, n.end) for n in nodes(tree) if n.penn], skipped)
        found = []
        for _, start, end in trimmed(self.lines, skipped):
            around = [p for p in phrases if p[1] <= start and end <= p[2] and p[1:] != (start, end)]
            if (start, end) not in shown and around:
                found.append(around[-1])
        return found

    def hold(self, tree: Node, tokens: list[Token]) -> bool:
        """Whether a tree obeys all the corrections."""
        tags = tags_of(tree)
        if any(tags[index] != tag for index, tag in self.tags.items()):
            return False
        if self.tree is not None:
            brackets = [(label, n.start, n.end) for n in nodes(tree) for label in n.penn if label != "ROOT"]
            if brackets != self.tree:
                return False
        return not self.missing(tree, tokens) and not self.unwanted(tree, tokens)


def tags_of(tree: Node) -> list[str]:
    """The tags in one reading."""
    return [node.cat for node in nodes(tree) if not node.children]


def by_span(tree: Node, skipped: Sequence[bool]) -> dict[Span, list[Node]]:
    """A tree's phrases, outermost first, by their span without the punctuation at its edges."""
    found: dict[Span, list[Node]] = {}
    for node in nodes(tree):
        if node.children:
            for _, start, end in trimmed([("", node.start, node.end)], skipped):
                found.setdefault((start, end), []).append(node)
    return found
