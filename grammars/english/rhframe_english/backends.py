"""For backends that wrap another library: what to show the library, and how to take its answers safely."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from rhframe.base import limits
from rhframe.base.errors import SetupError
from rhframe.packs.manifest import read_manifest
from rhframe.packs.pack import Pack
from rhframe.text.abbreviations import NUMBER, PLAIN, PREFIX, Abbreviations
from rhframe.text.segment import Segment
from rhframe.trees.results import Token
from rhframe_english.shallow.labels import BRACKETS, SKIPPED, standard_tag
from rhframe_english.shallow.scorers import ENCODER_HEADS
from rhframe_english.text.backend import BuiltinBackend
from rhframe_english.text.normal import INVISIBLE, PLAIN_CHARACTERS, normal_form

__all__ = [
    "ENCODER_HEADS",
    "BuiltinBackend",
    "conventions",
    "entity_classes",
    "give_tags",
    "library_text",
    "library_words",
    "needing",
    "segments_from",
    "worth_annotating",
]

Offsets = tuple[int, int]

# From the OntoNotes and CoNLL entity types to the lexicon's classes.
_CLASSES = {
    **dict.fromkeys(("PERSON", "PER"), "person"),
    **dict.fromkeys(("GPE", "LOC"), "place"),
    **dict.fromkeys(("DATE", "TIME"), "time"),
    **dict.fromkeys(("PERCENT", "QUANTITY"), "measure"),
    **{"ORG": "organisation", "FAC": "landmark", "MONEY": "money", "EVENT": "event"},
}
_RUN = re.compile(r"\S+")
_BLANKED = re.compile(rf"\s|(?<!\S)\S{{{limits.TOKEN_CHARACTERS + 1},}}")
_SURROGATE = re.compile("[\ud800-\udfff]")
_HIDDEN = re.compile(INVISIBLE)
# What follows an abbreviation such as "Fig.": 4, S2, (3) or IV.
_NUMERAL = re.compile(r"[(#]? ?[A-Z]?\d|[IVX]{2,}\b")
_MARKS = frozenset({".", ",", ";", ":", "?", "!", "--", "...", '"', "(", ")", "[", "]", "{", "}"})


@contextmanager
def needing(library: str) -> Iterator[None]:
    """Turns a failed import of a backend's library into the command that installs it."""
    try:
        yield
    except ImportError as error:
        raise SetupError(
            f"This chunker needs the {library} library, which cannot be imported ({error}). "
            f"Run: python -m pip install {library}"
        ) from error


def conventions(packs: Sequence[Pack], known: Sequence[str]) -> str:
    """The treebank conventions that the strongest pack to name any asks for, or else the first known ones."""
    for pack in reversed(packs):
        name = read_manifest(pack).conventions
        if name in known:
            return name
        if name:
            raise SetupError(
                f"Pack '{pack.name}' asks for the conventions '{name}', which this chunker does not know. "
                f"In its pack.toml, choose from: {', '.join(known)}."
            )
    return known[0]


def library_text(text: str) -> str:
    """The text on one line and in plain typography, with every offset unchanged.

    A run of characters that is too long to be a word is blanked, since some tokenisers take quadratic time.
    """
    text = _BLANKED.sub(lambda blank: " " * len(blank[0]), text)
    return _SURROGATE.sub("\ufffd", text).translate(PLAIN_CHARACTERS)


def library_words(segment: Segment) -> list[str]:
    """The tokens in plain typography."""
    words = (_SURROGATE.sub("\ufffd", normal_form(token.text)) for token in segment.tokens)
    return [word if word.isalnum() else "_".join(word.split()) or "_" for word in words]


def worth_annotating(segments: Iterable[Segment]) -> list[Segment]:
    """A sentence beyond the limit is left to the built-in tagger, whose memory does not grow with it."""
    return [segment for segment in segments if 0 < len(segment.tokens) <= limits.SENTENCE_TOKENS]


