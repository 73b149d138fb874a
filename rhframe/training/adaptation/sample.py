"""Chooses the sentences to learn from, and those to set aside."""

from __future__ import annotations

import hashlib
import heapq
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from rhframe.base.errors import InputError
from rhframe.plugins.specs import Grammar
from rhframe.text.segment import Segment

Words = list[str]

FEWEST_WORDS = 3_000
_SHORTEST, _LONGEST = 4, 80
_MOST_ASIDE = 6_000
_BATCH_WORDS = 2_000


@dataclass
class Sample:
    """Different sentences, in an order that is random and does not depend on the files' order."""

    everything: list[Words]
    prose: list[Words]
    aside: list[Words]
    sentences_read: int


def size(sentences: Iterable[Words]) -> int:
    return sum(map(len, sentences))


def batches(sentences: Iterable[Words]) -> Iterator[list[Words]]:
    batch: list[Words] = []
    for words in sentences:
        batch.append(words)
        if size(batch) >= _BATCH_WORDS:
            yield batch
            batch = []
    if batch:
        yield batch


def first(sentences: Sequence[Words], words: int) -> list[Words]:
    """As many as fit into so many words."""
    for count, sentence in enumerate(sentences):
        words -= len(sentence)
        if words < 0:
            return list(sentences[:count])
    return list(sentences)


def _chance(words: Words) -> float:
    """A number between 0 and 1. Sentences that differ only in case, digits or marks get the same."""
    letters = "".join(filter(str.isalpha, "".join(words))).lower()
    return (int.from_bytes(hashlib.blake2b(letters.encode(), digest_size=6).digest()) + 1) / (2**48 + 1)


def _is_prose(words: Words) -> bool:
    """Tables, code, references and lists of links have few tokens that are words."""
    plain = sum(word.replace("-", "").replace("'", "").isalpha() for word in words)
    varied = 3 * len(set(words)) > len(words)
    return _SHORTEST <= len(words) <= _LONGEST and plain > len(words) / 2 and varied


def sample(segments: Iterable[Segment], most: int, grammar: Grammar) -> Sample:
    """Keeps about `most` words, however long the text is."""
    kept: dict[float, Words] = {}
    highest: list[float] = []
    total = read = 0
    for read, segment in enumerate(segments, 1):  # noqa: B007
        words = [token.text for token in (segment.plain or segment).tokens]
        if len(words) <= 3 * _LONGEST and (chance := _chance(words)) not in kept:
            kept[chance] = words
            heapq.heappush(highest, -chance)
            total += len(words)
            while total > most:
                total -= len(kept.pop(-heapq.heappop(highest)))
    everything = [kept[chance] for chance in sorted(kept)]
    is_foreign = grammar.is_foreign or (lambda text: False)
    native = [words for words in everything if not is_foreign(" ".join(words))]
    if 2 * size(native) < total:
        raise InputError(
            f"Most of this text does not look like {grammar.name.title()}, so there is nothing to adapt to. "
            "Check the files, and their --encoding."
        )
    prose = list(filter(_is_prose, native))
    if size(prose) < FEWEST_WORDS:
        raise InputError(
            f"There are only {size(prose):,} words of prose, without duplicates, tables and the like. "
            f"Give at least {FEWEST_WORDS:,}, and 50,000 or more for a clear gain. "
            "If the text is in a column, check --field."
        )
    aside = first(prose, min(_MOST_ASIDE, size(prose) // 8))
    return Sample(everything, prose[len(aside) :], aside, read)


def most_doubtful(
    sentences: Sequence[Words], words: int, doubts: Callable[[list[Words]], Iterable[float]]
) -> list[Words]:
    """A draw in which doubt raises a sentence's odds. The very worst alone would be mostly noise."""
    found = (doubt for batch in batches(sentences) for doubt in doubts(batch))
    # Efraimidis and Spirakis's weighted sampling. The order of the sentences already used their own chance.
    keys = [-math.log(_chance([*each, "x"])) / doubt**2 for each, doubt in zip(sentences, found, strict=True)]
    return first([sentences[at] for at in sorted(range(len(keys)), key=keys.__getitem__)], words)
