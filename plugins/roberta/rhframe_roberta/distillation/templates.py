"""Plain sentences in constructions that text seldom has, put together from phrases of the labelled text."""

from __future__ import annotations

import itertools
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from random import Random

from rhframe_english.adaptation.alterations import as_chat, without
from rhframe_english.adaptation.labels import COLUMNS
from rhframe_english.lexicon import load as load_lexicon
from rhframe_english.shallow.labels import TAGS

from rhframe.shallow.costs import Labelled

_NOUN_PHRASE = r"(the/DT|an?/DT|[a-z]+/PRP\$) (~/JJ )?(~/NN )?~/NNS? "
_END = r"(?=\S+/(\.|,|CC) )"
_COMPLEMENTS = rf"(~/RP )?({_NOUN_PHRASE}|~/NNS )?(~/(IN|TO) {_NOUN_PHRASE})?(?<=[NSP] ){_END}"
_BE = r"(?<=/VB[ZDP] )"
# Each slot's phrases, as a pattern over word/TAG. ~ is a word in lower case.
_SLOTS = {
    "thing": rf"(?<=/VB )the/DT (~/JJ )?~/NN {_END}",
    "things": rf"(?<=/VB )the/DT (~/JJ )?~/NNS {_END}",
    "owned": r"(?<=/PRP\$ )~/NNS? (?=~/VBD)",
    "do": rf"~/VB {_COMPLEMENTS}",
    "did": rf"~/VBD {_COMPLEMENTS}",
    "does": rf"~/VBZ {_COMPLEMENTS}",
    "doing": rf"~/VBG ({_COMPLEMENTS}|(~/RB )?~/(RB|JJ) (~/IN ~/NNS? )?{_END})",
    "done": rf"(?<=ha[sd]/VB[ZD] )~/VBN {_COMPLEMENTS}",
    "take": r"~/VB (?=the/DT)",
    "took": r"~/VBD (?=the/DT)",
    "taken": rf"{_BE}~/VBN (~/IN )?{_END}",
    "is": rf"{_BE}(~/RB )?~/(JJ|VBN) (~/IN (~/NNS? |{_NOUN_PHRASE}))?{_END}",
    "where": rf"{_BE}~/IN ({_NOUN_PHRASE}|~/PRP ){_END}",
    "when": rf"(After|Before|During|In|At|On|Since|Despite|Without)/IN {_NOUN_PHRASE}(?=,/,)",
}
_CHOICES = {
    "may": "can could may might must shall should will would",
    "why": "why when where how",
    "he": "he she",
    "they": "I we you they",
    "we": "we you they",
    "his": "his her their",
    "if": "if when after because although before while",
    "named": "called|called|used for|known as|caused by|made of|considered|good for",
}
_TEMPLATES = """\
{may} {who} {do} ?
{may} {people} {do} ?
{may} {name} {do} ?
did {who} {do} ?
does n't {person} {do} ?
has {person} {done} ?
is {thing} {is} ?
are {things} {where} ?
is {doing} {is} ?
{why} did {who} {do} ?
{why} was {thing} {taken} ?
what {may} {who} {take} ?
which {owned} did {who} {take} ?
who {did} ?
what is {doing} {named} ?
what is {thing} {named} ?
{people} {did} , did n't they ?
{do} .
please {do} and {do} .
do n't {do} {if} {who} {did} .
let {who} {do} .
{when} , {people} {did} .
{when} , {who} {did} .
{if} {who} {did} , {who} {did} .
{who} {did} , {his} {owned} {is} .
{who} {did} , {his} {owned} {where} .
{his} {owned} {is} , {who} {did} .
with {thing} {is} , {who} {did} .
{who} {did} with {his} {owned} {is} .
{thing} that {who} {took} was {is} .
{thing} {who} {took} is {where} .
{thing} that {who} {took} that {did} is {is} .
{who} {took} {thing} {who} {took} which was {is} .
the {people} who {did} who {did} were {is} .
{who} {took} {shared} .
{shared} are {is} .
{doing} is {is} .
{who} {did} by {doing} .
{who} {took} and {took} {thing} .
{person} {does} and {does} .
{people} {do} .
{who} found {thing} {is} .
it was {person} who {did} .
it is hard for {people} to {do} .
what {who} {took} was {thing} .
there are {people} {doing} .
{we} are n't {where} .
{he} is n't {where} .
{thing} was n't {is} .
{we} 're {is} .
{they} 'll {do} .
{they} 've {done} .
it 's {done} .
{he} 's {doing} .
""".splitlines()
AUXILIARIES = re.compile(r"(is|was|were|be|been|has|had|have|do|does|did|said|says)/")


