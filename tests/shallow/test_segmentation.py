from hypothesis import given, settings
from hypothesis import strategies as st

from rhframe.shallow.segmentation import MAX_EXCESS_COST, OFFER_EXCESS_COST, PLACES, Segmenter

CATEGORIES = 2
WIDTH = 4 * CATEGORIES


def segmenter(rows):
    costs = bytes(cost - min(row) for row in rows for cost in row)
    return Segmenter(costs, list(range(0, len(costs), WIDTH)), CATEGORIES)


def sure(*labels):
    """Rows in which one label, such as "B0", costs nothing and the others much."""
    chosen = [4 * int(cat) + PLACES.index(place) for place, cat in labels]
    return [[0 if column == free else 200 for column in range(WIDTH)] for free in chosen]


def spans(chunks, excess_cost=0):
    return [(chunk.cat, chunk.start, chunk.end) for chunk in chunks if chunk.excess_cost <= excess_cost]


def segmentations(start, size):
    if start == size:
        yield []
    for end in range(start + 1, size + 1):
        for cat in range(CATEGORIES):
            for rest in segmentations(end, size):
                yield [(cat, start, end), *rest]


def total(rows, segmentation):
    places = ["S" if e - s == 1 else "B" + "I" * (e - s - 2) + "E" for _, s, e in segmentation]
    columns = [4 * c[0] + PLACES.index(p) for c, text in zip(segmentation, places, strict=True) for p in text]
    return sum(row[column] for row, column in zip(rows, columns, strict=True))


def tables(highest):
    return st.lists(st.lists(st.integers(0, highest), min_size=WIDTH, max_size=WIDTH), min_size=1, max_size=5)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(tables(30))
def test_costs_and_excess_costs_equal_those_of_an_exhaustive_search(rows):
    chunks = segmenter(rows).solve()
    totals = [(total(rows, one), one) for one in segmentations(0, len(rows))]
    best = min(totals)[0]
    assert total(rows, spans(chunks)) == best
    costs = {(chunk.cat, chunk.start, chunk.end): chunk.cost for chunk in chunks}
    for chunk, span in zip(chunks, costs, strict=True):
        least = min(cost for cost, one in totals if span in one) - best
        assert chunk.excess_cost == (0 if span in spans(chunks) else max(1, least))
    for cost, one in totals:
        if all(span in costs for span in one):
            assert sum(costs[span] for span in one) == cost - best


@settings(derandomize=True, max_examples=100, deadline=None)
@given(tables(255), st.booleans())
def test_the_best_chunks_cover_the_words_however_the_labels_disagree(rows, glued):
    search = segmenter(rows)
    if glued:
        search.glue(0, min(3, len(rows)))
    chunks = search.solve()
    assert [at for _, start, end in spans(chunks) for at in range(start, end)] == list(range(len(rows)))
    assert chunks == sorted(chunks, key=lambda chunk: (chunk.start, chunk.excess_cost))
    assert all(0 <= chunk.cost <= chunk.excess_cost <= MAX_EXCESS_COST for chunk in chunks)


def test_no_boundary_cuts_glued_words():
    search = segmenter(sure("B0", "E0", "S1", "S1"))
    search.glue(1, 3)
    assert all(2 not in (chunk.start, chunk.end) for chunk in search.solve())


def test_a_forced_chunk_splits_one_that_the_network_is_sure_of():
    search = segmenter(sure("B0", "I0", "I0", "I0", "E0"))
    search.force(1, 2, 3)
    chunks = search.solve()
    assert [span for span in spans(chunks, MAX_EXCESS_COST) if span[1] <= 2 < span[2]] == [(1, 2, 3)]
    assert spans(chunks) == [(0, 0, 2), (1, 2, 3), (0, 3, 5)]


def test_an_offered_chunk_is_a_runner_up_with_the_neighbours_that_it_needs():
    search = segmenter(sure("B0", "I0", "E0"))
    search.offer(1, 1, 3)
    chunks = search.solve()
    assert spans(chunks) == [(0, 0, 3)]
    assert [span[1:] for span in spans(chunks, OFFER_EXCESS_COST)] == [(0, 3), (0, 1), (1, 3)]


def test_an_offer_does_not_break_a_forced_chunk():
    search = segmenter(sure("S0", "S0", "S0"))
    search.force(0, 1, 2)
    search.offer(1, 0, 2)
    search.offer(1, 1, 2)
    assert spans(search.solve(), MAX_EXCESS_COST) == [(0, 0, 1), (0, 1, 2), (0, 2, 3)]
