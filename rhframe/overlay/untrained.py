"""Notices sentences in which an untrained rule may want a reading that the narrow search would not try."""

from __future__ import annotations

from mypy_extensions import i64

from rhframe.base.bits import Clause
from rhframe.grammar.networks import Tables
from rhframe.preference.blocks import Blocks
from rhframe.preference.guards import WORD_SLOTS, Guarded
from rhframe.shallow.lattice import Entry, Lattice


class _Want:
    """What a sentence must hold for a rule to give +1: a word for each clause, and a chunk to begin with."""

    def __init__(self, clauses: list[Clause], first: i64) -> None:
        self.clauses = clauses
        self.first = first


class UntrainedRules:
    """Indexes each rule by its rarest clause, so that rules about other words cost nothing.

    A rule that asks nothing of any word would hold everywhere, so it only chooses among likely readings.
    """

    def __init__(self, blocks: Blocks, tables: Tables) -> None:
        self.chunk_bits = tables.names.chunks.known
        self.wants: dict[str, list[_Want]] = {}
        # The names in `wants`, with and without their prefixes, for a quick first look.
        self.keys: set[str] = set()
        self.firsts: dict[str, int] = {}
        # The chunk categories with which any rule's constituent can begin.
        self.first: i64 = 0
        for rule in blocks.rules:
            if not rule.trained and rule.verdict >= 0:
                self._file(rule, tables)

    def _file(self, rule: Guarded, tables: Tables) -> None:
        clauses = [clause for slot in WORD_SLOTS for clause in rule.slots.get(slot, []) if not clause.negated]
        if not clauses:
            return
        if not self.firsts:
            for arc in tables.arcs:
                for name in ("", arc.function, arc.child.cat, arc.parent.cat):
                    self.firsts[name] = self.firsts.get(name, 0) | arc.child.first
        first = 0
        for name in rule.rule.on or ("",):
            first |= self.firsts.get(name, 0)
        self.first |= first
        clauses.sort(key=_commonness)
        for name in clauses[0].names:
            self.wants.setdefault(name, []).append(_Want(clauses, first))
            self.keys.update((name, name.partition(":")[2]))

    def applies(self, lattice: Lattice) -> bool:
        """Whether the sentence has all the words that some untrained rule asks for."""
        if not self.wants:
            return False
        chunks: i64 = 0
        for chunk in lattice.chunks:
            if chunk.excess_cost == 0:
                chunks |= self.chunk_bits.get(chunk.cat, 0)
        if chunks & self.first == 0:
            return False
        entries = lattice.entries + [chunk.entry for chunk in lattice.chunks if chunk.excess_cost > 0]
        if "none" not in self.keys and not any(self._is_key(entry) for entry in entries):
            return False
        names = {"none"}
        for entry in entries:
            names |= entry.names()
        present = frozenset(names)
        for name in present:
            for want in self.wants.get(name, ()):
                if want.first & chunks and all(clause.holds(present) for clause in want.clauses):
                    return True
        return False

    def _is_key(self, entry: Entry) -> bool:
        keys = self.keys
        if entry.word in keys or entry.tag in keys or entry.lemma.lower() in keys:
            return True
        return not keys.isdisjoint(entry.features)


def _commonness(clause: Clause) -> int:
    return 0 if clause.text.startswith(("word:", "lemma:")) else 1
