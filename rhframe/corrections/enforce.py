"""Makes a tree obey corrections that the grammar could not reach, and changes no more than that takes."""

from __future__ import annotations

from dataclasses import dataclass

from rhframe.corrections.demands import Demands, Span, by_span, tags_of
from rhframe.corrections.labels import AS_FUNCTION
from rhframe.corrections.nesting import Nester
from rhframe.formats.captions import nodes
from rhframe.overlay.trees import PUNCT
from rhframe.trees.brackets import crosses, trimmed
from rhframe.trees.results import Node, Token
from rhframe.trees.treebank import Bracket

_UNKNOWN = "X"


def enforce(tree: Node, tokens: list[Token], demands: Demands) -> Node:
    """The tree itself if it obeys. Otherwise a new one, for which the old one's nodes are used up."""
    if demands.hold(tree, tokens):
        return tree
    for leaf in nodes(tree):
        if not leaf.children:
            leaf.cat = demands.tags.get(leaf.start, leaf.cat)
    tree = _Surgery(tree, tokens, demands, demands.barred).result()
    # A TextTree's lines depend on the phrases around them, so removing one can uncover another.
    for _ in tokens:
        unwanted = demands.unwanted(tree, tokens) if demands.tree is None else []
        if not unwanted:
            break
        tree = _Surgery(tree, tokens, demands, unwanted).result()
    _give_functions(tree, tokens, demands)
    return tree


def _give_functions(tree: Node, tokens: list[Token], demands: Demands) -> None:
    """A phrase that headed its parent leaves that to its first neighbour, if it has one."""
    phrases = by_span(tree, demands.skipped(tags_of(tree), tokens))
    parents = {child: node for node in nodes(tree) for child in node.children}
    for label, start, end in demands.missing(tree, tokens):
        node = next((one for one in phrases.get((start, end), ()) if one is not tree), None)
        if node is None or not label.startswith(AS_FUNCTION):
            continue
        function, siblings = label.removeprefix(AS_FUNCTION), parents[node].children
        if node.head or function == "HEAD":
            others = [one for one in siblings if one is not node and one.fun != PUNCT]
            if not others:
                continue
            head = node if function == "HEAD" else others[0]
            for one in siblings:
                if one.head and one is not head:
                    one.fun = "PRE" if one.start < head.start else "POST"
                one.head = one is head
            head.fun = "HEAD"
        node.fun, node.score, node.rule = function, 0, ""


@dataclass
class _Case:
    """All that concerns one span: its phrases in the old tree, and what is asked of it."""

    span: Span
    old: list[Node]
    wanted: list[Bracket]
    barred: list[str]


