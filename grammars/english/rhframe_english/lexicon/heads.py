"""Which heads take which prepositions, particles and clauses, by the counts in parsed text.

Only `rules` scoring reads them. A row of the table is a total and then `NAME=COUNT` for each thing counted:

    put/v      uses of the verb "put", its frames, and the dependents that come first after it
    put/v+     places for a later dependent, and those that come there
    #verb.contact/v, /v    the same for a WordNet class, and for all verbs
    >in/may    phrases with "in" and this object, by the part of speech of their head
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Final

from rhframe.base.errors import SetupError
from rhframe.packs.pack import Pack
from rhframe.shallow.lattice import Entry
from rhframe.shallow.table import read_table

HEADS: Final = Path(__file__).with_name("heads.txt")
# A pack's own counts, which are added to those above.
PACK_HEADS: Final = Path("models", "heads.txt")
TOTAL: Final = ""
# What follows a head, whatever it is; and the "by" of a passive verb.
ANY: Final = "any"
AGENT: Final = "agent"
FRAMES: Final = (
    *("none", "obj", "obj2", "pred", "that", "obj-that", "wh", "quote", "to", "obj-to", "ing"),
    *("subj-to", "subj-base", "subj-ing", "subj-pred", "passive-pred", "passive-to"),
)

_PARTS: Final = {**dict.fromkeys(("FV", "IV", "GV", "PV"), "v"), "AP": "a", "ADV": "r"}
_BY_WORD: Final = frozenset({"SUB", "PRT", "WHNP", "WHADV"})
_BY_CATEGORY: Final = frozenset({"TO", "GV", "PV"})
_CACHE_SIZE: Final = 60_000
# The dictionary's listing of a frame is worth this many uses of it.
_LISTED: Final = 1.5
_LISTED_AS: Final = {"subj-to": "obj-to", "subj-base": "obj-base", "subj-pred": "obj-pred"}
_OFTEN: Final = 0.03
_USUALLY: Final = 0.4
# A ratio is reckoned as if this many more dependents were expected, and came as they do for similar words.
_SMOOTHING: Final = 1.5
# The same for the objects of a preposition, in phrases.
_OBJECT_SMOOTHING: Final = 6.0
# A head that `prefers:` a preposition takes it at least this many times as often as others do.
_PREFERRED: Final = 3.0


def part_of(cat: str, tag: str, features: frozenset[str]) -> str:
    """A chunk's part of speech as a head, or "". Names, amounts and pronouns each differ from nouns."""
    if cat != "NP":
        return _PARTS.get(cat, "")
    if tag in ("PRP", "EX"):
        return "o"
    return "p" if "proper" in features else "c" if tag in ("CD", "$", "#") else "n"


def marker_of(cat: str, words: Sequence[str]) -> str:
    """The name of the dependent that a chunk opens, or "" if such dependents are not counted."""
    if cat in _BY_CATEGORY:
        return cat
    if not all(word.isascii() and word.isalpha() for word in words):
        return ""
    return "_".join(words) if cat == "P" else f"{cat}:{words[0]}" if cat in _BY_WORD else ""


def class_of(features: frozenset[str]) -> str:
    """The name under which a word is counted with others like it."""
    for name in ("time", "money", "number"):
        if name in features:
            return "#" + name
    kind = min((name for name in features if name.startswith("class:")), default="")
    return "#" + kind.removeprefix("class:") + ("!" if "proper" in features else "")


class HeadCounts:
    """The counts of English, with those of the packs added."""

    def __init__(self, packs: Sequence[Pack]) -> None:
        paths = [HEADS, *(path for pack in packs if (path := pack.folder / PACK_HEADS).is_file())]
        self._tables = [(path, read_table(path)) for path in paths]
        self._row = lru_cache(_CACHE_SIZE)(self._read_row)
        self._class_of = lru_cache(_CACHE_SIZE)(class_of)
        self.enriched = lru_cache(_CACHE_SIZE)(self._enriched)
        self.chance = lru_cache(_CACHE_SIZE)(self._chance)

    def _read_row(self, key: str) -> Counter[str]:
        row: Counter[str] = Counter()
        for path, table in self._tables:
            for item in table.get(key).split():
                name, _, count = item.rpartition("=")
                if not count.isascii() or not count.isdigit():
                    raise SetupError(f"{path} is damaged in the row of '{key}'. Reinstall or rebuild it.")
                row[name] += int(count)
        return row

    def _enriched(self, entry: Entry, part: str) -> Entry:
        """The entry with `often:` and `usually:` for each frame that it has so often."""
        row = self._row(f"{entry.lemma.lower()}/{part}")
        uses, added = row[TOTAL], []
        for frame in FRAMES:
            listed = "takes:" + _LISTED_AS.get(frame, frame) in entry.features
            count = row.get(frame, 0)
            if count + _LISTED * listed >= max(_LISTED, _OFTEN * uses):
                added.append("often:" + frame)
                if count > _USUALLY * (uses + 2):
                    added.append("usually:" + frame)
        if entry.features.issuperset(added):
            return entry
        return Entry(entry.word, entry.tag, entry.lemma, entry.features.union(added))

    def rate(self, part: str, later: bool, name: str) -> float:
        """How often a head of this part of speech is followed by such a dependent."""
        row = self._row(f"/{part}{'+' * later}")
        return (row[name] + 0.5) / (row[TOTAL] + 1)

    def _chance(self, head: Entry, part: str, later: bool, marker: str) -> float:
        """The same for one head: its part's rate, times how far its class and it exceed that."""
        ratio = 1.0
        lemma = head.lemma.lower()
        for key, place in ((self._class_of(head.features), later), (lemma, not later), (lemma, later)):
            row = self._row(f"{key}/{part}{'+' * place}")
            ratio = (row[marker] + _SMOOTHING * ratio) / (
                row[TOTAL] * self.rate(part, place, marker) + _SMOOTHING
            )
        if "prefers:" + marker in head.features:
            ratio = max(ratio, _PREFERRED)
        return min(0.95, self.rate(part, later, marker) * ratio)

    def leaning(self, marker: str, noun: Entry, part: str) -> float:
        """How many times as often a preposition's phrase goes with this part of speech, given its object."""
        row = self._row(f">{marker}/")
        usual = share = (row[part] + 0.5) / (row[TOTAL] + 1)
        for key in (self._class_of(noun.features), noun.lemma.lower()):
            row = self._row(f">{marker}/{key}")
            share = (row[part] + _OBJECT_SMOOTHING * share) / (row[TOTAL] + _OBJECT_SMOOTHING)
        return share / usual
