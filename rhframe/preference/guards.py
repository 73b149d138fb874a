"""Guards as bit masks.

Rules are numbered in pages of up to 62. For each page, a word has one mask for each role that it can
play, with a bit for every rule that accepts it in that role. Testing a page is then a few ANDs.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Final

from mypy_extensions import i64, mypyc_attr

from rhframe.base.bits import MAX_BITS, Bits, Clause, Condition
from rhframe.grammar.networks import SymbolTable
from rhframe.preference.rule import Rule

WORD_SLOTS: Final = ("head", "dep", "content", "promoted", "opening", "before", "first", "last", "after")
NAME_SLOTS: Final = ("parent", "function", "cat")
SLOTS: Final = (*NAME_SLOTS, *WORD_SLOTS, "path", "at", "link", "has", "end", "begin", "between", "inside")
# What depends on the length of the constituent, and so is hidden from once-per-network rules.
SPAN_SLOTS: Final = ("last", "after", "has", "end", "inside")
_ALL: Final = (1 << MAX_BITS) - 1

# Relations between the path and the constituent, which the `link` slot reads.
EXPECTED: Final = 1
PREFERRED: Final = 2
NEARER: Final = 4
ADJACENT: Final = 8
COMMA_IN_PATH: Final = 16
SAME_WORD: Final = 32
SAME_TAG: Final = 64
SAME_CLASS: Final = 128
SAME_OPENING: Final = 256
SAME_CAT: Final = 512
FAVOURED: Final = 1024
DOUBTED: Final = 2048
ONE_CHUNK: Final = 4096
COMMA_INSIDE: Final = 8192
SAME_SHAPE: Final = 16384
SHAPE_DOUBTED: Final = 32768
LIKELIEST: Final = 65536
DISTANT: Final = 131072
LONG: Final = 262144
# In the order of their bits, on which stored weights depend.
_LINK_NAMES: Final = [
    "expected",
    "preferred",
    "nearer",
    "adjacent",
    "comma-in-path",
    "same-word",
    "same-tag",
    "same-class",
    "same-opening",
    "same-cat",
    "favoured",
    "doubted",
    "one-chunk",
    "comma-inside",
    "same-shape",
    "shape-doubted",
    "likeliest",
    "distant",
    "long",
]
# Those that depend on length, the others, and those that are read off the chunker's join costs.
SPAN_LINKS: Final = ["one-chunk", "comma-inside", "same-shape", "shape-doubted", "long"]
ONCE_LINKS: Final = [name for name in _LINK_NAMES if name not in SPAN_LINKS]
JOIN_LINKS: Final = ["favoured", "doubted", "shape-doubted"]
LINKS: Final = Bits("links")
LINKS.mask(_LINK_NAMES)


class Guarded:
    """A rule, ready to run."""

    def __init__(self, rule: Rule, index: i64, names: SymbolTable) -> None:
        self.rule = rule
        self.index = index
        self.enabled = True
        self.slots = {slot: [Clause(text) for text in clauses.split()] for slot, clauses in rule.when.items()}
        self.path = Condition(self.slots.get("path", []), names.functions)
        self.has = Condition(self.slots.get("has", []), names.functions)
        self.at = Condition(self.slots.get("at", []), names.marks)
        self.end = Condition(self.slots.get("end", []), names.marks)
        self.link = Condition(self.slots.get("link", []), LINKS)
        # Few rules read the marks away from the constituent's edges, and gathering those takes a loop.
        self.begin = self._marks("begin", names)
        self.between = self._marks("between", names)
        self.inside = self._marks("inside", names)
        self.reads_spans = "begin" in self.slots or "between" in self.slots or "inside" in self.slots
        self.hint = rule.strength == "hint"
        verdict = rule.verdict
        self.verdict: i64 = verdict if isinstance(verdict, int) else 0
        self.function: Callable[[Any], object] | None = None if isinstance(verdict, int) else verdict
        # Under hybrid scoring: whether it has weights, learned or a hint's, and the weights of its verdicts.
        self.trained = False
        self.weight_for: i64 = 0
        self.weight_against: i64 = 0

    def _marks(self, slot: str, names: SymbolTable) -> Condition | None:
        return Condition(self.slots[slot], names.marks) if slot in self.slots else None

    def accepts(self, slot: str, present: frozenset[str]) -> bool:
        clauses = self.slots.get(slot)
        return clauses is None or all(clause.holds(present) for clause in clauses)


@mypyc_attr(acyclic=True)
class Roles:
    """The rules of one page that accept a word in each role."""

    def __init__(self, masks: list[int]) -> None:
        self.head: i64 = masks[0]
        self.dep: i64 = masks[1]
        self.content: i64 = masks[2]
        self.promoted: i64 = masks[3]
        self.opening: i64 = masks[4]
        self.before: i64 = masks[5]
        self.first: i64 = masks[6]
        self.last: i64 = masks[7]
        self.after: i64 = masks[8]


class Page:
    """Rules that share masks."""

    def __init__(self, index: i64) -> None:
        self.index = index
        self.rules: list[Guarded] = []
        self.read: set[str] = set()
        # For each role its clauses, with their rules' bits, and its mask for a word with no features.
        self.clauses: list[list[tuple[int, Clause]]] = [[] for _ in WORD_SLOTS]
        self.blank = [_ALL] * len(WORD_SLOTS)
        # The roles in which each feature is named.
        self.naming: dict[str, set[int]] = {}
        # Words that agree on the features in `read` share their roles.
        self.known: dict[frozenset[str], Roles] = {}

    def add(self, rule: Guarded) -> i64:
        """Add a rule and return its bit."""
        bit = 1 << len(self.rules)
        self.rules.append(rule)
        for role, slot in enumerate(WORD_SLOTS):
            for clause in rule.slots.get(slot, []):
                self.read |= clause.names
                self.clauses[role].append((bit, clause))
                if not clause.negated:
                    self.blank[role] &= ~bit
                for name in clause.names:
                    self.naming.setdefault(name, set()).add(role)
        return bit

    def roles(self, features: frozenset[str]) -> Roles:
        relevant = features & self.read
        roles = self.known.get(relevant)
        if roles is None:
            masks = self.blank.copy()
            # Only the clauses that name one of its features can judge it otherwise than a word with none.
            for role in {role for name in relevant for role in self.naming[name]}:
                masks[role] = self._mask(role, relevant)
            roles = self.known[relevant] = Roles(masks)
        return roles

    def _mask(self, role: int, features: frozenset[str]) -> int:
        mask = _ALL
        for bit, clause in self.clauses[role]:
            if not clause.holds(features):
                mask &= ~bit
        return mask
