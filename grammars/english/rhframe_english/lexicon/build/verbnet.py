"""Reads the frames that VerbNet 3.3 lists for each verb."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from rhframe.base.errors import InputError

# A clause for which the lexicon has no feature.
_OTHER_CLAUSE = "takes:other"


@dataclass
class Member:
    """A verb in one class: the WordNet senses that are meant, and the class's frames."""

    senses: list[str]
    frames: set[str]


def read_verbnet(folder: Path) -> dict[str, list[Member]]:
    """The memberships of each verb."""
    files = sorted(folder.glob("*.xml"))
    if not files:
        raise InputError(f"{folder} has no .xml files. Name the folder of VerbNet's classes.")
    verbs: dict[str, list[Member]] = defaultdict(list)
    for file in files:
        try:
            root = ElementTree.parse(file).getroot()
        except (OSError, ElementTree.ParseError) as error:
            raise InputError(f"Cannot read {file}: {error}. Replace it with VerbNet's own.") from error
        for verb, member in _members(root, set()):
            verbs[verb].append(member)
    return verbs


def _members(group: ElementTree.Element, inherited: set[str]) -> Iterator[tuple[str, Member]]:
    frames = inherited.union(*map(_features, group.findall("FRAMES/FRAME/SYNTAX")))
    for member in group.findall("MEMBERS/MEMBER"):
        yield member.get("name", ""), Member(member.get("wn", "").replace("?", "").split(), frames)
    for subclass in group.findall("SUBCLASSES/VNSUBCLASS"):
        yield from _members(subclass, frames)


def _features(syntax: ElementTree.Element) -> set[str]:
    """What one frame has after its verb."""
    items = list(syntax)
    tags = [item.tag for item in items]
    if "VERB" not in tags or tags[: tags.index("VERB")] != ["NP"]:
        return set()
    features: set[str] = set()
    objects: list[str] = []
    previous = ""
    for item in items[tags.index("VERB") + 1 :]:
        if item.tag == "PREP":
            words = item.get("value", "").replace("|", " ").split()
            # A longer list means "any preposition of place", or the like.
            if len(words) <= 2:
                features.update("prep:" + word for word in words if word.isalpha())
        elif item.tag == "ADV" and not objects:
            # The middle, "this bread cuts easily", does not make a verb intransitive.
            return set()
        elif item.tag == "ADJ" and not objects:
            features.add("takes:pred")
        elif item.tag == "NP":
            clause = _clause(item, bool(objects))
            if not clause and previous != "PREP":
                objects.append(item.get("value", ""))
            elif clause and (previous != "PREP" or clause == "takes:quote"):
                features.add(clause)
        previous = item.tag
    if len(objects) > 1:
        if objects[0] == "Beneficiary":
            features.add("benefactive")
        elif objects[0] in ("Recipient", "Goal"):
            features.add("takes:obj2")
    if objects:
        features.add("takes:obj")
    if not any(name.startswith("takes:") for name in features):
        features.add("takes:none")
    return features - {_OTHER_CLAUSE}


def _clause(phrase: ElementTree.Element, after_object: bool) -> str:
    for restriction in phrase.findall("SYNRESTRS/SYNRESTR[@Value='+']"):
        kind = restriction.get("type", "")
        if kind == "that_comp":
            return "takes:obj-that" if after_object else "takes:that"
        if kind.startswith(("wh", "how")):
            return "takes:wh"
        if kind == "np_to_inf" or (after_object and kind in ("oc_to_inf", "to_be")):
            return "takes:obj-to"
        if kind in ("sc_to_inf", "rs_to_inf") and not after_object:
            return "takes:to"
        if kind.endswith("sc_ing") and not after_object:
            return "takes:ing"
        if kind == "oc_bare_inf":
            return "takes:obj-base"
        if kind == "quotation":
            return "takes:quote"
        if kind.endswith(("_ing", "_inf", "to_be")):
            return _OTHER_CLAUSE
    return ""
