"""One parser in a program with threads of its own."""

import gc
import os
import random
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from rhframe import Correction, Parser

SUBJECTS = ["The pilot", "Two old sailors", "She", "The mate who slept", "Nobody on the quay"]
VERBS = ["sold", "tried to mend", "has not seen", "painted and sold", "said that we lost", "looked at"]
OBJECTS = ["the boat", "a map of the bay", "ropes and sails", "it", "what they built"]
ENDINGS = [".", " on Monday.", " with a friend.", " before it rained.", ", however."]


def sentences(count):
    texts = [f"{s} {v} {o}{e}" for s in SUBJECTS for v in VERBS for o in OBJECTS for e in ENDINGS]
    return random.Random(6).sample(texts, count)


@pytest.fixture(autouse=True)
def frequent_switches():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-4)
    yield
    sys.setswitchinterval(interval)


def written(parsed):
    return [sentence.to_json() for sentence in parsed]


@pytest.mark.slow
def test_six_threads_give_the_trees_of_one(parser):
    texts = sentences(700)
    alone = list(map(written, parser.pipe(texts)))
    with ThreadPoolExecutor(6) as threads:
        assert list(map(written, threads.map(parser.parse, texts))) == alone
    assert gc.isenabled()


def test_all_methods_can_run_at_once():
    texts = sentences(6)
    parser = Parser(corrections=[Correction.phrase("Dogs bark.", "[Dogs]", "NP")])
    calls = [
        lambda text: written(*parser.pipe([text])),
        lambda text: written(parser.pipe_tokens([text.split()])),
        lambda text: written(parser.parse_segments(parser.segments(text))),
        lambda text: str(parser.explain(text)[0]),
    ]
    work = [(call, text) for text in texts for call in calls]
    with ThreadPoolExecutor(6) as threads:
        assert list(threads.map(lambda job: job[0](job[1]), work)) == [call(text) for call, text in work]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_jobs_can_start_while_another_thread_parses(parser):
    texts, done = sentences(4), threading.Event()

    def keep_parsing():
        while not done.wait(0.001):
            parser.parse(texts[0])

    with ThreadPoolExecutor(1) as threads:
        threads.submit(keep_parsing)
        try:
            parallel = list(parser.pipe(texts, jobs=2, batch_size=1))
        finally:
            done.set()
    assert list(map(written, parallel)) == list(map(written, parser.pipe(texts)))


def test_blas_has_one_thread_while_parsing_and_the_programs_own_after(write_pack):
    step = (
        "import threadpoolctl\ndef show(_):\n    print(threadpoolctl.threadpool_info()[0]['num_threads'])\n"
    )
    pack = write_pack(manifest='steps = ["steps.py:show"]', steps=step)
    script = (
        "import numpy, os, rhframe, sys, threadpoolctl; threadpoolctl.threadpool_limits(3); "
        "rhframe.Parser(packs=[sys.argv[1]]).parse('Fog came.'); "
        "print(threadpoolctl.threadpool_info()[0]['num_threads'], 'OPENBLAS_NUM_THREADS' in os.environ)"
    )
    plain = {name: value for name, value in os.environ.items() if not name.endswith("_NUM_THREADS")}
    assert subprocess.check_output([sys.executable, "-c", script, pack], env=plain).split() == [
        b"1",
        b"3",
        b"False",
    ]
