"""The sentences that the teacher labels."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from random import Random

from rhframe_english.backends import BuiltinBackend
from rhframe_english.shallow.corpora import read_dependencies, read_rows, read_tagged
from rhframe_english.shallow.features import network_form

from rhframe.base.files import read_text
from rhframe.plugins.registry import registry

Words = list[str]

# Each source's share of the words. "short" is short sentences from them all: people type those first, and
# a count by words has few.
SHARES = {
    **{"masc": 15, "ewt": 8, "short": 8, "nonfiction": 11, "encyclopedia": 8, "fiction": 9, "forum": 8},
    **{"chat": 5, "law": 7, "reports": 6, "speeches": 4, "travel": 3, "biomedical": 3},
    **{"questions": 2.5, "requests": 1.5, "recipes": 1},
}
_PLAIN = ("masc", "nonfiction", "fiction", "speeches", "travel", "reports", "chat")
LONGEST = 80
_SHORT = range(5, 14)
_HYPHEN = re.compile(r"(?<=[^\W_])(-)(?=[^\W_])")


def _directed(words: Iterable[str], quotes: tuple[str, ...] = ('"',)) -> Words:
    """With straight quotes made opening and closing ones in turn, as the shallow parser would."""
    words = list(words)
    places = [at for at, word in enumerate(words) if word in quotes]
    for number, at in enumerate(places):
        words[at] = "''" if at == len(words) - 1 or (number % 2 and at > 0) else "``"
    return words


def _source(data: Path, name: str) -> Iterator[Words]:
    if name == "masc":
        yield from (_directed(example.words) for example in read_tagged(data / "open/masc.train.tagged"))
    elif name == "ewt":
        for sentence in read_dependencies(data / "open/ewt.train.conllu"):
            marked = ("\0" if word.tag == "HYPH" else network_form(word.word) for word in sentence)
            yield _directed(" ".join(marked).replace(" \0 ", "-").replace("\0", "-").split(" "))
    elif name == "encyclopedia":
        for line in read_text(data / "text/encyclopedia.txt.gz").splitlines():
            yield _directed(map(network_form, line.replace(" - ", "-").split()), ("''", "``"))
    else:
        backend = BuiltinBackend(registry().setup([]).packs)
        for group in backend.split(read_text(data / f"text/{name}.txt.gz").splitlines(), lines=False):
            yield from (_directed(network_form(token.text) for token in each.tokens) for each in group)


def open_text(data: Path) -> list[Words]:
    """All the different sentences, in an order whose every beginning has the sources in their shares."""
    random = Random(0)
    sources = {
        name: list(dict.fromkeys(map(tuple, _source(data, name)))) for name in SHARES if name != "short"
    }
    for sentences in sources.values():
        random.shuffle(sentences)
    plain = (s for name in _PLAIN for s in sources[name][::-1] if s and s[0].istitle() and s[-1] in ".?!")
    short = [sentence for sentence in plain if len(sentence) in _SHORT]
    sources["short"] = random.sample(short, len(short))
    placed: dict[tuple[str, ...], float] = {}
    for name, sentences in sources.items():
        words = 0
        for sentence in sentences:
            if 0 < len(sentence) <= LONGEST and sentence not in placed:
                words += len(sentence)
                placed[sentence] = words / SHARES[name]
    # Other tokenisers split words at hyphens.
    return [
        [part for word in sentence for part in _HYPHEN.split(word)]
        if random.random() < 0.1
        else list(sentence)
        for sentence in sorted(placed, key=placed.__getitem__)
    ]


def biomedical(data: Path) -> list[Words]:
    """The different sentences of biomedical prose, shuffled, with hyphenated words whole."""
    sentences = [s for s in dict.fromkeys(map(tuple, _source(data, "biomedical"))) if 3 < len(s) <= LONGEST]
    return list(map(list, Random(1).sample(sentences, len(sentences))))


def news(data: Path) -> list[tuple[Words, Words]]:
    """The words and tags of CoNLL-2000's training sentences, which are for the wsj pack alone."""
    sentences = (rows for rows in read_rows(data / "wsj/conll2000.train.txt", " ") if len(rows) <= LONGEST)
    return [([network_form(row[0]) for row in rows], [row[1] for row in rows]) for rows in sentences]
