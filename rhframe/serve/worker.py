"""The one thread that parses, and that alone touches the workbench."""

from __future__ import annotations

import asyncio
import time
from collections.abc import AsyncIterator, Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar, TypeVarTuple

_PAUSE_SECONDS = 0.3
_Result = TypeVar("_Result")
_Arguments = TypeVarTuple("_Arguments")


class Worker:
    """Calls take their turns. Long work comes in short steps, so that a typed sentence never waits long."""

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1, "rh")
        self._last_call = 0.0

    async def call(self, function: Callable[[*_Arguments], _Result], *arguments: *_Arguments) -> _Result:
        """The function's result."""
        self._last_call = time.monotonic()
        return await asyncio.get_running_loop().run_in_executor(self._thread, function, *arguments)

    async def call_unasked(self, function: Callable[[], _Result]) -> _Result:
        """The same for work that nobody waits for. It leaves the worker `idle`."""
        return await asyncio.get_running_loop().run_in_executor(self._thread, function)

    @property
    def idle(self) -> bool:
        """Whether requests have paused."""
        return time.monotonic() - self._last_call > _PAUSE_SECONDS

    async def steps(self, work: Iterator[_Result]) -> AsyncIterator[_Result]:
        """Each item, none of which is None. The work stops when nobody asks for the next."""
        while (item := await self.call(lambda: next(work, None))) is not None:
            yield item

    def close(self) -> None:
        """Finish the call in hand, which may be writing a file."""
        self._thread.shutdown(cancel_futures=True)
