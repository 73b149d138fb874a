"""Finds a sentence, and words in it, however they were split into tokens and whatever their typography.

A sentence's spelling is its text in plain characters with no spaces. Corrections count in that.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from unicodedata import normalize

from rhframe.base.errors import InputError
from rhframe.preference.examples import read_example
from rhframe.trees.escapes import ESCAPES

_PLAIN = {
    **dict.fromkeys('"“”„«»', "''"),
    **dict.fromkeys("`‘’", "'"),
    **dict.fromkeys("—–", "--"),
    **{name: bracket for bracket, name in ESCAPES.items()},
    "…": "...",
    "\\/": "/",
    "\\*": "*",
}
_VARIANT = re.compile("|".join(map(re.escape, _PLAIN)))
_MARKS = ",.:;!?'-"


@lru_cache(maxsize=1024)
def spell(text: str) -> str:
    """The spelling of any piece of text."""
    visible = "".join(normalize("NFD", text).split())
    if not visible.isprintable():
        # What cannot be seen is lost in copying.
        visible = "".join(filter(str.isprintable, visible))
    return _VARIANT.sub(lambda found: _PLAIN[found[0]], visible)


def sentence_key(words: Iterable[str]) -> str:
    """What a sentence is looked up by. Only treebanks repeat the stop of a final abbreviation."""
    spelling = spell("".join(words))
    return spelling[:-1] if spelling.endswith("..") and not spelling.endswith("...") else spelling


def edges(words: Iterable[str]) -> list[int]:
    """Where each word starts in the spelling, and where the last one ends."""
    found = [0]
    for word in words:
        found.append(found[-1] + len(spell(word)))
    return found


def without_marks(spelling: str, start: int, end: int) -> tuple[int, int]:
    """A span less the punctuation at its edges, unless it holds nothing else."""
    piece = spelling[start:end]
    if not piece.strip(_MARKS):
        return start, end
    return end - len(piece.lstrip(_MARKS)), start + len(piece.rstrip(_MARKS))


def occurrences(sentence: str, marked: str) -> list[tuple[int, int]]:
    """The spans that "some [words] in context" can mean. With no brackets, all the words are meant."""
    try:
        text, spans = read_example(marked)
    except ValueError as error:
        raise InputError(f"cannot read {marked[:80]!r}: {error}. Write the words as in [a soup].") from None
    if len(spans) > 1:
        raise InputError(f"{marked[:80]!r} marks {len(spans)} spans. Mark one at a time.")
    first, last = spans[0] if spans else (0, len(text))
    before, inside, pattern = len(spell(text[:first])), len(spell(text[first:last])), spell(text)
    if not inside:
        raise InputError(f"{marked[:80]!r} has no words between its brackets. Write them as in [a soup].")
    starts = [found.start() + before for found in re.finditer(f"(?={re.escape(pattern)})", spell(sentence))]
    # "he" is also in "the", so a match of whole words is preferred. "n't" has none.
    gaps = set(edges(piece for word in sentence.split() for piece in _pieces(word)))
    whole = [start for start in starts if start in gaps and start + inside in gaps]
    return [(start, start + inside) for start in whole or starts]


def _pieces(word: str) -> list[str]:
    return re.findall(r"[\w\u0300-\u036f]+|.", spell(word))


def mark(words: list[str], start: int, end: int) -> str:
    """The words from `start` to `end` in brackets, with as much context as tells them from the same words."""
    escaped = [re.sub(r"([\[\]\\])", r"\\\1", word) for word in words]
    marked, sentence = f"[{' '.join(escaped[start:end])}]", " ".join(words)
    while len(occurrences(sentence, marked)) > 1:
        marked = " ".join([*escaped[max(start - 1, 0) : start], marked, *escaped[end : end + 1]])
        start, end = max(start - 1, 0), end + 1
    return marked