class _Surgery:
    """Decides which phrases each span keeps, loses and gains. The `Nester` then puts them together."""

    def __init__(self, tree: Node, tokens: list[Token], demands: Demands, barred: list[Bracket]) -> None:
        self.demands, self.labels, self.barred = demands, demands.labels, barred
        self.skipped = demands.skipped(tags_of(tree), tokens)
        self.tree = _with_plain_root(tree)
        self.nester = Nester(self.tree)
        self.chunks = [
            (node.start, node.end) for node in nodes(tree) if node.children and node.cat in self.labels.chunks
        ]

    def result(self) -> Node:
        demands, skipped = self.demands, self.skipped
        cases = {span: _Case(span, old, [], []) for span, old in by_span(self.tree, skipped).items()}
        wanted = demands.wanted if demands.tree is None else demands.tree
        for bracket in wanted:
            for _, start, end in trimmed([bracket], skipped):
                cases.setdefault((start, end), _Case((start, end), [], [], [])).wanted.append(bracket)
        for label, start, end in trimmed(self.barred, skipped):
            if (start, end) in cases:
                cases[start, end].barred.append(label)
        fixed = trimmed(wanted, skipped)
        phrases: list[tuple[Span, Node]] = []
        for span in sorted(cases, key=lambda span: (span[0], -span[1])):
            case = cases[span]
            case.old = [node for node in case.old if node is not self.tree]
            if case.wanted or not any(crosses(("", *span), bracket) for bracket in fixed):
                chain = self._amended(case) if demands.tree is None else self._as_in_tree(case)
                phrases += [(span, node) for node in chain]
        return self.nester.nest(phrases)

    def _as_in_tree(self, case: _Case) -> list[Node]:
        """The given tree's brackets, on the old nodes where those have the same label."""
        chain: list[Node] = []
        rest = [(node, list(node.penn)) for node in case.old]
        for label, start, end in case.wanted:
            at = next((index for index, (_, penn) in enumerate(rest) if label in penn), None)
            if at is None:
                chain.append(_new(self._category(label, case), (label,), start, end))
                continue
            node, penn = rest[at]
            above = [old for old, _ in rest[:at] if not old.penn]
            del penn[: penn.index(label) + 1]
            rest = rest[at if penn else at + 1 :]
            if chain and chain[-1] is node and (node.start, node.end) == (start, end):
                node.penn += (label,)
            elif node in chain:
                chain.append(_new(self._category(label, case), (label,), start, end))
            else:
                for kept in (*above, node):
                    kept.start, kept.end = start, end
                node.penn = (label,)
                chain += [*above, node]
        for node, _ in rest:
            if not node.penn:
                node.start, node.end = case.span
                chain.append(node)
        return chain

    def _amended(self, case: _Case) -> list[Node]:
        """The old phrases without the barred ones, and with the wanted ones."""
        labels = self.labels
        chain = [node for node in case.old if self._spare(node, case)]
        wanted = list(
            dict.fromkeys(label for label, _, _ in case.wanted if not label.startswith(AS_FUNCTION))
        )
        if case.wanted and not wanted and not chain:
            # A function needs a phrase, of whatever label.
            wanted = [""]
        asked = {labels.as_penn(label) for label in wanted}
        for label in sorted(wanted, key=lambda label: not label):
            if any(labels.fits(node, label) for node in chain):
                continue
            label = label or self._guess(case)
            name, penn = self._category(label, case), labels.as_penn(label)
            if penn in labels.wrappers and chain and not any(penn in node.penn for node in chain):
                chain.insert(0, _new(name, (penn,), *case.span))
                continue
            # The label takes the place of one that nobody asked for, or renames the phrase that it goes with.
            rivals = [
                n for n in chain if n.cat not in wanted and n.penn and not set(n.penn) & (asked - {penn})
            ]
            if rivals and penn:
                rivals[0].cat, rivals[0].penn = name, rivals[0].penn if penn in rivals[0].penn else (penn,)
            else:
                bare = not penn or any(penn in node.penn for node in chain)
                above = sum(1 for node in chain if node.penn)
                chain.insert(above, _new(name, () if bare else (penn,), *case.span))
        return chain

    def _category(self, label: str, case: _Case) -> str:
        """NP is also the category of a chunk, so a new one gets that of a phrase, unless it is in a chunk."""
        start, end = case.span
        inside = any(a <= start and end <= b and end - start < b - a for a, b in self.chunks)
        return label if inside else self.labels.phrase_categories.get(label, label)

    def _spare(self, node: Node, case: _Case) -> bool:
        """Takes the barred labels off a node, and says whether anything is left of it."""
        if "" in case.barred:
            # A word keeps its chunk and its function, which do not make it a phrase.
            node.penn = ()
            return case.span[1] - case.span[0] == 1
        if node.cat in case.barred:
            return False
        node.penn = tuple(label for label in node.penn if label not in case.barred)
        return True

    def _guess(self, case: _Case) -> str:
        """A label for a phrase that was given none: that of the lowest phrase that its head word heads."""
        guesses = [*self.nester.labels_over(*case.span), _UNKNOWN, "FRAG"]
        return next(label for label in guesses if label not in case.barred)


def _new(cat: str, penn: tuple[str, ...], start: int, end: int) -> Node:
    node = Node(cat, "", False, start, end, [])
    node.penn = penn
    return node


def _with_plain_root(tree: Node) -> Node:
    """The same tree, in which a Penn bracket that the root supplied is a node of its own."""
    root = _new("ROOT", ("ROOT",), tree.start, tree.end)
    root.head, root.children = True, tree.children
    penn = tuple(label for label in tree.penn if label != "ROOT")
    if penn:
        top = Node(penn[0], "HEAD", True, tree.start, tree.end, tree.children)
        top.penn, root.children = penn, [top]
    return root
