"""Where batches are parsed. Results keep their order, and only a few batches are ever in hand."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, TypeVar

from rhframe.scaling.batch_parser import BatchParser
from rhframe.scaling.threads import exclusive

Item = TypeVar("Item")
Result = TypeVar("Result")


class Workers:
    """This process alone. Subclasses send the batches elsewhere."""

    def __init__(self, parser: BatchParser) -> None:
        self.parser = parser

    def start(self, work: Callable[[BatchParser, Any], Result], batch: list[Any]) -> Callable[[], Result]:
        """Begin a batch. The function returned waits for its result."""
        return lambda: work(self.parser, batch)

    def capacity(self) -> int:
        """How many batches to have under way."""
        return 1

    def map(
        self, work: Callable[[BatchParser, list[Item]], Result], batches: Iterable[list[Item]]
    ) -> Iterator[tuple[list[Item], Result]]:
        """Each batch with its result. An empty batch finishes all those before it, and is dropped."""
        if self.parser.corrector is None:
            yield from self._in_order(work, batches)
            return
        for batch, (result, met) in self._in_order(partial(_with_corrections_met, work), batches):
            with exclusive():
                self.parser.corrector.book.met |= met
            yield batch, result

    def _in_order(
        self, work: Callable[[BatchParser, list[Item]], Result], batches: Iterable[list[Item]]
    ) -> Iterator[tuple[list[Item], Result]]:
        waiting: deque[tuple[list[Item], Callable[[], Result]]] = deque()
        for batch in batches:
            if batch:
                waiting.append((batch, self.start(work, batch)))
            while waiting and (not batch or len(waiting) >= self.capacity()):
                done, wait = waiting.popleft()
                yield done, wait()
        for done, wait in waiting:
            yield done, wait()


@exclusive()
def _with_corrections_met(
    work: Callable[[BatchParser, list[Item]], Result], parser: BatchParser, batch: list[Item]
) -> tuple[Result, set[str]]:
    """A worker tells which corrections it used, so that the main process can report the others."""
    assert parser.corrector is not None
    book = parser.corrector.book
    earlier, book.met = book.met, set()
    try:
        return work(parser, batch), book.met
    finally:
        earlier |= book.met
        book.met = earlier
