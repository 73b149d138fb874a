"""Scores long-distance links against the traces of a Penn treebank. docs/relations.md gives the method.

python -m rhframe_english.postparse.traces TREEBANK [--pack NAME]
"""

from __future__ import annotations

import re
import sys
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from rhframe.base.errors import RhError
from rhframe.trees.results import Link, Sentence
from rhframe.trees.treebank import TRACE, Tree, read_treebank

INFINITIVE = "subjects of infinitives"
GAP = "gaps of relative clauses"

_INDEX = re.compile(r"-(\d+)(?:=\d+)?$")
_NOMINAL = ("NP", "NML", "NX", "WHNP")


@dataclass(frozen=True)
class Target:
    """A link that a trace calls for. The filler's head must be one of the tokens in `core`."""

    group: str
    fun: str
    head: int
    core: frozenset[int]

    def accepts(self, link: Link) -> bool:
        function = "OBJ" if link.fun in ("OBJ2", "PRED") else link.fun
        return (function, link.head) == (self.fun, self.head) and link.word in self.core


class _Gold:
    """A treebank tree, with the parent and the tokens of each bracket."""

    def __init__(self, tree: Tree) -> None:
        self.parents: dict[int, Tree] = {}
        self.spans: dict[int, range] = {}
        self.indexed: dict[str, list[Tree]] = {}
        self.empties: list[Tree] = []
        self._measure(tree, 0)

    def _measure(self, tree: Tree, start: int) -> int:
        end = start + (tree.word is not None and tree.label != TRACE)
        for child in tree.children:
            self.parents[id(child)] = tree
            end = self._measure(child, end)
        self.spans[id(tree)] = range(start, end)
        if tree.word is None and (index := _INDEX.search(tree.label)):
            self.indexed.setdefault(index[1], []).append(tree)
        if _trace(tree) and id(tree) in self.parents:
            self.empties.append(tree)
        return end

    def targets(self) -> list[Target]:
        found = []
        for empty in self.empties:
            parent, source = self.parents[id(empty)], self._source(empty)
            is_subject = "-SBJ" in empty.label
            verbs = self._verbs(parent)
            if source is None:
                continue
            if _trace(empty).startswith("*T*") and self._noun_of(source) is not None:
                function, heads = self._role(empty, parent, verbs)
                found += [Target(GAP, function, head, self._core(source)) for head in heads]
            elif is_subject and _is_infinitive(parent) and (core := self._core(source)):
                found += [Target(INFINITIVE, "SUBJ", verb, core) for verb in verbs]
        return found

    def _source(self, empty: Tree) -> Tree | None:
        index = _INDEX.search(_trace(empty))
        found = self.indexed.get(index[1], []) if index else []
        # The treebank now and then gives one index to both a wh-phrase and a subject.
        moved = _trace(empty).startswith("*T*")
        return max(found, key=lambda tree: tree.label.startswith("WH") == moved, default=None)

    def _role(self, empty: Tree, parent: Tree, verbs: list[int]) -> tuple[str, list[int]]:
        if "-SBJ" in empty.label:
            return "SUBJ", verbs
        if parent.category == "PP":
            return "PMOD", list(self.spans[id(parent)][:1])
        adverbial = empty.category != "NP" or re.search("-(TMP|ADV|LOC|MNR|EXT)", empty.label)
        return "VMOD" if adverbial else "OBJ", verbs[:1]

    def _verbs(self, tree: Tree) -> list[int]:
        """The main verb of each conjunct of a clause or verb phrase."""
        below = [verb for child in tree.children if child.category == "VP" for verb in self._verbs(child)]
        own = [self.spans[id(child)].start for child in tree.children if child.label.startswith(("VB", "MD"))]
        return below or own

    def _noun_of(self, wh: Tree) -> Tree | None:
        """The noun phrase that a wh-phrase's clause modifies, if it is a relative clause."""
        if not wh.category.startswith("WH"):
            return None
        above = self.parents.get(id(wh))
        while above is not None and above.category in ("SBAR", "PRN") and "-NOM" not in above.label:
            clause, above = above, self.parents.get(id(above))
            if above is not None and above.category in _NOMINAL and above.children[0] is not clause:
                return next((child for child in above.children if child.category in _NOMINAL), above)
        return None

    def _core(self, tree: Tree) -> frozenset[int]:
        """The base noun phrase that heads an antecedent or each of its conjuncts, past any traces."""
        seen = set()
        while id(tree) not in seen:
            seen.add(id(tree))
            noun = self._noun_of(tree) if len(self.spans[id(tree)]) <= 1 else None
            first = next((child for child in tree.children if child.word is None), None)
            if _trace(tree) and noun is None:
                tree = self._source(tree) or tree
            elif noun is not None:
                tree = noun
            elif first is not None and first.category in _NOMINAL and not _is_base(tree):
                if any(child.label == "CC" for child in tree.children):
                    conjuncts = [child for child in tree.children if child.category in _NOMINAL]
                    return frozenset().union(*map(self._core, conjuncts))
                tree = first
        return frozenset(self.spans[id(tree)])


