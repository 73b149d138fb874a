"""Several processes on this machine."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any, Self

from rhframe.base.errors import RhError
from rhframe.scaling.batch_parser import BatchParser
from rhframe.scaling.workers import Result, Workers

_parser: BatchParser


class Pool(Workers):
    """Uses multiprocessing's start method. A forked process shares the parser; any other builds its own."""

    def __init__(self, parser: BatchParser, jobs: int, start_method: str | None = None) -> None:
        super().__init__(parser)
        self._jobs = jobs
        context = multiprocessing.get_context(start_method)
        self._executor = ProcessPoolExecutor(jobs, context, initializer=_prepare, initargs=(parser,))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._executor.shutdown(cancel_futures=True)

    def close(self) -> None:
        """End the processes, once they have done all that was begun."""
        self._executor.shutdown()

    def capacity(self) -> int:
        return 3 * self._jobs

    def start(self, work: Callable[[BatchParser, Any], Result], batch: list[Any]) -> Callable[[], Result]:
        with _explained():
            future = self._executor.submit(_run, work, batch)

        def result() -> Result:
            with _explained():
                return future.result()

        return result


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except BrokenProcessPool:
        raise RhError(
            "A worker process ended unexpectedly. If memory ran out, use fewer jobs. "
            'A script that starts workers needs an `if __name__ == "__main__":` guard.'
        ) from None


def _prepare(parser: BatchParser) -> None:
    global _parser
    _parser = parser
    # Ctrl-C reaches the whole process group, and the parent alone answers it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A worker whose parent was killed would otherwise wait for work for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(work: Callable[[BatchParser, Any], Result], batch: list[Any]) -> Result:
    return work(_parser, batch)
