"""Reads WordNet 3.0's database files."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from rhframe.base.errors import InputError
from rhframe.base.files import read_text
from rhframe_english.lexicon.build.counts import Key

_FILES = {"n": "noun", "v": "verb", "a": "adj", "r": "adv"}
_SENSE_PARTS = dict(zip("12345", "nvara", strict=True))
_WORD = re.compile(r"[a-z][a-z.'-]*")
_NOUN_KINDS = """Tops act animal artifact attribute body cognition communication event feeling food group
    location motive object person phenomenon plant possession process quantity relation shape state substance
    time"""
_VERB_KINDS = """body change cognition communication competition consumption contact creation emotion motion
    perception possession social stative weather"""
# The lexicographer files, by number.
_KINDS = [
    *("adj.all", "adj.pert", "adv.all"),
    *(f"noun.{name}" for name in _NOUN_KINDS.split()),
    *(f"verb.{name}" for name in _VERB_KINDS.split()),
    "adj.ppl",
]


@dataclass
class Synset:
    """Words that share a meaning. A `word` in a pointer or frame counts from 1, and 0 means all."""

    file: int
    words: list[tuple[str, int]]
    # The symbol, the target's offset and part of speech, and the words that it is from and to.
    pointers: list[tuple[str, str, str, int, int]]
    frames: list[tuple[int, int]]


@dataclass
class WordNetSense:
    """One meaning of a lemma. `count` is from the sense-tagged corpus, and `rank` counts from 1."""

    synset: Synset
    word: int
    key: str
    count: int
    rank: int

    @property
    def kind(self) -> str:
        return _KINDS[self.synset.file]

    @property
    def weight(self) -> float:
        """Its share of the lemma's use, not normalised. Where there are no counts, the order decides."""
        return self.count + 2 / (self.rank * math.sqrt(self.rank))

    def frames(self) -> set[int]:
        return {frame for frame, word in self.synset.frames if word in (0, self.word)}


def shares(senses: list[WordNetSense], labels: Callable[[WordNetSense], Iterable[str]]) -> dict[str, float]:
    """For each label, the share of a lemma's use that its senses with that label make up."""
    total = math.fsum(sense.weight for sense in senses)
    weights: dict[str, list[float]] = defaultdict(list)
    for sense in senses:
        for label in labels(sense):
            weights[label].append(sense.weight)
    return {label: math.fsum(found) / total for label, found in weights.items()}


class WordNet:
    """The senses of each one-word lemma, and the irregular forms."""

    def __init__(self, folder: Path) -> None:
        if not (folder / "data.noun").is_file():
            raise InputError(f"{folder} has no data.noun. Name the folder of WordNet 3.0's database files.")
        self._folder = folder
        self._synsets = {
            part: dict(map(_synset, self._rows(f"data.{name}"))) for part, name in _FILES.items()
        }
        self._index = {
            (row[0], part): row[-int(row[2]) :]
            for part, name in _FILES.items()
            for row in self._rows(f"index.{name}")
        }
        self._ancestors: dict[int, frozenset[int]] = {}
        self.senses: dict[Key, list[WordNetSense]] = defaultdict(list)
        counts = self._counts()
        for (lemma, part), offsets in self._index.items():
            for rank, offset in enumerate(offsets if _WORD.fullmatch(lemma) else (), 1):
                synset = self._synsets[part][offset]
                # A synset that has both "Earth" and "earth" is a sense of the common noun.
                proper, word, number = min(
                    (part == "n" and spelling != lemma, word, number)
                    for word, (spelling, number) in enumerate(synset.words, 1)
                    if spelling.lower() == lemma
                )
                key = f"{lemma}%{'nvar'.index(part) + 1}:{synset.file:02}:{number:02}"
                sense = WordNetSense(synset, word, key, counts.get((lemma, part, rank), 0), rank)
                self.senses[lemma, "p" if proper else part].append(sense)

    def irregular(self) -> Iterator[tuple[str, Key]]:
        """Each irregular form, with the commonest of its lemmas."""
        for part, name in _FILES.items():
            for form, *lemmas in self._rows(f"{name}.exc"):
                known = [lemma for lemma in lemmas if (lemma, part) in self.senses]
                # A form that is listed as its own lemma, such as "gas", is only barred from regular endings.
                if known and known[0] != form and _WORD.fullmatch(form):
                    yield form, (max(known, key=lambda lemma: self.count((lemma, part))), part)

    def count(self, key: Key) -> int:
        """How often the sense-tagged corpus has a lemma."""
        return sum(sense.count for sense in self.senses.get(key, ()))

    def two_word_verbs(self) -> Iterator[list[str]]:
        """Verbs such as "give up", as their two words."""
        return (lemma.split("_") for lemma, part in self._index if part == "v" and lemma.count("_") == 1)

    def people(self) -> Iterator[list[str]]:
        """The names of each person."""
        for synset in self._synsets["n"].values():
            if _KINDS[synset.file] == "noun.person" and any(link[0] == "@i" for link in synset.pointers):
                yield [word for word, _ in synset.words]

    def noun(self, name: str) -> int:
        """The identity of the synset that a name such as "tool.1" stands for."""
        lemma, _, rank = name.rpartition(".")
        return id(self._synsets["n"][self._index[lemma, "n"][int(rank) - 1]])

    def ancestors(self, synset: Synset) -> frozenset[int]:
        """The identities of a noun synset and of all above it."""
        if id(synset) not in self._ancestors:
            above = (self._synsets["n"][to] for symbol, to, *_ in synset.pointers if symbol in ("@", "@i"))
            self._ancestors[id(synset)] = frozenset({id(synset)}).union(*map(self.ancestors, above))
        return self._ancestors[id(synset)]

    def related_verbs(self, sense: WordNetSense) -> list[str]:
        """The verbs that a noun sense is derived from, or that are derived from it."""
        return [
            self._synsets["v"][to].words[target - 1][0].lower()
            for symbol, to, part, word, target in sense.synset.pointers
            if symbol == "+" and part == "v" and word == sense.word
        ]

    def _counts(self) -> dict[tuple[str, str, int], int]:
        counts: dict[tuple[str, str, int], int] = defaultdict(int)
        for key, rank, count in self._rows("cntlist.rev"):
            lemma, _, rest = key.partition("%")
            counts[lemma, _SENSE_PARTS[rest[0]], int(rank)] += int(count)
        return counts

    def _rows(self, name: str) -> Iterator[list[str]]:
        # The licence at the top of a file is indented, and a gloss follows the bar.
        lines = read_text(self._folder / name).splitlines()
        return (line.partition("|")[0].split() for line in lines if line[:1].strip())


def _synset(row: list[str]) -> tuple[str, Synset]:
    after_words = 4 + 2 * int(row[3], 16)
    after_pointers = after_words + 1 + 4 * int(row[after_words])
    # An adjective may carry its position in brackets, as in "galore(ip)".
    words = [(row[at].partition("(")[0], int(row[at + 1], 16)) for at in range(4, after_words, 2)]
    pointers = [
        (row[at], row[at + 1], row[at + 2], int(row[at + 3][:2], 16), int(row[at + 3][2:], 16))
        for at in range(after_words + 1, after_pointers, 4)
    ]
    frames = [(int(row[at + 1]), int(row[at + 2], 16)) for at in range(after_pointers + 1, len(row), 3)]
    return row[0], Synset(int(row[1]), words, pointers, frames)