def segments_from(
    text: str, sentences: Iterable[Iterable[Offsets]], abbreviations: Abbreviations, *, lines: bool
) -> list[Segment]:
    """Segments from the offsets of each sentence's tokens.

    Whatever the library did, every visible character is then in exactly one token and no token holds white
    space. The packs' abbreviations keep their stops, and no sentence ends at one such as "Dr.", at one
    such as "Fig." before a number, or at any other before a number or a word in lower case.
    """
    groups: list[list[Token]] = []
    for group in _covering(text, sentences):
        joins = groups and (lines or _goes_on(groups[-1], group, abbreviations))
        if joins:
            groups[-1] += group
        elif group:
            groups.append(group)
    return [
        Segment(
            text[group[0].start : group[-1].end],
            group[0].start,
            group[-1].end,
            _stopped(group, abbreviations),
        )
        for group in groups
    ]


def _covering(text: str, sentences: Iterable[Iterable[Offsets]]) -> list[list[Token]]:
    groups: list[list[Token]] = [[]]
    done = 0
    for sentence in sentences:
        groups.append([])
        for offsets in sentence:
            for cut in offsets:
                groups[-1] += _visible(text, done, cut)
                done = max(done, cut)
    groups[-1] += _visible(text, done, len(text))
    return groups


def _visible(text: str, start: int, end: int) -> list[Token]:
    runs = _RUN.finditer(text, start, end)
    return [Token(run[0], run.start(), run.end()) for run in runs if _HIDDEN.sub("", run[0])]


def _goes_on(tokens: list[Token], following: list[Token], abbreviations: Abbreviations) -> bool:
    last = "".join(token.text for token in tokens[-2 if tokens[-1].text == "." else -1 :])
    kind = abbreviations.kind(last)
    first = following[0].text[0] if following else ""
    if kind == PLAIN:
        return first.isdigit() or first.islower() or first in (",", ";", ":")
    if kind == NUMBER:
        return _starts_with_numeral(following)
    return kind == PREFIX


def _starts_with_numeral(tokens: list[Token]) -> bool:
    return _NUMERAL.match(" ".join(token.text for token in tokens[:2])) is not None


def _stopped(tokens: list[Token], abbreviations: Abbreviations) -> list[Token]:
    """Gives an abbreviation its stop back, unless that stop ends the sentence."""
    last = max((at for at, token in enumerate(tokens) if any(map(str.isalnum, token.text))), default=0)
    kept = tokens[:1]
    for at, token in enumerate(tokens[1:], 1):
        word = kept[-1]
        touches = token.text == "." and token.start == word.end and at < last
        kind = abbreviations.kind(word.text + ".") if touches else ""
        if kind in (PLAIN, PREFIX) or (kind == NUMBER and _starts_with_numeral(tokens[at + 1 : at + 3])):
            kept[-1] = Token(word.text + ".", word.start, token.end)
        else:
            kept.append(token)
    return kept


def give_tags(segment: Segment, tags: Sequence[str], lemmas: Sequence[str] = ()) -> None:
    """Sets the tags and lemmas that are still open.

    Punctuation stays open, as does a word with a mark's tag or an unknown one: the shallow parser reads
    marks by their shape, and one wrong mark costs the whole sentence.
    """
    for at, (token, tag) in enumerate(zip(segment.tokens, tags, strict=True)):
        tag = standard_tag(tag)
        if not tag or tag in SKIPPED or tag in BRACKETS or normal_form(token.text) in _MARKS:
            continue
        token.tag = token.tag or tag
        # A lemma holds only under the tag that it was found for.
        if lemmas and token.tag == tag:
            token.lemma = token.lemma or lemmas[at]


def entity_classes(entities: Iterable[tuple[str, int, int]]) -> list[tuple[str, int, int]]:
    """The entities whose type has a class in the lexicon, under that class."""
    return [(_CLASSES[kind], start, end) for kind, start, end in entities if kind in _CLASSES]