def _trace(tree: Tree) -> str:
    only = tree.children[0] if len(tree.children) == 1 else tree
    return only.word or "" if only is not tree and only.label == TRACE else ""


def _is_base(tree: Tree) -> bool:
    return tree.category == "WHPP" or any(child.label.startswith(("NN", "CD")) for child in tree.children)


def _is_infinitive(tree: Tree) -> bool:
    return any(c.label == "TO" or (c.category == "VP" and _is_infinitive(c)) for c in tree.children)


def offered(sentence: Sentence) -> list[tuple[str, Link]]:
    """The links that are scored, each with its group."""
    infinitives, participles = set(), set()
    for phrase in sentence.walk():
        if phrase.is_word and phrase.parent and phrase.parent.cat in ("IV", "GV", "PV"):
            above = phrase.parent.parent
            while above and above.parent and above.fun in ("VCOMP", "CONJUNCT") and above.cat != "VPINF":
                above = above.parent
            if above and above.cat in ("VPINF", "VPINFC"):
                infinitives.add(phrase.start)
            elif above and above.fun == "NMOD":
                participles.add(phrase.start)
    links = []
    for link in sentence.links:
        if link.kind == "relative":
            # The treebank gives a reduced relative clause ("boats built here") no wh-trace.
            if link.fun != "REF" and link.head not in participles:
                links.append((GAP, link))
        elif link.fun == "SUBJ" and link.head in infinitives and link.kind != "shared":
            links.append((INFINITIVE, link))
    return links


def count(trees: Iterable[Tree], sentences: Iterable[Sentence]) -> Counter[tuple[str, str]]:
    """For each group, the numbers of "gold", "offered" and "right" links."""
    counts: Counter[tuple[str, str]] = Counter()
    for tree, sentence in zip(trees, sentences, strict=True):
        targets = _Gold(tree).targets()
        counts.update((target.group, "gold") for target in targets)
        for group, link in offered(sentence):
            counts[group, "offered"] += 1
            match = next((t for t in targets if t.group == group and t.accepts(link)), None)
            if match is not None:
                targets.remove(match)
                counts[group, "right"] += 1
    return counts


def figures(counts: Counter[tuple[str, str]], *groups: str) -> tuple[int, float, float, float]:
    """The number of gold links in the groups, then precision, recall and F1 in per cent."""
    gold, given, right = (sum(counts[g, name] for g in groups) for name in ("gold", "offered", "right"))
    return gold, 100 * right / max(given, 1), 100 * right / max(gold, 1), 200 * right / max(gold + given, 1)


def main(treebank: Path, pack: list[str] | None = None) -> None:
    """Parse a treebank's tokens, and score the links against its traces."""
    from rhframe.parser import Parser

    try:
        trees = read_treebank(treebank)
        counts = count(trees, Parser(packs=pack or ()).pipe_tokens(tree.words() for tree in trees))
    except RhError as error:
        sys.exit(f"rh: {error}")
    for name, groups in ((INFINITIVE, [INFINITIVE]), (GAP, [GAP]), ("both", [INFINITIVE, GAP])):
        gold, precision, recall, f1 = figures(counts, *groups)
        print(f"{name:26}{gold:5} traces  precision {precision:.1f}  recall {recall:.1f}  F1 {f1:.1f}")


if __name__ == "__main__":
    import typer

    typer.run(main)
