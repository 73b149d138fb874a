"""The built-in backend. It finds tokens and sentences, and leaves tags and chunks to the shallow parser."""

from __future__ import annotations

from collections.abc import Sequence

from rhframe.base.errors import SetupError
from rhframe.packs.pack import Pack
from rhframe.plugins.specs import Backend
from rhframe.text.abbreviations import Abbreviations
from rhframe.text.segment import Segment
from rhframe.trees.results import Token
from rhframe_english.text.layout import LineBreaks
from rhframe_english.text.sentences import Splitter
from rhframe_english.text.tokeniser import Tokeniser
from rhframe_english.text.vocabulary import Vocabulary


class BuiltinBackend:
    """Rules and the packs' abbreviations, with no model."""

    def __init__(self, packs: Sequence[Pack]) -> None:
        self.abbreviations = Abbreviations(packs)
        self.vocabulary = Vocabulary()
        self.tokeniser = Tokeniser(self.abbreviations, self.vocabulary)

    def split(self, texts: Sequence[str], *, lines: bool) -> list[list[Segment]]:
        """The sentences of each text. A text with no visible character has none."""
        return [[_segment(text, tokens) for tokens in self._sentences(text, lines)] for text in texts]

    def annotate(self, segments: Sequence[Segment]) -> None:
        """Adds nothing: the built-in tagger works together with the chunker."""

    def is_word(self, word: str) -> bool:
        """Tells a hyphen that only breaks a line from one that belongs to its word."""
        return self.vocabulary.knows(word)

    def _sentences(self, text: str, lines: bool) -> list[list[Token]]:
        tokens = self.tokeniser.tokens(text)
        if not tokens:
            return []
        splitter = Splitter(text, tokens, self.abbreviations, self.vocabulary)
        if lines:
            return [splitter.settled(0, len(tokens))]
        return splitter.sentences(LineBreaks(text, tokens, self.vocabulary))


def _segment(text: str, tokens: list[Token]) -> Segment:
    start, end = tokens[0].start, tokens[-1].end
    return Segment(text[start:end], start, end, tokens)


def load(model: str | None, packs: Sequence[Pack]) -> Backend:
    """The backend for these packs."""
    if model is not None:
        raise SetupError(
            "The builtin chunker takes its models from packs. Use --pack, or choose a --chunker."
        )
    return BuiltinBackend(packs)
