"""What a chunker backend hands to the shallow parser."""

from __future__ import annotations

from typing import Final

from rhframe.trees.results import Token

# Kinds of marks: those that open and close emphasis, and all others.
OPENING: Final = -1
CLOSING: Final = -2
OTHER_MARK: Final = -3


class Segment:
    """One sentence, not yet parsed. `text` is the document's text from `start` to `end`."""

    def __init__(self, text: str, start: int, end: int, tokens: list[Token]) -> None:
        self.text = text
        self.start = start
        self.end = end
        self.tokens = tokens
        # Both as (label, first token, token after the last). An entity's label is a semantic
        # class of the lexicon, such as "person"; a chunk's is a chunk category, such as "NP".
        self.entities: list[tuple[str, int, int]] = []
        self.chunks: list[tuple[str, int, int]] = []
        self.warnings: list[str] = []
        # If it has marks such as "[2]" or a broken word: the sentence as the parser is to see it, and for
        # each token the index of that sentence's token which it is or is a part of, or its kind of mark.
        self.plain: Segment | None = None
        self.owners: list[int] = []

    def shift(self, offset: int) -> None:
        """Count from a point `offset` characters earlier."""
        self.start += offset
        self.end += offset
        for token in self.tokens:
            token.start += offset
            token.end += offset
