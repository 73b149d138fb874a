"""Text that was taken out of a longer one, and knows where each of its characters stood."""

from __future__ import annotations

from bisect import bisect_right


class Excerpt:
    """A row of pieces. One as long as its place is copied from there; any other stands for all of it."""

    def __init__(self) -> None:
        self.length = 0
        self._pieces: list[str] = []
        self._offsets: list[int] = []
        self._places: list[tuple[int, int]] = []

    def add(self, text: str, start: int, end: int) -> None:
        """Append text that stands for the source from `start` to `end`."""
        if text:
            self._pieces.append(text)
            self._offsets.append(self.length)
            self._places.append((start, end))
            self.length += len(text)

    def text(self) -> str:
        """All the pieces."""
        return "".join(self._pieces)

    def last(self) -> str:
        """The last character, if there is one."""
        return self._pieces[-1][-1] if self._pieces else ""

    def span(self, start: int, end: int) -> tuple[int, int]:
        """The place in the source of the characters from `start` to `end`, which are at least one."""
        return self._place(start)[0], self._place(end - 1)[1]

    def _place(self, offset: int) -> tuple[int, int]:
        index = bisect_right(self._offsets, offset) - 1
        start, end = self._places[index]
        if end - start != len(self._pieces[index]):
            return start, end
        start += offset - self._offsets[index]
        return start, start + 1
