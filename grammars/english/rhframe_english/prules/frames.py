"""What the P-rules see of an English word."""

from __future__ import annotations

from typing import Final

from rhframe.base.bits import stable_hash
from rhframe.prules.senses import Frame
from rhframe.shallow.lattice import Entry
from rhframe_english.shallow.labels import standard_tag
from rhframe_english.valence import demands

# The parts of speech that rules match, each with its tags. Those with no tags are told by the lexicon.
PARTS: Final = {
    "nil": "",
    "other": "FW LS SYM AFX UH",
    "noun": "NN NNS $ #",
    "name": "NNP NNPS",
    "pronoun": "PRP EX",
    "number": "CD",
    "determiner": "DT PDT PRP$",
    "possessive": "POS",
    "adjective": "JJ JJR JJS",
    "adverb": "RB RBR RBS",
    "particle": "RP",
    "preposition": "IN",
    "subordinator": "",
    "to": "TO",
    "conjunction": "CC",
    "wh": "WDT WP WP$ WRB",
    "finite": "VBD VBP VBZ",
    "base": "VB",
    "participle": "VBG VBN",
    "be": "",
    "auxiliary": "MD",
    "comma": ",",
    "stop": ".",
    "dash": ":",
    "hyphen": "HYPH",
    "opening": "`` -LRB-",
    "closing": "'' -RRB-",
}
_NUMBERS: Final = {part: number for number, part in enumerate(PARTS)}
_BY_TAG: Final = {tag: part for part, tags in PARTS.items() for tag in tags.split()}
_MARKERS: Final = ("preposition", "subordinator", "to")
_FORM: Final = frozenset(
    {"sg", "pl", "nominative", "accusative", "reflexive", "negative", "definite", "quantifier", "guessed"}
    | {"degree", "focus", "temporal"}
)
_VALENCE: Final = frozenset(
    {"takes:obj2", "takes:pred", "takes:that", "takes:to", "takes:obj-to"}
    | {"mostly-transitive", "mostly-intransitive"}
)
_EXPECTED_BY: Final = {
    **dict.fromkeys(("noun", "name", "pronoun"), "takes:obj"),
    "adjective": "takes:pred",
    "to": "takes:to",
}


def _part(entry: Entry) -> str:
    features = entry.features
    if "be" in features:
        return "be"
    if "have" in features or "do" in features:
        return "auxiliary"
    part = _BY_TAG.get(standard_tag(entry.tag), "other")
    return "subordinator" if part == "preposition" and "subordinator" in features else part


def make_frame(entry: Entry) -> Frame:
    part, features = _part(entry), entry.features
    frame = Frame(entry, _NUMBERS[part])
    frame.form = stable_hash(" ".join([entry.tag, *sorted(features & _FORM)]))
    frame.valence = stable_hash(" ".join([part, *sorted(features & _VALENCE)]))
    frame.kind = stable_hash(min([name for name in features if name.startswith("class:")] or [part]))
    frame.marks = part in _MARKERS
    expected_by, frame.preferred_by = demands(entry)
    frame.expected_by = _EXPECTED_BY.get(part, expected_by)
    return frame
