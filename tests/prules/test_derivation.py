"""The three actions derive every tree without crossing links, and no other."""

from itertools import combinations, product

import pytest

from rhframe.prules.costs import Pricer
from rhframe.prules.model import PRuleModel
from rhframe.prules.search import AStarSearch
from rhframe.prules.semantics import Semantics
from rhframe.prules.senses import NO_FRAME, Sense
from rhframe.prules.states import APPEND, PREPEND, PUSH
from rhframe.training.prules.derivation import derive, uncrossed

# The number of such trees over n words is C(3n - 2, n - 1) / n.
COUNTS = {1: 1, 2: 2, 3: 7, 4: 30, 5: 143, 6: 728}


def is_tree(heads):
    above = list(range(len(heads)))
    for _ in heads:
        above = [heads[word] if word >= 0 else word for word in above]
    return heads.count(-1) == 1 and set(above) == {-1}


def has_crossing(heads):
    links = sorted(sorted(link) for link in enumerate(heads))
    return any(a < c < b < d for (a, b), (c, d) in combinations(links, 2))


def trees(size):
    choices = [[head for head in range(-1, size) if head != word] for word in range(size)]
    return [list(heads) for heads in product(*choices) if is_tree(heads)]


def senses(size):
    return [Sense(NO_FRAME, position) for position in range(size)]


@pytest.mark.parametrize("size", COUNTS)
def test_every_tree_without_crossing_links_is_derived(size):
    normal = [heads for heads in trees(size) if not has_crossing(heads)]
    assert len(normal) == COUNTS[size]
    for heads in normal:
        final = derive(senses(size), heads)
        assert final.heads() == heads
        assert all(state.before.allows(state.action) for state in final.path()[1:])


@pytest.mark.parametrize("size", COUNTS)
def test_the_search_goes_on_until_it_has_given_each_tree_once(size):
    pricer = Pricer(PRuleModel.untrained(["root", "dep"]).rules, Semantics([]), False)
    search = AStarSearch([[sense] for sense in senses(size)], pricer, 0)
    found = [final.heads() for final in iter(search.next_reading, None)]
    assert sorted(found) == [heads for heads in trees(size) if not has_crossing(heads)]


def test_the_actions_of_a_good_friend_of_mine():
    actions = [state.action for state in derive(senses(5), [2, 2, -1, 2, 3]).path()[1:]]
    assert actions == [PUSH, PUSH, PREPEND, PREPEND, PUSH, PUSH, PUSH, APPEND, APPEND]


def test_crossing_links_are_lifted_and_other_trees_stay():
    for heads in trees(5):
        lifted = uncrossed(heads)
        assert is_tree(lifted) and not has_crossing(lifted)
        assert lifted.index(-1) == heads.index(-1)
        assert (lifted != heads) == has_crossing(heads)
