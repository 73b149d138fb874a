"""The stack, the register and the three actions.

A tree can be derived in several orders, because `APPEND` may come early or late. Only the latest order is
allowed here, when the parser has seen most. Each tree then has exactly one derivation, so the search
meets no state twice, and a state off that derivation is known to be wrong.
"""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from rhframe.prules.senses import NO_FRAME, NO_SENSE, Frame, Sense

# Push the register and read on.
PUSH: Final = 0
# Make the top tree the register's first child.
PREPEND: Final = 1
# Make the top tree the last child of the one under it.
APPEND: Final = 2
ACTIONS: Final = 3


class StackTree:
    """All that rules can see of a tree, and the tree under it on the stack. It is shared between states."""

    def __init__(self, root: Sense, opening: Sense, below: StackTree | None) -> None:
        self.root = root
        # Its leftmost word.
        self.opening = opening
        self.below = below
        # The two outermost children on each side, and the set of parts of speech of all children there.
        self.first = NO_FRAME
        self.second = NO_FRAME
        self.last = NO_FRAME
        self.second_last = NO_FRAME
        self.left_parts: i64 = 0
        self.right_parts: i64 = 0
        # The outermost child that marks its role, and that of its last child.
        self.marker = NO_FRAME
        self.last_marker = NO_FRAME
        # Trees were appended to make room for it, which was needless unless it is appended in turn.
        self.bound = False

    def placed(self, below: StackTree | None) -> StackTree:
        """A copy that lies on another stack."""
        tree = StackTree(self.root, self.opening, below)
        tree.first, tree.second, tree.left_parts = self.first, self.second, self.left_parts
        tree.last, tree.second_last, tree.right_parts = self.last, self.second_last, self.right_parts
        tree.marker, tree.last_marker, tree.bound = self.marker, self.last_marker, self.bound
        return tree


NIL: Final = StackTree(NO_SENSE, NO_SENSE, None)


class Configuration:
    """A configuration. `position` is the register's token, or the sentence's length once it is empty."""

    def __init__(
        self, top: StackTree, register: StackTree, position: i64, before: Configuration | None, action: i64
    ) -> None:
        self.top = top
        self.register = register
        self.position = position
        self.before = before
        self.action = action
        self.depth: i64 = 0 if before is None else before.depth + 1
        self.cost: i64 = 0

    def second(self) -> StackTree:
        below = self.top.below
        return NIL if below is None else below

    def is_final(self) -> bool:
        return self.register is NIL and self.second() is NIL

    def allows(self, action: i64) -> bool:
        if action == APPEND:
            return self.second() is not NIL
        if action == PREPEND:
            return self.register is not NIL and self.top is not NIL and not self.top.bound
        return self.register is not NIL

    def after(self, action: i64, read: Sense = NO_SENSE) -> Configuration:
        """The next state. `read` is the sense that `PUSH` reads, unless the input is used up."""
        top = self.top
        child: Frame = top.root.frame
        if action == PUSH:
            pushed = self.register.placed(top)
            pushed.bound = self.action == APPEND
            register = NIL if read is NO_SENSE else StackTree(read, read, None)
            return Configuration(pushed, register, self.position + 1, self, PUSH)
        if action == PREPEND:
            head = self.register.placed(None)
            head.opening, head.second, head.first = top.opening, head.first, child
            head.left_parts |= 1 << child.part
            if child.marks:
                head.marker = child
            return Configuration(self.second(), head, self.position, self, PREPEND)
        second = self.second()
        head = second.placed(second.below)
        head.second_last, head.last, head.last_marker = head.last, child, top.marker
        head.right_parts |= 1 << child.part
        return Configuration(head, self.register, self.position, self, APPEND)

    def path(self) -> list[Configuration]:
        """The states from the first to this one."""
        states = []
        state: Configuration | None = self
        while state is not None:
            states.append(state)
            state = state.before
        states.reverse()
        return states

    def heads(self) -> list[int]:
        """Each token's head in a final state, with -1 for the root."""
        heads = [-1] * int(self.position)
        for state in self.path():
            before = state.before
            if before is not None and state.action != PUSH:
                head = state.register if state.action == PREPEND else state.top
                heads[before.top.root.position] = head.root.position
        return heads

    def senses(self) -> list[Sense]:
        """The senses that were read."""
        return [s.register.root for s in self.path() if s.action == PUSH and s.register is not NIL]


def initial(read: Sense) -> Configuration:
    """An empty stack, and the first word in the register."""
    return Configuration(NIL, StackTree(read, read, None), 0, None, PUSH)