def tagged(sentence: Labelled) -> list[tuple[str, str]]:
    """Each word with the teacher's best tag."""
    best = sentence.costs[:, COLUMNS["tag"]].argmin(axis=1)
    return [(word, TAGS[tag]) for word, tag in zip(sentence.words, best, strict=True)]


def tagged_line(pairs: Iterable[tuple[str, str]]) -> str:
    """What the patterns are matched against: each word/TAG has a space on both sides."""
    return "".join(f" {word}/{tag}" for word, tag in pairs) + " "


def _phrases(labelled: Iterable[Labelled]) -> dict[str, list[str]]:
    """What may fill each slot."""
    lexicon = load_lexicon([])
    patterns = {slot: re.compile("(?<= )" + text.replace("~", "[a-z]+")) for slot, text in _SLOTS.items()}
    found: dict[str, set[str]] = defaultdict(set)
    modifiers: dict[tuple[str, str], set[str]] = defaultdict(set)
    for pairs in map(tagged, labelled):
        line = tagged_line(pairs)
        for slot, pattern in patterns.items():
            matches = (match[0] for match in pattern.finditer(line) if not AUXILIARIES.match(match[0]))
            found[slot].update(re.sub(r"/\S+", "", match).strip().lower() for match in matches)
        for (before, kind), (word, tag) in itertools.pairwise(pairs):
            features = lexicon.entry(word, tag).features
            if tag == "NNP" and "given-name" in features:
                found["name"].add(word)
            elif tag in ("NN", "NNS") and word.islower() and "person" in features:
                found["people" if tag == "NNS" else "person"].add(word if tag == "NNS" else f"the {word}")
            if tag == "NNS" and kind in ("NN", "JJ") and (before + word).islower():
                modifiers[word, kind].add(before)
    for (head, _), each in modifiers.items():
        ordered = sorted(each)[:9]
        found["shared"].update(
            f"{a} and {b} {head}" for a, b in zip(ordered[::2], ordered[1::2], strict=False)
        )
    choices = {slot: text.split("|" if "|" in text else " ") for slot, text in _CHOICES.items()}
    return {slot: sorted(each) for slot, each in found.items() if each} | choices


def generated(labelled: Iterable[Labelled], count: int) -> Iterator[list[str]]:
    """So many sentences, less those for whose slots the text has no phrase."""
    phrases, random = _phrases(labelled), Random(0)

    def filled(match: re.Match[str]) -> str:
        slot = random.choice(["he", "they", "name", "person", "people"]) if match[1] == "who" else match[1]
        return random.choice(phrases.get(slot, [match[0]]))

    for template in random.choices(_TEMPLATES, k=count):
        text = re.sub(r"\{(\w+)\}", filled, template)
        if "{" not in text:
            yield (text[0].upper() + text[1:]).split()


def untidied(sentences: Iterable[Labelled]) -> Iterator[Labelled]:
    """Each sentence, and some again as people type them."""
    random = Random(0)
    for sentence in sentences:
        yield sentence
        if "," in sentence.words[:6]:
            yield without(sentence, [word == "," for word in sentence.words])
        elif random.random() < (0.7 if "'" in "".join(sentence.words) else 0.1):
            yield as_chat(sentence, random)
