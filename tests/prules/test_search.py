from itertools import islice, pairwise

from rhframe.prules.costs import Pricer
from rhframe.prules.search import STEP_BUDGET, WIDTH, AStarSearch


def wide_search(engine, words, word_cost=0):
    """It has no limit on the width, and so is exact unless it estimates the words left."""
    return AStarSearch(words, Pricer(engine.model.rules, engine.semantics, True), word_cost, STEP_BUDGET)


def test_every_step_has_a_positive_cost(prules, read):
    search = prules.pipeline.prules.search(read("She relies on the pilot with the map ."))
    for final in islice(iter(search.next_reading, None), 20):
        assert all(before.cost < after.cost for before, after in pairwise(final.path()))


def test_an_wide_search_gives_the_readings_cheapest_first(prules, read):
    search = wide_search(prules.pipeline.prules, read("She saw the old boat"))
    costs = [final.cost for final in iter(search.next_reading, None)]
    assert len(costs) >= 143 and costs == sorted(costs)


def test_the_heuristic_saves_steps(prules, read):
    engine, words = prules.pipeline.prules, read("the said of pilot that to she , boat sold and")
    guided, exact = wide_search(engine, words, engine.model.word_cost), wide_search(engine, words)
    assert guided.next_reading().cost >= exact.next_reading().cost
    assert len(guided.expanded) < len(exact.expanded)


def test_the_steps_are_bounded_on_nonsense(prules, read):
    words = read("of the and to , that " * 15)
    search = prules.pipeline.prules.search(words)
    assert search.next_reading().heads().count(-1) == 1
    assert len(search.expanded) <= 2 * WIDTH * len(words)
