"""The complements that WordNet and VerbNet list for each verb."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from rhframe.errors import InputError
from rhframe_english.lexicon.build.wordnet import WordNet, share

_PARTICLES = "along apart around aside away back down forward off out over together up"
# What VerbNet lists for a verb without naming a sense counts as this share of its use.
_UNSPECIFIED = 0.2

# WordNet's sentence frames, by number.
_WORDNET = {
    "takes:none": (1, 2, 3, 4, 12, 13, 22, 23, 27),
    "takes:obj": (5, 8, 9, 10, 11, 14, 15, 16, 17, 18, 19, 20, 21, 24, 25, 30, 31),
    "takes:obj2": (14,),
    "takes:pred": (6, 7),
    "takes:obj-pred": (5,),
    "takes:that": (26, 34),
    "takes:wh": (29,),
    "takes:to": (28,),
    "takes:obj-to": (24,),
    "takes:obj-base": (25,),
    "takes:ing": (33,),
    "prep:to": (12, 15, 27),
    "prep:from": (16,),
    "prep:with": (17, 31),
    "prep:of": (18,),
    "prep:on": (13, 19),
    "prep:into": (30,),
}
# VerbNet's frames, by what follows the verb in their primary description.
_VERBNET = {
    "takes:none": r"(PP|ADV|together|$)",
    "takes:obj": r"NP",
    "takes:obj2": r"NP NP\b",
    "takes:pred": r"ADJ",
    "takes:that": r"(PP )?(that )?S$",
    "takes:obj-that": r"NP that S$",
    "takes:wh": r"(NP |PP )?(wh|how)",
    "takes:quote": r"(NP |PP )?S-Quote",
    "takes:to": r"S_INF",
    "takes:obj-to": r"NP (S_INF|to be)",
    "takes:ing": r"S_ING",
}


def listed_frames(wordnet: WordNet, verbnet: Path) -> dict[str, dict[str, float]]:
    """For each verb, its listed features, each with the share of the verb's use that it is listed for."""
    by_sense: dict[str, set[str]] = defaultdict(set)
    listed: dict[str, dict[str, float]] = defaultdict(dict)
    files = sorted(verbnet.glob("*.xml"))
    if not files:
        raise InputError(f"{verbnet}: there are no .xml files. Name the folder of VerbNet's classes.")
    for file in files:
        for member, features in _members(ElementTree.parse(file).getroot(), set()):
            listed[member.get("name", "")].update(dict.fromkeys(features, _UNSPECIFIED))
            for key in member.get("wn", "").split():
                by_sense[key.lstrip("?")] |= features
    for (lemma, part), senses in wordnet.senses.items():
        for sense in senses if part == "v" else ():
            frames = sense.frames()
            by_sense[sense.key].update(name for name, numbers in _WORDNET.items() if frames & set(numbers))
        for name in set().union(*(by_sense[sense.key] for sense in senses)) if part == "v" else ():
            listed[lemma][name] = share(senses, lambda sense: name in by_sense[sense.key])  # noqa: B023
    for verb, *rest in wordnet.collocations("v"):
        if len(rest) == 1 and rest[0] in _PARTICLES.split():
            listed[verb][f"prt:{rest[0]}"] = 1.0
    return listed


def _members(
    node: ElementTree.Element, inherited: set[str]
) -> Iterator[tuple[ElementTree.Element, set[str]]]:
    features = inherited.union(*map(_features, node.iterfind("FRAMES/FRAME")))
    for member in node.iterfind("MEMBERS/MEMBER"):
        yield member, features
    for subclass in node.iterfind("SUBCLASSES/VNSUBCLASS"):
        yield from _members(subclass, features)


def _features(frame: ElementTree.Element) -> set[str]:
    description = "".join(node.get("primary", "") for node in frame.iterfind("DESCRIPTION"))
    plain = " ".join(re.sub(r"\.\S+|-[Dd]ative", "", description).split())
    if not plain.startswith("NP V") or "Middle" in plain:
        return set()
    features = {name for name, pattern in _VERBNET.items() if re.match(pattern, plain[5:])}
    if "takes:obj2" in features and frame.find("SYNTAX/NP[@value='Beneficiary']") is not None:
        features ^= {"takes:obj2", "benefactive"}
    for node in frame.iterfind("SYNTAX/PREP"):
        words = re.split(r"[\s|?]+", node.get("value", ""))
        features.update(f"prep:{word}" for word in words if word.isalpha())
    return features
