"""Workers on a Dask cluster. They are sent text and return text, so they need none of the input files."""

from __future__ import annotations

import logging
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from rhframe.base.errors import RhError, SetupError
from rhframe.plugins.registry import registry
from rhframe.scaling.batch_parser import BatchParser, ParserRecipe
from rhframe.scaling.workers import Result, Workers

try:
    import distributed
except ImportError:
    raise SetupError("--scheduler needs Dask. Install it with: pip install 'dask[distributed]'") from None

# A Dask worker may run several threads, and a parser serves one at a time.
_turn = threading.Lock()


@contextmanager
def cluster_workers(parser: BatchParser, address: str, tell: Callable[[str], None]) -> Iterator[Workers]:
    """Connects with Dask's own configuration, TLS included, and refuses workers with other plugins."""
    # Dask logs a lost connection with a traceback, and here it gets one message instead.
    for logger in ("distributed", "distributed.client"):
        logging.getLogger(logger).setLevel(logging.CRITICAL)
    try:
        # Checked first, because a client that fails in these two ways hangs on exit.
        scheme, _ = distributed.comm.addressing.parse_address(address)
        distributed.comm.registry.get_backend(scheme)
        security = distributed.Security()
        if scheme == "tls" and not security.get_connection_args("client")["ssl_context"]:
            raise ValueError("Dask's configuration has no TLS certificate (distributed.comm.tls)")
        client = distributed.Client(address, security=security, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise SetupError(
            f"Cannot reach a Dask scheduler at {address}: {error}. Check the address and TLS settings."
        ) from None
    try:
        with _explained(address):
            if not client.nthreads():
                tell(f"Waiting for a worker to join the scheduler at {address}.")
                client.wait_for_workers(1)
            cluster = _Cluster(parser, client, address)
            cluster.check_workers()
        yield cluster
    finally:
        client.close()


class _Cluster(Workers):
    def __init__(self, parser: BatchParser, client: distributed.Client, address: str) -> None:
        super().__init__(parser)
        self._client = client
        self._address = address
        self._versions = registry().versions()
        self._capacity = 0
        self._counted_at = 0.0

    def check_workers(self) -> None:
        """Refuse early. Each task checks again, since workers may join later."""
        answers = self._client.run(_check_versions, self._versions, on_error="return")
        for worker, answer in sorted(answers.items()):
            if isinstance(answer, RhError):
                raise answer
            if isinstance(answer, ImportError | AttributeError):
                raise SetupError(f"Dask worker {worker} is refused: {answer}. Install this rhframe there.")

    def capacity(self) -> int:
        if not self._capacity or time.monotonic() - self._counted_at > 5:
            with _explained(self._address):
                self._capacity = 4 * max(1, len(self._client.nthreads()))
            self._counted_at = time.monotonic()
        return self._capacity

    def start(self, work: Callable[[BatchParser, Any], Result], batch: list[Any]) -> Callable[[], Result]:
        with _explained(self._address):
            task = _Task(self.parser.recipe, self._versions, work, batch)
            future = self._client.submit(_Task.run, task, pure=False)

        def result() -> Result:
            with _explained(self._address):
                value: Result = future.result()
            return value

        return result


class _Task:
    """One opaque object, because Dask searches lists and tuples among a task's arguments for other tasks."""

    def __init__(
        self,
        recipe: ParserRecipe,
        versions: dict[str, str],
        work: Callable[[BatchParser, Any], Any],
        batch: list[Any],
    ) -> None:
        self.recipe = recipe
        self.versions = versions
        self.work = work
        self.batch = batch

    def run(self) -> Any:
        worker = distributed.get_worker()
        with _turn:
            _check_versions(self.versions, worker)
            try:
                parser = _parser(self.recipe)
            except RhError as error:
                raise SetupError(f"{_name(worker)} cannot build the parser: {error}") from None
            return self.work(parser, self.batch)


@lru_cache(maxsize=2)
def _parser(recipe: ParserRecipe) -> BatchParser:
    return recipe.build()


@lru_cache(maxsize=1)
def _own_versions() -> dict[str, str]:
    return registry().versions()


def _check_versions(wanted: dict[str, str], dask_worker: distributed.Worker) -> None:
    """Runs on a worker. Dask fills in a parameter of the name `dask_worker`."""
    own = _own_versions()
    differences = [
        f"{name} is {own.get(name, 'missing')} there and {wanted.get(name, 'missing')} here"
        for name in sorted(wanted.keys() | own.keys())
        if own.get(name) != wanted.get(name)
    ]
    if differences:
        raise SetupError(
            f"{_name(dask_worker)} is refused: {'; '.join(differences)}. Install the same plugins there."
        )


def _name(worker: distributed.Worker) -> str:
    alias = "" if worker.name == worker.address else f"{worker.name} at "
    return f"Dask worker {alias}{worker.address}"


@contextmanager
def _explained(address: str) -> Iterator[None]:
    try:
        yield
    except distributed.KilledWorker:
        raise RhError(
            "Several Dask workers died on the same batch. See their logs and memory limits."
        ) from None
    except (CancelledError, OSError, distributed.client.ClosedClientError) as error:
        raise RhError(
            f"Lost the Dask scheduler at {address} ({type(error).__name__}). "
            "With --output FOLDER, a rerun continues from the finished files."
        ) from None
