"""The open-class words of English: the word table, read through the morphology.

A word's record is a list of fields. `n48:a3` says that it is a noun, met 48 times in WordNet's sense
counts, whose features are stored under the key `#a3`; likewise `p` proper noun, `v` verb, `a` adjective
and `r` adverb. `Vgo` says that it is an irregular form of the verb "go"; likewise `N`, `A` and `R`.
"""

from __future__ import annotations

from typing import Final

from mypy_extensions import mypyc_attr

from rhframe.shallow.lexicon import Dictionary
from rhframe.shallow.table import Table
from rhframe_english.lexicon.guess import GUESSED, guess_features, guess_tags, tail_start
from rhframe_english.lexicon.morphology import ENDINGS, guess_lemma, stems

# The part of speech of each open-class tag.
PARTS: Final = {
    **dict.fromkeys(("NN", "NNS"), "n"),
    **dict.fromkeys(("NNP", "NNPS"), "p"),
    **dict.fromkeys(("VB", "VBP", "VBZ", "VBD", "VBN", "VBG"), "v"),
    **dict.fromkeys(("JJ", "JJR", "JJS"), "a"),
    **dict.fromkeys(("RB", "RBR", "RBS"), "r"),
}
_BASE_TAGS: Final = {"n": "NN", "p": "NNP", "v": "VB", "a": "JJ", "r": "RB"}
_INFLECTIONS: Final = [(tag, ENDINGS[tag]) for tag in ("NNS", "VBZ", "VBD", "VBG", "JJR", "JJS")]
# Tags that spelling never tells from another.
_SAME_FORM: Final = {"VB": "VBP", "VBD": "VBN"}
# A name that ends in one of these common nouns is of its kind: "Supreme Court" is no tennis player.
_NAME_KINDS: Final = ("noun.group", "noun.location", "noun.time")
_NOTHING: Final[frozenset[str]] = frozenset()
# A new word and its stems are looked up several times within one batch, and then no more.
_RECENT_RECORDS: Final = 4096


@mypyc_attr(acyclic=True)
class Traits:
    """A set of features, shared by many lemmas. `kind` is its WordNet lexicographer class."""

    def __init__(self, listing: str) -> None:
        names = listing.split()
        self.features = frozenset(names)
        self.kind = names[0].removeprefix("class:")


@mypyc_attr(acyclic=True)
class WordForm:
    """A word as a form of a known lemma."""

    def __init__(self, tag: str, lemma: str, count: int, traits: Traits) -> None:
        self.tag = tag
        self.lemma = lemma
        self.count = count
        self.traits = traits


