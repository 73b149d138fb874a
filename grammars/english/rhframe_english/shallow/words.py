"""What is worked out once for each distinct token, and a sentence on its way to becoming a lattice."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Final

from mypy_extensions import i64, mypyc_attr

from rhframe.shallow.lattice import Entry
from rhframe.shallow.lexicon import Lexicon
from rhframe.text.segment import Segment
from rhframe.trees.results import Token
from rhframe_english.shallow.features import describe, network_form
from rhframe_english.shallow.labels import TAG_NUMBERS, TAGS, standard_tag
from rhframe_english.text.normal import normal_form

CACHE_SIZE: Final = 60_000
# The number of the tag of a token whose tag the network is to choose.
OPEN: Final = -1
# Compiled code would copy all of the tuple to read one item.
TAG_NAMES: Final = list(TAGS)
_QUOTE_TAGS: Final = {"``": ("``",), "''": ("''",), '"': ("``", "''")}
# A mark never gets a word's tag. An apostrophe, a hyphen and a slash can be words, and are left out.
_STOP: Final = re.compile(r"[.?!,;:]+|--+")
_STOP_TAGS: Final[tuple[str, ...]] = (".", ",", ":")
_BRACKET_TAGS: Final[dict[str, tuple[str, ...]]] = {
    **dict.fromkeys("([{", ("-LRB-", ":")),
    **dict.fromkeys(")]}", ("-RRB-", ":")),
}


@mypyc_attr(acyclic=True)
class WordType:
    """`choices` are the numbers of the only tags that it may have, or empty if it may have any."""

    def __init__(self, text: str, lexicon: Lexicon) -> None:
        self.normal = normal_form(text)
        self.form = self.normal if text.isalnum() else network_form(text)
        fixed = _QUOTE_TAGS.get(self.form) or lexicon.fixed_tags(self.normal)
        if not fixed and not text.isalnum():
            fixed = _STOP_TAGS if _STOP.fullmatch(self.normal) else _BRACKET_TAGS.get(self.normal, ())
        self.choices = bytes([TAG_NUMBERS[tag] for tag in fixed if tag in TAG_NUMBERS]) if fixed else b""
        self.vector = b""
        self._entry: Entry | None = None
        self._tag: i64 = OPEN
        self._generation: i64 = 0

    def entry(self, tag: i64, lexicon: Lexicon) -> Entry:
        """Its entry under the tag with this number. Most words have the same tag as the last time."""
        entry = self._entry
        if entry is None or tag != self._tag or lexicon.generation != self._generation:
            entry = self._entry = lexicon.entry(self.normal, TAG_NAMES[tag])
            self._tag, self._generation = tag, lexicon.generation
        return entry


class SentenceWords:
    """A sentence's words. `settled` holds the numbers of the tags that a backend or a rule has fixed."""

    def __init__(self, segment: Segment, words: list[WordType]) -> None:
        self.segment = segment
        self.words = words
        self.normals = [word.normal for word in words]
        self.settled = [word.choices[0] if len(word.choices) == 1 else OPEN for word in words]
        self.has_given = False
        self.has_open = False
        for at, token in enumerate(segment.tokens):
            tag = standard_tag(token.tag) if token.tag else ""
            if tag:
                self.settled[at] = TAG_NUMBERS[tag]
            else:
                self.has_open = True
            if token.tag or token.lemma:
                self.has_given = True


class WordCache:
    """`embed` turns the features of several words into a vector for each. An encoder needs none."""

    def __init__(self, lexicon: Lexicon, embed: Callable[[list[list[str]]], list[bytes]] | None) -> None:
        self._lexicon = lexicon
        self._embed = embed
        self._words: dict[str, WordType] = {}

    def drafts(self, segments: list[Segment]) -> list[SentenceWords]:
        if len(self._words) >= CACHE_SIZE:
            self._words.clear()
        new: list[WordType] = []
        drafts = [SentenceWords(segment, self._look_up(segment.tokens, new)) for segment in segments]
        if new and self._embed is not None:
            vectors = self._embed([describe(self._lexicon, word.form) for word in new])
            for at, word in enumerate(new):
                word.vector = vectors[at]
        return drafts

    def _look_up(self, tokens: list[Token], new: list[WordType]) -> list[WordType]:
        words: list[WordType] = []
        quotes = _Quotes(tokens)
        for token in tokens:
            text = token.text
            if text == '"':
                text = quotes.direction(len(words))
            word = self._words.get(text)
            if word is None:
                word = WordType(text, self._lexicon)
                self._words[text] = word
                new.append(word)
            words.append(word)
        return words


class _Quotes:
    """Tells opening from closing straight quotes, which must be asked about from left to right."""

    def __init__(self, tokens: list[Token]) -> None:
        self._tokens = tokens
        self._seen = 0
        self._total = 0

    def direction(self, at: i64) -> str:
        """By the spacing if that shows it, else by pairing. A quote that neither decides stays straight."""
        tokens = self._tokens
        if self._seen == 0:
            self._total = sum(1 for token in tokens if token.text == '"')
        self._seen += 1
        if at == len(tokens) - 1:
            return "''"
        if at == 0:
            return "``"
        touches_left = tokens[at - 1].end == tokens[at].start
        touches_right = tokens[at].end == tokens[at + 1].start
        if touches_left != touches_right:
            return "''" if touches_left else "``"
        if self._total % 2 == 0:
            return "``" if self._seen % 2 == 1 else "''"
        return '"'


def joined_vectors(drafts: list[SentenceWords]) -> bytes:
    return b"".join([word.vector for draft in drafts for word in draft.words])


def settled_tags(drafts: list[SentenceWords]) -> bytes:
    """A byte for each token: one more than the number of its settled tag, and so 0 if it is open."""
    return bytes([tag + 1 for draft in drafts for tag in draft.settled])
