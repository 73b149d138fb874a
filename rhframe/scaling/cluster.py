"""Workers on a Dask cluster. They are sent text and return text, so they need none of the input files."""

from __future__ import annotations

import logging
import pickle
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

from rhframe.base.errors import RhError, SetupError
from rhframe.packs.functions import forget_modules
from rhframe.plugins.registry import registry
from rhframe.scaling.batch_parser import BatchParser, ParserRecipe
from rhframe.scaling.digests import digests
from rhframe.scaling.threads import exclusive
from rhframe.scaling.workers import Result, Workers

try:
    import distributed
except ImportError:
    raise SetupError("--scheduler needs Dask. Install it with: pip install 'dask[distributed]'") from None

# Why a worker refused, or else its pickled result.
_Answer = tuple[str, bytes]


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
        self._digests = digests(parser.recipe)
        self._capacity = 0
        self._counted_at = 0.0

    def check_workers(self) -> None:
        """Refuse early. Each task checks again, since workers may join later."""
        check = pickle.dumps(partial(_compare_versions, self._versions))
        for _, answer in sorted(self._client.run(_runner(), check).items()):
            _result(answer)

    def capacity(self) -> int:
        if not self._capacity or time.monotonic() - self._counted_at > 5:
            with _explained(self._address):
                self._capacity = 4 * max(1, len(self._client.nthreads()))
            self._counted_at = time.monotonic()
        return self._capacity

    def start(self, work: Callable[[BatchParser, Any], Result], batch: list[Any]) -> Callable[[], Result]:
        with _explained(self._address):
            task = _Task(self.parser.recipe, self._versions, self._digests, work, batch)
            future = self._client.submit(_runner(), pickle.dumps(task), pure=False)

        def result() -> Result:
            with _explained(self._address):
                value: Result = _result(future.result())
            return value

        return result


def _runner() -> Callable[..., _Answer]:
    """A nested function is sent as code, and its task as bytes, so it runs where rhframe is missing."""

    def rh_parse(task: bytes, dask_worker: Any = None) -> _Answer:
        import pickle

        from distributed import get_worker

        worker = dask_worker or get_worker()
        alias = "" if worker.name == worker.address else f"{worker.name} at "
        name = f"Dask worker {alias}{worker.address}"
        try:
            from rhframe.base.errors import RhError

            run = pickle.loads(task)
        except (ImportError, AttributeError) as error:
            return f"{name} is refused: {error}. Install this rhframe there.", b""
        try:
            return "", pickle.dumps(run(name))
        except RhError as error:
            return str(error), b""

    return rh_parse


def _result(answer: _Answer) -> Any:
    refusal, result = answer
    if refusal:
        raise SetupError(refusal)
    return pickle.loads(result)


@dataclass
class _Task:
    """A batch, and what a worker must have in order to parse it as the caller would."""

    recipe: ParserRecipe
    versions: dict[str, str]
    digests: tuple[tuple[str, str], ...]
    work: Callable[[BatchParser, Any], Any]
    batch: list[Any]

    @exclusive()
    def __call__(self, worker: str) -> Any:
        _compare_versions(self.versions, worker)
        try:
            parser = _parser(self.recipe, self.digests)
        except RhError as error:
            raise SetupError(f"{worker} cannot build the parser: {error}") from None
        return self.work(parser, self.batch)


@lru_cache(maxsize=2)
def _parser(recipe: ParserRecipe, wanted: tuple[tuple[str, str], ...]) -> BatchParser:
    """The digests are part of the key, so an edited pack is read again."""
    own = dict(digests(recipe))
    for what, digest in wanted:
        if own.get(what) != digest:
            raise SetupError(f"its {what} {'differs' if what in own else 'is missing'}. Copy yours there.")
    forget_modules()
    return recipe.build()


@lru_cache(maxsize=1)
def _own_versions() -> dict[str, str]:
    return registry().versions()


def _compare_versions(wanted: dict[str, str], worker: str) -> None:
    """Runs on a worker."""
    own = _own_versions()
    differences = [
        f"{name} is {own.get(name, 'missing')} there and {wanted.get(name, 'missing')} here"
        for name in sorted(wanted.keys() | own.keys())
        if own.get(name) != wanted.get(name)
    ]
    if differences:
        raise SetupError(f"{worker} is refused: {'; '.join(differences)}. Install the same plugins there.")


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