class EnglishDictionary(Dictionary):
    """Looks words up, and guesses those that it lacks."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._traits: dict[str, Traits] = {}
        self._records: dict[str, str] = {}

    def analyse(self, word: str, tag: str) -> tuple[str, frozenset[str]]:
        lower = word.lower()
        part = PARTS.get(tag, "")
        if not part:
            return lower, _NOTHING
        if part == "p":
            name = self._name(lower, tag)
            return word, GUESSED if name is None else name.traits.features
        reading = self._read(lower, self._fields(lower), tag)
        if reading is not None:
            return reading.lemma, reading.traits.features
        start = tail_start(lower)
        if start:
            reading = self._read(lower[start:], self._fields(lower[start:]), tag)
            if reading is not None:
                guessed = guess_features("", tag)
                return lower[:start] + reading.lemma, reading.traits.features | guessed
        lemma = guess_lemma(lower, ENDINGS[tag]) if tag in ENDINGS else lower
        return lemma, guess_features(lemma, tag)

    def known_tags(self, word: str) -> list[str]:
        tags = [reading.tag for reading in self._readings(word)]
        return tags + [_SAME_FORM[tag] for tag in tags if tag in _SAME_FORM]

    def guessed_tags(self, word: str) -> tuple[str, ...]:
        return guess_tags(word)

    def signature(self, word: str) -> tuple[str, ...]:
        readings = self._readings(word)
        mark = ""
        if not readings:
            start = tail_start(word.lower())
            if start:
                readings = self._readings(word[start:])
                mark = "~"
        if not readings:
            return ("?", "?", "?")
        best = readings[0]
        total = 0
        for reading in readings:
            total += reading.count
            if reading.count > best.count:
                best = reading
        if len(readings) == 1 or best.count * 10 >= (total + 1) * 9:
            strength = "3"
        else:
            strength = "2" if best.count * 3 >= (total + 1) * 2 else "1" if total else "0"
        tags = best.tag if len(readings) == 1 else "|".join(sorted([reading.tag for reading in readings]))
        name = self._name(word.lower(), "NNP") if "NNP" in tags else None
        kind = best.traits.kind if name is None else "name:" + name.traits.kind
        return (mark + tags, mark + best.tag + strength, kind)

    def _fields(self, lower: str) -> list[str]:
        record = self._records.get(lower)
        if record is None:
            if len(self._records) >= _RECENT_RECORDS:
                self._records.clear()
            record = self._records[lower] = "" if lower.startswith("#") else self._table.get(lower)
        return record.split()

    def _readings(self, word: str) -> list[WordForm]:
        """All that the table can make of a word, with one tag for two that share a form."""
        lower = word.lower()
        fields = self._fields(lower)
        readings = []
        irregular = False
        for field in fields:
            part = field[0]
            if part not in _BASE_TAGS:
                irregular = True
            elif part != "p" or lower != word:
                readings.append(self._reading(_BASE_TAGS[part], lower, field))
        for tag, ending in _INFLECTIONS:
            if irregular or lower.endswith(ending):
                reading = self._inflected(lower, fields, tag)
                if reading is not None:
                    readings.append(reading)
        return readings

    def _read(self, lower: str, fields: list[str], tag: str) -> WordForm | None:
        """The word under a given tag. A form that does not fit the tag still has its lemma's features."""
        own = self._base(lower, fields, PARTS[tag], tag)
        if own is not None and tag not in ENDINGS:
            return own
        inflected = self._inflected(lower, fields, tag) if tag in ENDINGS else None
        if inflected is None:
            for field in fields:
                if own is None and field[0] == PARTS[tag].upper():
                    own = self._base(field[1:], self._fields(field[1:]), PARTS[tag], tag)
            return own
        # "Species" is not the plural of "specie".
        if own is not None and tag == "NNS" and own.count > 4 * inflected.count + 4:
            return own
        return inflected

    def _name(self, lower: str, tag: str) -> WordForm | None:
        fields = self._fields(lower)
        name = self._base(lower, fields, "p", tag)
        common = self._read(lower, fields, "NN" if tag == "NNP" else "NNS")
        if common is not None and (
            name is None or (common.count >= 10 and common.traits.kind in _NAME_KINDS)
        ):
            return common
        if name is None and tag == "NNPS":
            return self._base(lower[:-1], self._fields(lower[:-1]), "p", tag)
        return name

    def _inflected(self, lower: str, fields: list[str], tag: str) -> WordForm | None:
        part = PARTS[tag]
        ending = ENDINGS[tag]
        irregular = part.upper()
        for field in fields:
            if field[0] == irregular and _irregular_ending(lower, part) == ending:
                return self._base(field[1:], self._fields(field[1:]), part, tag)
        # "Feed" and "seed" are not past forms of "fee" and "see".
        if lower.endswith("eed") and self._base(lower, fields, "v", tag) is not None:
            return None
        for stem in stems(lower, ending):
            reading = self._base(stem, self._fields(stem), part, tag)
            if reading is not None:
                return reading
        return None

    def _base(self, lemma: str, fields: list[str], part: str, tag: str) -> WordForm | None:
        for field in fields:
            if field[0] == part:
                return self._reading(tag, lemma, field)
        return None

    def _reading(self, tag: str, lemma: str, field: str) -> WordForm:
        colon = field.find(":")
        key = field[colon + 1 :]
        traits = self._traits.get(key)
        if traits is None:
            traits = self._traits[key] = Traits(self._table.get("#" + key))
        return WordForm(tag, lemma, int(field[1:colon]) if colon > 1 else 0, traits)


def _irregular_ending(form: str, part: str) -> str:
    """The regular ending that an irregular form stands in for."""
    if part == "n":
        return "s"
    if part != "v":
        return "est" if form.endswith("st") else "er"
    if form.endswith("ing"):
        return "ing"
    return "s" if form.endswith("s") and form != "was" else "ed"
