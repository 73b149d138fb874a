"""The regular expressions of a pattern, under a limit of time, since some take exponentially long."""

from __future__ import annotations

import math
import re
import time

from rhframe.base.errors import InputError

# An expression may be this many seconds ahead of what it earns, for each text that it is tried on.
_ALLOWANCE = 1.0
_EARNED = 1e-4
_CACHE_SIZE = 20_000
_MAX_REPEATS = 100_000
_COUNTED = re.compile(r"(?<!\\)\{(\d+)[,}]")


class PatternError(InputError):
    """The pattern, and not one sentence, is at fault: it is no use going on to the next."""


class Expression:
    """Raises `ValueError` with the cause if the source is faulty."""

    def __init__(self, source: str, ignore_case: bool) -> None:
        import regex

        self.source = source
        # Counted repeats are written out when they are compiled, where no limit of time applies.
        if math.prod(max(1, int(count[:9])) for count in _COUNTED.findall(source)) > _MAX_REPEATS:
            raise ValueError("its counts in braces are too large")
        try:
            self._compiled = regex.compile(source, regex.IGNORECASE if ignore_case else 0)
        except (regex.error, OverflowError, RecursionError, KeyError) as error:
            raise ValueError(str(error)) from None
        self.groups: int = self._compiled.groups
        self._known: dict[str, tuple[str | None, ...]] = {}
        self._left = _ALLOWANCE

    def search(self, text: str) -> tuple[str | None, ...]:
        """The first match and its groups, or nothing."""
        found = self._known.get(text)
        if found is None:
            found = self._search(text)
            if len(self._known) < _CACHE_SIZE:
                self._known[text] = found
        return found

    def _search(self, text: str) -> tuple[str | None, ...]:
        start = time.thread_time()
        try:
            match = self._compiled.search(text, timeout=_ALLOWANCE)
            self._left = min(_ALLOWANCE, self._left + _EARNED - (time.thread_time() - start))
        except (TimeoutError, MemoryError):
            match, self._left = None, -1
        if self._left < 0:
            self._left = _ALLOWANCE
            raise PatternError(
                f"The regular expression /{self.source[:60]}/ takes too long on {text[:40]!r}. "
                "Avoid a repeat inside a repeat, as in (a+)+."
            )
        return (match[0], *match.groups()) if match else ()
