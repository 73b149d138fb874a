"""The states of output networks."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64, mypyc_attr

from rhframe.grammar.networks import Arc, NetworkNode
from rhframe.overlay.words import Word
from rhframe.shallow.lattice import Chunk

# Counts of ties stop here, so that the product of two fits an i64.
MAX_TIES: Final = 1_000_000_000
# More than any sum of distances.
HINT_REACH: Final = 1 << 32


@mypyc_attr(acyclic=True)
class State:
    """The end of one unique path. A chunk is a state too, so that every arc points to one."""

    def __init__(
        self, node: NetworkNode, start: i64, end: i64, head: Word, content: Word, promoted: Word
    ) -> None:
        self.node = node
        self.start = start
        self.end = end
        # The path: this state is `previous`, then `child` by way of `arc`.
        self.previous: State | None = None
        self.arc: Arc | None = None
        self.child: State | None = None
        self.chunk: Chunk | None = None
        # The verdict on that last attachment, and the index of the rule that gave it.
        self.verdict: i64 = 0
        self.rule: i64 = -1
        # Whether an untrained rule gave -1 anywhere in or below this path.
        self.objected = False

        # All that later tests can see.
        self.head = head
        self.head_at: i64 = -1
        # The word that carries the meaning: a preposition's object, an auxiliary's main verb, else the head.
        self.content = content
        # The head of an earlier constituent, such as the subject.
        self.promoted = promoted
        # The functions seen and the promoted features, as bits; and the functions again, as a hash.
        self.functions: i64 = 0
        self.shape: i64 = 0
        # The last arc's broad key and side, and the category and shape of the last conjunct.
        self.last: i64 = 0
        self.side: i64 = 0
        self.conjunct_cat: i64 = 0
        self.conjunct_shape: i64 = 0
        # Whether it has one child (a chunk: one word), and whether it is one chunk.
        self.only = False
        self.lone = False

        # What the search maximises: under symbolic scoring, the sum of the verdicts.
        self.rank: i64 = 0
        # How far the chunker's costs for this path exceed the least possible.
        self.excess_cost: i64 = 0
        # What breaks ties, the less the better: the summed distance of dependents from their heads, which is
        # least for low attachment, and `HINT_REACH` for each verdict of a hint.
        self.reach: i64 = 0
        # The number of equally ranked paths that this state stands for.
        self.ties: i64 = 1

        # The next state that waits to be extended.
        self.next: State | None = None
        # Ambiguity packing: a chain of paths that no later test can tell from this one, if they are wanted.
        self.packed: State | None = None

    def same_context(self, other: State) -> bool:
        """Whether no later test can tell this path from another of the same node and length."""
        return (
            self.head is other.head
            and self.head_at == other.head_at
            and self.functions == other.functions
            and self.last == other.last
            and self.side == other.side
            and self.content is other.content
            and self.promoted is other.promoted
            and self.conjunct_cat == other.conjunct_cat
            and self.conjunct_shape == other.conjunct_shape
            and self.only == other.only
            and self.lone == other.lone
        )

    def steps(self) -> list[Step]:
        """The arcs of this path, first to last."""
        steps = []
        state = self
        while state.previous is not None and state.arc is not None and state.child is not None:
            steps.append(Step(state.previous, state.arc, state.child, state))
            state = state.previous
        steps.reverse()
        return steps

    def all_steps(self) -> list[Step]:
        """The arcs of this path and of all the paths below it, parents first."""
        steps = self.steps()
        for step in steps:
            steps.extend(step.child.steps())
        return steps


@mypyc_attr(acyclic=True)
class Step:
    """One attachment: `child` is added to `path` by `arc`, which gives `result`."""

    def __init__(self, path: State, arc: Arc, child: State, result: State) -> None:
        self.path = path
        self.arc = arc
        self.child = child
        self.result = result


def extend(path: State, arc: Arc, child: State) -> State:
    """The state after an attachment, with its rank and excess cost still to be set."""
    state = State(
        arc.target,
        path.start,
        child.end,
        child.head if arc.heads else path.head,
        child.content if arc.gives_content else path.content,
        child.head if arc.promotes else path.promoted,
    )
    state.previous = path
    state.arc = arc
    state.child = child
    state.head_at = child.head_at if arc.heads else path.head_at
    state.functions = path.functions | arc.function_bit | (child.head.raises & arc.promotions)
    state.shape = path.shape if path.functions & arc.function_bit else path.shape ^ arc.function_key
    state.last = arc.broad_key
    state.side = side_of(arc, child)
    state.conjunct_cat = arc.cat_key if arc.conjunct else path.conjunct_cat
    state.conjunct_shape = child.shape if arc.conjunct else path.conjunct_shape
    state.only = path.end == path.start
    state.lone = state.only and child.lone
    state.reach = path.reach + child.reach
    if path.head_at >= 0:
        state.reach += child.start - path.head_at
    state.ties = min(path.ties * child.ties, MAX_TIES)
    return state


def side_of(arc: Arc, child: State) -> i64:
    """The column of a constituent among the sides of the join costs."""
    if child.only:
        return arc.side_lone if child.lone else arc.side_only
    return arc.side_many
