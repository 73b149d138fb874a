"""Which strings are words. Few texts raise the question, so the dictionary is read on demand."""

from __future__ import annotations

from rhframe.shallow.table import read_table
from rhframe_english.lexicon import WORDS
from rhframe_english.lexicon.dictionary import EnglishDictionary
from rhframe_english.text.cues import LINKS, STARTERS


class Vocabulary:
    """The lexicon's words, without the packs' additions."""

    def __init__(self) -> None:
        self.dictionary: EnglishDictionary | None = None

    def knows(self, word: str) -> bool:
        """Whether this is a word, a name or a number."""
        lower = word.lower()
        return lower in STARTERS or lower in LINKS or word.isdigit() or bool(self._tags(word.capitalize()))

    def is_common(self, word: str) -> bool:
        """Whether a capitalised word is an ordinary one, and no known name."""
        tags = self._tags(word)
        return bool(tags) and "NNP" not in tags

    def is_ordinary(self, word: str) -> bool:
        """Whether this is a word, leaving names aside."""
        lower = word.lower()
        return lower in STARTERS or lower in LINKS or bool(set(self._tags(lower)) - {"NNP", "NNPS", "FW"})

    def _tags(self, word: str) -> list[str]:
        if self.dictionary is None:
            self.dictionary = EnglishDictionary(read_table(WORDS))
        return self.dictionary.known_tags(word)
