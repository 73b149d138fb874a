"""The semantic classes of words, from their WordNet senses."""

from __future__ import annotations

from collections import Counter

from rhframe_english.lexicon.build.wordnet import WordNet, WordNetSense, shares

# The share of a word's use that the senses with a class must make up.
_ENOUGH = 0.4
# The classes that a whole lexicographer file has.
_BY_KIND = {
    **{
        f"noun.{name}": name
        for name in """animal artifact attribute body cognition communication event food group person plant
        state substance""".split()  # noqa: SIM905
    },
    **{
        f"verb.{name}": name
        for name in ("change", "cognition", "communication", "creation", "motion", "perception")
    },
    "noun.act": "event",
    "noun.process": "event",
    "noun.location": "place",
    "verb.stative": "state",
}
_LANDMARKS = "structure.1 facility.1 road.1 body_of_water.1 geological_formation.1"
# The classes of all that is below certain noun synsets.
_BY_ANCESTOR = {
    "person": "person.1",
    "animal": "animal.1",
    "organisation": "organization.1 assembly.4",
    "place": "location.1 land.4 " + _LANDMARKS,
    "landmark": _LANDMARKS,
    "instrument": "device.1 implement.1 equipment.1",
    "change": "change.1 change.3",
    "motion": "motion.3 motion.6 movement.3",
    "measure": "unit_of_measurement.1 containerful.1 time_unit.1",
    "money": "monetary_unit.1 medium_of_exchange.1 cost.1 sum.1 funds.1",
    "time": "time_period.1 time_unit.1 point.6",
}
# A noun of these kinds that has a related verb names its action or result, and not its agent or tool.
_DEVERBAL = ("noun.act", "noun.event", "noun.process", "noun.state", "noun.communication", "noun.cognition")
# A word that is met this often as something else, such as "king" or "little", is no given name.
_COMMON = 5


def dominant_kind(senses: list[WordNetSense]) -> str:
    """The lexicographer file with most of a lemma's use."""
    kinds = shares(senses, lambda sense: [sense.kind])
    return max(kinds, key=kinds.__getitem__)


class Classes:
    """Finds the classes of lemmas."""

    def __init__(self, wordnet: WordNet) -> None:
        self._wordnet = wordnet
        self._tops = {
            name: {wordnet.noun(top) for top in tops.split()} for name, tops in _BY_ANCESTOR.items()
        }

    def of(self, senses: list[WordNetSense]) -> set[str]:
        return {name for name, share in shares(senses, self._of_sense).items() if share >= _ENOUGH}

    def _of_sense(self, sense: WordNetSense) -> set[str]:
        names = {_BY_KIND[sense.kind]} if sense.kind in _BY_KIND else set()
        if sense.kind.startswith("noun."):
            above = self._wordnet.ancestors(sense.synset)
            names.update(name for name, tops in self._tops.items() if not tops.isdisjoint(above))
            if sense.kind in _DEVERBAL and self._wordnet.related_verbs(sense):
                names.add("nominalisation")
        return names


def given_names(wordnet: WordNet) -> list[str]:
    """The words that begin the names of two or more people, and are not better known otherwise."""
    bearers = Counter(
        first
        for names in wordnet.people()
        for first in {name.partition("_")[0].lower() for name in names if "_" in name and name[0].isupper()}
    )
    del bearers["the"]
    found = []
    for name, count in sorted(bearers.items()):
        met = sum(wordnet.count((name, part)) for part in "nvar")
        proper = wordnet.senses.get((name, "p"))
        is_place = proper is not None and dominant_kind(proper) == "noun.location"
        if count >= 2 and len(name) > 2 and name.isalpha() and met < _COMMON and not is_place:
            found.append(name)
    return found
