"""From how often a word has each complement to its features."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from rhframe.shallow.lexicon import Lexicon
from rhframe_english.lexicon.build.wordnet import Key
from rhframe_english.lexicon.dictionary import PARTS

# A word as it stands in a sentence, its tag, and the features that its dependents there ask for.
Use = tuple[str, str, set[str]]

# The least count, and share of a word's uses, for a frame that no dictionary lists, and for one that one does.
_UNLISTED = (3, 0.03)
_LISTED = (1, 0.01)
# With fewer uses than this, a listing for so much of the word's senses is enough.
_SELDOM = 20
_MAIN_SENSES = 0.3
# The least count, share of uses, and multiple of the usual share.
_EXPECTS = (3, 0.04, 1.5)
_PREFERS = (5, 0.15, 2.5)
# A verb is mostly transitive, or intransitive, from this share on. The listing counts as so many uses.
_MOSTLY = 0.8
_PRIOR_USES = 4

_USES = ""
_PLAIN = ("takes:none", "takes:obj")
_CONTROL = {"takes:to": "subject-control", "takes:obj-to": "object-control"}


class Counts:
    """For each lemma and part of speech, its uses and how many of them have each feature."""

    def __init__(self) -> None:
        self.words: dict[Key, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        self._parts: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))

    def add(self, uses: Iterable[Use], lexicon: Lexicon, most: float = float("inf")) -> None:
        """Count a corpus. A word that it has more than `most` times is scaled down to that."""
        found: dict[Key, Counter[str]] = defaultdict(Counter)
        for word, tag, features in uses:
            part = PARTS.get(tag, "")
            if part in ("n", "v", "a"):
                found[lexicon.entry(word.lower(), tag).lemma, part].update([_USES, *features])
        for key, counts in found.items():
            scale = min(1.0, most / counts[_USES])
            for name, count in counts.items():
                self.words[key][name] += scale * count
                self._parts[key[1]][name] += scale * count

    def features(self, key: Key, listed: Mapping[str, float]) -> set[str]:
        """`listed` has the share of the word's senses for which a dictionary lists each feature."""
        counts = self.words.get(key, {})
        uses = counts.get(_USES, 0.0)
        found = set()
        for name in {*counts, *listed} - {_USES}:
            count, listing = counts.get(name, 0.0), listed.get(name, 0.0)
            if name.startswith("prep:"):
                word = name.removeprefix("prep:")
                if self._stands_out(key, name, _PREFERS):
                    found.add(f"prefers:{word}")
                holds = self._stands_out(key, name, _EXPECTS) or (listing and count >= max(2, 0.03 * uses))
            elif name.startswith("prt:") or name == "benefactive":
                holds = listing or count >= 2
            else:
                least, share = _LISTED if listing else _UNLISTED
                # Any noun can be followed by a clause of purpose or a relative clause, by a labeller's slip.
                holds = count >= max(least, share * uses * (1 if key[1] == "v" else 3))
            if holds or (uses < _SELDOM and listing and (listing >= _MAIN_SENSES or name in _PLAIN)):
                found.add(name)
        if key[1] == "v":
            found |= {control for frame, control in _CONTROL.items() if frame in found}
            found |= _transitivity(counts, listed)
        return found

    def _stands_out(self, key: Key, name: str, bars: tuple[int, float, float]) -> bool:
        least, share, multiple = bars
        counts, usual = self.words.get(key, {}), self._parts[key[1]]
        count = counts.get(name, 0.0)
        return count >= least and count / counts[_USES] >= max(share, multiple * usual[name] / usual[_USES])


def _transitivity(counts: Mapping[str, float], listed: Mapping[str, float]) -> set[str]:
    both = sum(listed.get(name, 0.0) for name in _PLAIN)
    uses = counts.get(_USES, 0.0) + _PRIOR_USES
    return {
        feature
        for name, feature in zip(_PLAIN, ("mostly-intransitive", "mostly-transitive"), strict=True)
        if both and counts.get(name, 0.0) + _PRIOR_USES * listed.get(name, 0.0) / both >= _MOSTLY * uses
    }
