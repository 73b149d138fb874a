"""Messages and the progress bar, both on standard error."""

from __future__ import annotations

import sys
import time
from collections.abc import Sequence
from typing import TYPE_CHECKING

from rhframe.base.terminal import inert

if TYPE_CHECKING:
    from rich.progress import Progress

    from rhframe.scaling.corpus import Report

_QUIET_SECONDS = 1.0
_SECONDS_BETWEEN_LINES = 15.0


class Monitor:
    """Follows a run. The bar appears only on a terminal, and only once the work has proved long."""

    def __init__(self, *, show_bar: bool) -> None:
        self.failed = False
        # The bytes to be read, if that is known.
        self.total: int | None = None
        self._read = 0
        self._sentences = 0
        self._show_from = time.monotonic() + _QUIET_SECONDS if show_bar else float("inf")
        self._bar: Progress | None = None

    def on_read(self, count: int) -> None:
        """Count bytes of input."""
        self._read += count

    def on_batch(self, report: Report) -> None:
        """Show a batch's messages, and move the bar."""
        self.failed = self.failed or bool(report.errors)
        self._sentences += report.sentences
        for message in [*(f"warning: {warning}" for warning in report.warnings), *report.errors]:
            self.tell(message)
        if time.monotonic() >= self._show_from:
            self._bar = bar = self._bar or self._new_bar()
            bar.update(bar.task_ids[0], completed=self._read, sentences=self._sentences, refresh=True)

    def tell(self, message: str) -> None:
        """Print a line, above the bar if there is one."""
        if self._bar:
            self._bar.console.out(inert(f"rh: {message}"), highlight=False)
        else:
            print(f"rh: {message}", file=sys.stderr)

    def close(self) -> None:
        """Take the bar away."""
        if self._bar:
            self._bar.stop()

    def _new_bar(self) -> Progress:
        from rich import console, progress

        bar = progress.Progress(
            progress.BarColumn(),
            progress.TaskProgressColumn(),
            progress.TextColumn("{task.fields[sentences]:,} sentences"),
            progress.TimeRemainingColumn(),
            console=console.Console(file=sys.__stderr__),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        bar.add_task("", total=self.total, sentences=0)
        bar.start()
        return bar


class Steps:
    """Says now and then how far a long step is, in lines that also read well in a log."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names
        self._name = ""
        self._first = 0
        self._started = self._told = 0.0

    def __call__(self, name: str, done: int, total: int) -> None:
        now, left = time.monotonic(), ""
        if name != self._name:
            self._name, self._first, self._started = name, done, now
        elif done < total:
            if now - self._told < _SECONDS_BETWEEN_LINES or done == self._first:
                return
            seconds = round((now - self._started) * (total - done) / (done - self._first))
            left = f", {seconds // 60}:{seconds % 60:02} left"
        self._told = now
        step = f"step {self._names.index(name) + 1} of {len(self._names)}"
        print(f"rh: {step}, {name}: {100 * done // total}%{left}", file=sys.stderr, flush=True)
