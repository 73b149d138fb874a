"""Keeps users' text from driving a terminal."""

from __future__ import annotations

import io
import re
from typing import Final

# Embeddings, overrides and isolates: they reorder what follows them on the screen.
DIRECTION_CONTROLS: Final = "\u202a-\u202e\u2066-\u2069"
_ACTIVE: Final = re.compile(f"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f{DIRECTION_CONTROLS}]|\r(?!\n)")


def inert(text: str) -> str:
    """The text with its control characters spelt out, as in `\\x1b`. Tabs and line ends stay."""
    return _ACTIVE.sub(lambda found: ascii(found[0])[1:-1], text)


class InertStream(io.TextIOWrapper):
    """A text stream that passes all that is written through `inert`."""

    def write(self, text: str, /) -> int:
        super().write(inert(text))
        return len(text)
