"""Lets a program's threads share a parser, and keeps numpy's threads out of the parser's way."""

from __future__ import annotations

import os
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cache
from typing import Any, TypeVar

_Item = TypeVar("_Item")

# The engines reuse their work space from sentence to sentence. One lock serves all parsers, because the
# cycle collector and numpy's number of threads, which a batch sets and restores, belong to the process.
_lock = threading.RLock()

if hasattr(os, "register_at_fork"):
    # A fork waits for the batch in hand, so that the child never gets a parser in mid-sentence.
    os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release)


@contextmanager
def exclusive() -> Iterator[None]:
    """No other thread parses meanwhile. It can be nested, and used as a decorator."""
    with _lock, _one_blas_thread():
        yield


def one_at_a_time(items: Iterator[_Item]) -> Iterator[_Item]:
    """Makes each item exclusively, and lets other threads parse while the caller holds it."""
    while True:
        with exclusive():
            try:
                item = next(items)
            except StopIteration:
                return
        yield item


def _one_blas_thread() -> AbstractContextManager[object]:
    """The matrices are small, and on a busy machine threads that wait for each other cost twentyfold."""
    if os.environ.get("OPENBLAS_NUM_THREADS") == os.environ.get("OMP_NUM_THREADS") == "1":
        return nullcontext()
    limited: AbstractContextManager[object] = _blas().limit(limits=1)
    return limited


@cache
def _blas() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(user_api="blas")
