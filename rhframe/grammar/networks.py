"""The grammar as the control reads it: networks, nodes and arcs, with names turned into integers."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from mypy_extensions import i64

from rhframe.base.bits import MAX_BITS, Bits, Clause, Condition, stable_hash
from rhframe.locator.locator import Locator

# Each network has a bit of its own up to this one, which all further networks share.
SHARED_BIT: Final = MAX_BITS - 1
# In a node's `outline`, the numbers from here on stand for chunk categories.
FIRST_CHUNK: Final = 64
# No name has this bit, so a test that asks for it always fails.
_IMPOSSIBLE: Final = 1 << MAX_BITS


class SymbolTable:
    """The names that grammar and rules share."""

    def __init__(self) -> None:
        self.functions = Bits("functions and promoted features")
        self.marks = Bits("locator marks")
        self.labels = Bits("Penn labels")
        self.chunks = Bits("chunk categories")
        # A trait is a clause on a word that some test reads. Each word is checked against them once.
        self.traits = Bits("conditions on words in the grammar")
        self.trait_clauses: dict[str, Clause] = {}
        # Each as (bit, function, clause on the head of the constituent with that function).
        self.promotions: list[tuple[int, str, Clause]] = []

    def trait_mask(self, clauses: list[Clause]) -> i64:
        """The traits that the clauses read. A clause and its negation read the same one."""
        texts = [clause.text.removeprefix("!") for clause in clauses]
        for text in texts:
            if text not in self.trait_clauses:
                self.trait_clauses[text] = Clause(text)
        return self.traits.mask(texts)

    def wanted_traits(self, clauses: list[Clause]) -> i64:
        """Of the traits that the clauses read, those that a word must have."""
        wanted = self.trait_mask([clause for clause in clauses if not clause.negated])
        barred = self.trait_mask([clause for clause in clauses if clause.negated])
        return _IMPOSSIBLE if wanted & barred else wanted


class ArcTest:
    """The conditions of an arc: first those of its pretest, then those on what is constructed."""

    def __init__(
        self,
        slots: dict[str, list[Clause]],
        calls: list[Callable[[Locator, int, int], bool]],
        names: SymbolTable,
    ) -> None:
        self.at = Condition(slots.get("at", []), names.marks)
        self.path = Condition(slots.get("path", []), names.functions)
        self.head_read: i64 = names.trait_mask(slots.get("head", []))
        self.head: i64 = _IMPOSSIBLE if "never" in slots else names.wanted_traits(slots.get("head", []))
        self.first_read: i64 = names.trait_mask(slots.get("first", []))
        self.first: i64 = names.wanted_traits(slots.get("first", []))
        self.calls = calls
        self.dep_read: i64 = names.trait_mask(slots.get("dep", []))
        self.dep: i64 = names.wanted_traits(slots.get("dep", []))
        self.has = Condition(slots.get("has", []), names.functions)
        self.after = Condition(slots.get("after", []), names.marks)


class NetworkNode:
    """A state of one network. Arcs that differ in being final lead to different nodes."""

    def __init__(self, final: bool) -> None:
        self.final = final
        self.arcs: list[Arc] = []
        # For each arc, the number of its line. After a success, a cut bars the arcs of later lines.
        self.lines: list[int] = []
        # The chunk categories and the right sides with which a path can go on from here.
        self.first: i64 = 0
        self.sides: i64 = 0
        # Three bytes for each arc: its constituent's `number`, `side_many` and `side_lone`. Most arcs fail on
        # these, and all arcs together are too large for the processor's cache.
        self.outline = b""
        # The networks and the chunk categories that its arcs ask for.
        self.networks: i64 = 0
        self.chunks: i64 = 0

    def summarise(self) -> None:
        """Work out all that follows from the arcs."""
        outline: list[int] = []
        for arc in self.arcs:
            child = arc.child
            self.first |= child.first
            self.sides |= (i64(1) << arc.side_many) | (i64(1) << arc.side_lone)
            if child.index < 0:
                self.chunks |= child.first
            else:
                self.networks |= i64(1) << child.number
            outline += [child.number, arc.side_many, arc.side_lone]
        self.outline = bytes(outline)


class Network:
    """A kind of constituent: a network with an entry node or, with a negative `index`, a chunk category."""

    def __init__(self, name: str, cat: str, penn: str, collapses: bool, index: i64) -> None:
        self.name = name
        self.cat = cat
        self.penn = penn
        self.bracket: tuple[str, ...] = (penn,)
        self.cat_key: i64 = stable_hash(cat)
        # Whether the Penn bracket goes when there is only one child, or in a chunk one word.
        self.collapses = collapses
        self.index = index
        # The place of its bit among the networks, or from `FIRST_CHUNK` on among the chunk categories.
        self.number: i64 = min(index, SHARED_BIT) if index >= 0 else FIRST_CHUNK - 1 - index
        self.entry = NetworkNode(False)
        # The chunk categories that can begin it, and its column among the join costs.
        self.first: i64 = 0
        self.column: i64 = 0
        # It is either one chunk of a category in `lone`, or starts with a phrase of a column in `columns`.
        self.lone: i64 = 0
        self.columns: i64 = 0
        # For a chunk category: the networks that have it in `first`, and in `lone`.
        self.begins: i64 = 0
        self.fills: i64 = 0


class Arc:
    """One way on from a node, for one kind of constituent."""

    def __init__(
        self,
        parent: Network,
        child: Network,
        target: NetworkNode,
        function: str,
        flags: frozenset[str],
        place: str,
    ) -> None:
        # Attributes lie in memory in this order, so those that the control reads most come first.
        self.child = child
        self.test: ArcTest | None = None
        self.parent = parent
        self.target = target
        # Its column among the sides, when it has several children, one phrase, or one chunk or word.
        self.side_many: i64 = 0
        self.side_only: i64 = 0
        self.side_lone: i64 = 0
        self.cut = "cut" in flags
        self.heads = function == "HEAD" or "head" in flags
        self.promotes = "promote" in flags
        self.gives_content = self.heads or "content" in flags
        self.bare = "bare" in flags
        self.conjunct = False
        # Its place among all arcs, by which the preference blocks index their rules.
        self.index: i64 = 0
        self.function_bit: i64 = 0
        self.promotions: i64 = 0
        # What the learned weights know it by: exactly, and broadly.
        self.key: i64 = 0
        self.broad_key: i64 = 0
        self.function_key: i64 = stable_hash(function)
        self.cat_key: i64 = child.cat_key
        self.function = function
        # Penn brackets above the constituent's own.
        self.under: tuple[str, ...] = ()
        self.place = place
        # What a strict search has in place of `test` and `cut`.
        self.strict_test: ArcTest | None = None
        self.strict_cut = self.cut or "strict-cut" in flags

    def brackets(self, only: bool) -> tuple[str, ...]:
        """The constituent's Penn brackets, outermost first. `only` says that it has one child or word."""
        child = self.child
        if self.bare or not child.penn or (only and child.collapses):
            return self.under
        return self.under + child.bracket if self.under else child.bracket


class Tables:
    """A loaded grammar."""

    def __init__(self, names: SymbolTable) -> None:
        self.names = names
        self.networks: dict[str, Network] = {}
        self.chunks: dict[str, Network] = {}
        self.arcs: list[Arc] = []
        # For each column of the parents' join costs, the networks that have it in `columns`.
        self.by_column: list[int] = []
