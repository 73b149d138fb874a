"""Chooses the workers for a number of jobs."""

from __future__ import annotations

from contextlib import AbstractContextManager, nullcontext

from rhframe.base.errors import SetupError
from rhframe.scaling.batch_parser import BatchParser
from rhframe.scaling.workers import Workers


def local_workers(parser: BatchParser, jobs: int) -> AbstractContextManager[Workers]:
    """This process for one job, otherwise a pool."""
    if jobs < 1:
        raise SetupError(f"jobs must be at least 1, not {jobs}.")
    if jobs == 1:
        return nullcontext(Workers(parser))
    from rhframe.scaling.pool import Pool  # multiprocessing is slow to import

    return Pool(parser, jobs)
