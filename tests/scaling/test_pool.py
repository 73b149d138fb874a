import multiprocessing

import pytest

from rhframe import RhError
from rhframe.formats import jsonl
from rhframe.scaling.jobs import local_workers

TEXTS = [f"Crew {n} left. " + "The ferry crossed the bay. " * (n % 3) for n in range(24)]


@pytest.fixture(params=[m for m in ("fork", "spawn") if m in multiprocessing.get_all_start_methods()])
def start_method(request):
    before = multiprocessing.get_start_method(allow_none=True)
    multiprocessing.set_start_method(request.param, force=True)
    yield
    multiprocessing.set_start_method(before, force=True)


def written(results):
    return [[jsonl.write(sentence) for sentence in sentences] for sentences in results]


def test_two_jobs_give_what_one_gives(parser, start_method):
    assert written(parser.pipe(TEXTS, jobs=2, batch_size=60)) == written(parser.pipe(TEXTS))
    assert not multiprocessing.active_children()


def test_only_a_few_batches_are_read_ahead(parser):
    texts = iter(TEXTS)
    results = parser.pipe(texts, jobs=2, batch_size=1)
    next(results)
    results.close()
    assert len(list(texts)) > len(TEXTS) / 2
    assert not multiprocessing.active_children()


def test_a_dead_worker_is_reported(parser):
    with local_workers(parser, 2) as workers, pytest.raises(RhError, match="ended unexpectedly"):
        first = workers.start(isinstance, object)
        assert first()
        for child in multiprocessing.active_children():
            child.kill()
            child.join()
        workers.start(isinstance, object)()
