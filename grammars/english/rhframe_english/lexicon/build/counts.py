"""How often each word has each complement, and which of these are worth a feature."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from rhframe.shallow.lexicon import Lexicon
from rhframe_english.lexicon.dictionary import PARTS

# A word in lower case, its tag, and the complements that it has in one sentence.
Use = tuple[str, str, set[str]]
# A lemma, and its part of speech as the word table writes it.
Key = tuple[str, str]

# The most uses that a corpus of one narrow domain adds to a word.
NARROW_USES = 30


class Bar(NamedTuple):
    """The least count, share of the word's uses, and multiple of the share that is usual."""

    times: float
    share: float = 0.0
    lift: float = 0.0


class Bars(NamedTuple):
    """The ways in which a word can earn one kind of feature."""

    # The corpora show it often, or fewer times but in much of the word's use.
    often: Bar
    typically: Bar
    # The corpora bear out a listing.
    listed: Bar
    # It is listed for this share of the word's senses, and the corpora have fewer uses than this.
    senses: float
    seldom: float


_EVER = float("inf")
_PLAIN = Bars(Bar(3, 0.05), Bar(1, 0.2), Bar(2, 0.02), 0.1, 30)
_CLAUSE = Bars(Bar(4, 0.03), Bar(2, 0.2), Bar(1, 0.005), 0.3, 30)
_NOMINAL_CLAUSE = Bars(Bar(3, 0.05), Bar(2, 0.2), Bar(1), 1.0, 0)
_PREPOSITION = Bars(Bar(3, 0.05, 2), Bar(2, 0.09, 2), Bar(1, 0.03, 1.25), 0.5, 15)
_NOMINAL_PREPOSITION = Bars(Bar(3, 0.04, 1.8), Bar(2, 0.09, 1.8), Bar(1, 0.03, 1), 0.5, 15)
_PARTICLE = Bars(Bar(2, 0.005), Bar(2, 0.005), Bar(1), 0.0, 60)
_BENEFACTIVE = Bars(Bar(1), Bar(1), Bar(1), 0.2, _EVER)
_PREFERS = Bar(3, 0.15, 2.5)
# A preposition's share is reckoned as if the word had this many more uses, at the usual rate.
_USUAL_USES = 12
# Transitivity is reckoned as if the word had this many more uses, divided as its listing is.
_LISTED_USES = 4
_TRANSITIVE = 0.85
_INTRANSITIVE = 0.75


class Counts:
    """The uses of words in corpora."""

    def __init__(self) -> None:
        self.uses: dict[Key, float] = defaultdict(float)
        self._seen: dict[Key, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        self._part_uses: dict[str, float] = defaultdict(float)
        self._part_seen: dict[tuple[str, str], float] = defaultdict(float)

    def add(self, uses: Iterable[Use], lexicon: Lexicon, most: float = _EVER) -> None:
        """Count a corpus. A word with more than `most` uses in it is scaled down to that."""
        totals: Counter[Key] = Counter()
        seen: dict[Key, Counter[str]] = defaultdict(Counter)
        for word, tag, frame in uses:
            key = lexicon.entry(word, tag).lemma, PARTS[tag]
            totals[key] += 1
            seen[key].update(frame)
        for key, total in totals.items():
            kept = min(total, most)
            self.uses[key] += kept
            self._part_uses[key[1]] += kept
            for name, count in seen[key].items():
                self._seen[key][name] += count * kept / total
                self._part_seen[key[1], name] += count * kept / total

    def features(self, key: Key, listed: Mapping[str, float]) -> set[str]:
        """A word's complements. `listed` has the share of its senses for which a dictionary lists each."""
        features = self._transitivity(key, listed) if key[1] == "v" else set()
        for name in {*self._seen.get(key, ()), *listed}:
            bars = _bars(name, key[1])
            if name.startswith("prep:") and self._clears(key, name, _PREFERS):
                features.add(name.replace("prep:", "prefers:"))
            shown = self._clears(key, name, bars.often) or self._clears(key, name, bars.typically)
            if name in listed and not shown:
                trusted = listed[name] >= bars.senses and self.uses.get(key, 0) < bars.seldom
                shown = trusted or self._clears(key, name, bars.listed)
            if shown:
                features.add(name)
        return features

    def _count(self, key: Key, name: str) -> float:
        return self._seen.get(key, {}).get(name, 0.0)

    def _clears(self, key: Key, name: str, bar: Bar) -> bool:
        count = self._count(key, name)
        if count < bar.times:
            return False
        usual = self._part_seen[key[1], name] / self._part_uses[key[1]]
        more = _USUAL_USES if name.startswith("prep:") else 0
        return (count + more * usual) / (self.uses[key] + more) >= max(bar.share, bar.lift * usual)

    def _transitivity(self, key: Key, listed: Mapping[str, float]) -> set[str]:
        either = listed.get("takes:obj", 0.0) + listed.get("takes:none", 0.0)
        transitive, intransitive = (
            self._count(key, name) + _LISTED_USES * (listed.get(name, 0.0) / either if either else 0.5)
            for name in ("takes:obj", "takes:none")
        )
        # Uses with a clause count against both: "say" is neither.
        uses = self.uses.get(key, 0) + _LISTED_USES
        if transitive >= max(_TRANSITIVE * (transitive + intransitive), uses / 2):
            return {"mostly-transitive"}
        return {"mostly-intransitive"} if intransitive >= _INTRANSITIVE * uses else set()


def _bars(name: str, part: str) -> Bars:
    if name.startswith("prep:"):
        return _PREPOSITION if part == "v" else _NOMINAL_PREPOSITION
    if name.startswith("prt:"):
        return _PARTICLE
    if name == "benefactive":
        return _BENEFACTIVE
    if name in ("takes:none", "takes:obj"):
        return _PLAIN
    return _CLAUSE if part == "v" else _NOMINAL_CLAUSE
