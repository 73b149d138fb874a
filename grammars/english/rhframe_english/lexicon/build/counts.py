"""How often each word has each complement, and which of these are worth a feature."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from rhframe.shallow.lexicon import Lexicon
from rhframe_english.lexicon.dictionary import PARTS

# A word in lower case, its tag, and the complements that it has in one sentence.
Use = tuple[str, str, set[str]]
# A lemma, and its part of speech as the word table writes it.
Key = tuple[str, str]


class Counts:
    """The uses of words in corpora."""

    def __init__(self) -> None:
        self.uses: dict[Key, float] = defaultdict(float)
        self._seen: dict[Key, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        self._part_uses: dict[str, float] = defaultdict(float)
        self._part_seen: dict[tuple[str, str], float] = defaultdict(float)

    def add(self, uses: Iterable[Use], lexicon: Lexicon, most: int | None = None) -> None:
        """Count a corpus, scaled down for each word to `most` uses."""
        found = [((lexicon.entry(word, tag).lemma, PARTS[tag]), frame) for word, tag, frame in uses]
        totals = Counter(key for key, _ in found)
        for key, frame in found:
            weight = 1.0 if most is None else min(1.0, most / totals[key])
            self.uses[key] += weight
            self._part_uses[key[1]] += weight
            for name in frame:
                self._seen[key][name] += weight
                self._part_seen[key[1], name] += weight

    def features(self, key: Key, listed: Mapping[str, float]) -> set[str]:
        """The complements of a word."""
        features = set()
        for name, count in self._seen[key].items():
            share = count / self.uses[key]
            if name.startswith("prep:"):
                lift = share * self._part_uses[key[1]] / self._part_seen[key[1], name]
                if count >= 3 and share >= 0.04 and lift >= 1.5:
                    features.add(name)
                    if count >= 4 and share >= 0.15 and lift >= 2.5:
                        features.add(name.replace("prep:", "prefers:"))
            elif count >= 3 and share >= 0.05:
                features.add(name)
        return features
