"""From a tree to the rules that derive it."""

from __future__ import annotations

from rhframe.prules.senses import NO_SENSE, Sense
from rhframe.prules.states import APPEND, NIL, PREPEND, PUSH, Configuration, initial


def depths(heads: list[int]) -> list[int]:
    """How many links lie between each word and the root."""
    found = [-1] * len(heads)
    for start in range(len(heads)):
        path, word = [], start
        while word >= 0 and found[word] < 0:
            path.append(word)
            word = heads[word]
        for depth, below in enumerate(reversed(path)):
            found[below] = depth + (found[word] + 1 if word >= 0 else 0)
    return found


def bottom_up(heads: list[int]) -> list[int]:
    """The words, each before its head."""
    return [word for _, word in sorted([(-depth, word) for word, depth in enumerate(depths(heads))])]


def uncrossed(heads: list[int]) -> list[int]:
    """The tree with each link that crosses another, shortest first, moved up to the head's own head."""
    heads = heads.copy()
    while True:
        # A bit for each word at or below a word.
        below = [1 << word for word in range(len(heads))]
        for word in bottom_up(heads):
            if heads[word] >= 0:
                below[heads[word]] |= below[word]
        crossing = [
            (abs(head - word), word)
            for word, head in enumerate(heads)
            if head >= 0 and abs((1 << head) - (1 << word)) & ~below[head]
        ]
        if not crossing:
            return heads
        word = min(crossing)[1]
        heads[word] = heads[heads[word]]


def derive(senses: list[Sense], heads: list[int]) -> Configuration:
    """The final state of the derivation of a tree without crossing links."""
    state = initial(senses[0])
    while not state.is_final():
        ahead = state.position + 1
        state = state.after(_next_action(state, heads), senses[ahead] if ahead < len(senses) else NO_SENSE)
    return state


def _next_action(state: Configuration, heads: list[int]) -> int:
    if state.register is NIL:
        return APPEND
    word = state.position
    tree = state.top
    while tree is not NIL:
        if heads[tree.root.position] == word:
            return PREPEND if tree is state.top else APPEND
        if heads[word] == tree.root.position:
            return PUSH if tree is state.top else APPEND
        tree = tree.below or NIL
    return PUSH
