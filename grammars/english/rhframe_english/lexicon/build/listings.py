"""The complements that WordNet and VerbNet list for a verb."""

from __future__ import annotations

from collections import defaultdict

from rhframe_english.lexicon.build.verbnet import Member
from rhframe_english.lexicon.build.wordnet import WordNet, WordNetSense, shares

# WordNet's sentence frames by number, as in its manual page wninput(5).
_FRAMES = {
    "takes:none": (1, 2, 3, 4, 12, 13, 22, 23, 27),
    "takes:obj": (8, 9, 10, 11, 14, 15, 16, 17, 18, 19, 20, 21, 30, 31),
    "takes:obj2": (14,),
    "takes:pred": (6, 7),
    "takes:obj-pred": (5,),
    "takes:that": (26,),
    "takes:wh": (29,),
    "takes:to": (28,),
    "takes:obj-to": (24,),
    "takes:obj-base": (25,),
    "takes:ing": (33,),
    "prep:to": (12, 15, 27),
    "prep:on": (13, 19),
    "prep:from": (16,),
    "prep:with": (17, 31),
    "prep:of": (18,),
    "prep:into": (30,),
}
# "In", "on" and the like are left to the corpora: after a verb they are more often prepositions.
_PARTICLES = (
    "up",
    "down",
    "out",
    "off",
    "away",
    "over",
    "back",
    "around",
    "along",
    "apart",
    "aside",
    "forward",
)
# The share of a frame that is listed for none of the senses that WordNet has.
_TRACE = 0.01


class Listings:
    """Each verb's listed complements, with the share of its use that the senses with each make up."""

    def __init__(self, wordnet: WordNet, verbnet: dict[str, list[Member]]) -> None:
        self._wordnet = wordnet
        self._verbnet = verbnet
        self._particles: dict[str, set[str]] = defaultdict(set)
        for verb, particle in wordnet.two_word_verbs():
            if particle in _PARTICLES:
                self._particles[verb].add("prt:" + particle)

    def of(self, verb: str) -> dict[str, float]:
        senses = self._wordnet.senses[verb, "v"]
        members = self._verbnet.get(verb, [])

        def frames(sense: WordNetSense) -> set[str]:
            return _frames(sense).union(*(member.frames for member in members if sense.key in member.senses))

        listed = shares(senses, frames)
        for member in members:
            # A member that names no sense may mean any of them.
            share = _TRACE if member.senses else max(1 / len(senses), _TRACE)
            for name in member.frames:
                listed[name] = max(listed.get(name, 0.0), share)
        return listed | dict.fromkeys(self._particles.get(verb, ()), 1.0)


def _frames(sense: WordNetSense) -> set[str]:
    numbers = sense.frames()
    return {name for name, found in _FRAMES.items() if not numbers.isdisjoint(found)}
