"""Marks inside prose that are no part of its grammar: footnote marks, emphasis, mail quotes, headings.

A backend is given the text without them, and with words that were broken over a line made whole.
Its sentences then get the marks back as tokens, and keep the plain ones for the parser.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable
from typing import Final, NamedTuple

from rhframe.text.excerpt import Excerpt
from rhframe.text.segment import CLOSING, OPENING, OTHER_MARK, Segment
from rhframe.trees.results import Token

_RAISED: Final = "⁰¹²³⁴-⁹"
_ANY: Final = re.compile(rf"[*_\[>#~†‡{_RAISED}]")
_NOTE: Final = (
    r"\[(?:\d{1,3}(?:\s?[,–-]\s?\d{1,3}){0,9}|\^[\w-]{1,20}|[a-z*†‡]"
    r"|(?i:note|nb|fn?)\s?\d{1,3}|[a-z]{1,15}[ ]needed)\]"
)
_STOPS: Final = r""".!?,;:"'”’)"""
# This one is slow to compile, and most runs never need it.
_FOOTNOTE: Final = rf"""(?x)
      (?<=[\w{_STOPS}*%]) (?:{_NOTE})++ (?!\w)
    | (?:(?<=[.!?][ ])|(?<=[.!?]["”][ ])) (?<!al\.[ ])(?<![eE]\.g\.[ ])(?<![cC]f\.[ ])(?<![Rr]ef\.[ ])
      (?:{_NOTE})++ (?=\s*+(?:["“]?[A-Z]|\Z))
    # A power follows a number or a short unit: 10³, km².
    | (?:(?<=[^\W\d{_RAISED}]{{3}})|(?<=[.!?,;:"'”’])|(?<=[a-z]{{2}}\))
       |(?<=\b[12]\d{{3}})|(?<=\b(?:it|us|me|so|up|on|is)))
      [{_RAISED}]++ (?:[,˒⁻–][{_RAISED}]++)*+ (?![\w⁄])
    | (?<=[\w{_STOPS}]) [†‡]++ (?!\w)
"""
_DELIMITER: Final = re.compile(r"\*++|_++|~~++")
_LINE: Final = re.compile(r"(?<![^\r\n])[ \t]*+(?P<quotes>(?:>[ \t]*+)*+)(?P<rest>[^\r\n]*+)")
_HEADING: Final = re.compile(r"(#{1,6}[ \t]++)(?=\S)")
_BROKEN: Final = re.compile(r"([-‐\xad])(?<=[^\W\d_].)[ \t]*+(?:\r?\n|\r)[ \t>]*+(?=[^\W\d_])")
_TOKEN: Final = re.compile(r"[\[\],]|[^\s\[\],]+")
_LETTERS: Final = re.compile(r"[^\W\d_]*")
# "pre- and post-war"
_SUSPENDED: Final = ("and", "or", "to", "nor", "but", "as")
_WORD_PART: Final = 0


class Mark(NamedTuple):
    """A stretch of the text, and what the backend gets in its place."""

    start: int
    end: int
    # OPENING, CLOSING or OTHER_MARK. A line break inside a word is none of them.
    kind: int
    # Whether it goes with the sentence that follows it.
    leads: bool = False
    instead: str = ""


class Marked:
    """A text that has marks, and its plain form."""

    def __init__(self, text: str, marks: list[Mark]) -> None:
        self._text = text
        self._marks: list[Mark] = []
        self._excerpt = Excerpt()
        done = 0
        for mark in sorted(marks):
            if mark.start >= done:
                self._excerpt.add(text[done : mark.start], done, mark.start)
                self._excerpt.add(mark.instead, mark.start, mark.end)
                self._marks.append(mark)
                done = mark.end
        self._excerpt.add(text[done:], done, len(text))
        self.plain = self._excerpt.text()

    def restored(self, segments: list[Segment]) -> list[Segment]:
        """The sentences of the text, from those of its plain form."""
        places = [[self._excerpt.span(token.start, token.end) for token in one.tokens] for one in segments]
        starts = [spans[0][0] for spans in places]
        shares: list[list[Mark]] = [[] for _ in segments]
        number = 0
        for mark in self._marks:
            number = max(number, bisect_left(starts, mark.start) - 1)
            if mark.leads and mark.start >= places[number][-1][1] and number + 1 < len(segments):
                number += 1
            shares[number].append(mark)
        return [self._restored(*each) for each in zip(segments, places, shares, strict=True)]

    def _restored(self, plain: Segment, places: list[tuple[int, int]], marks: list[Mark]) -> Segment:
        # Each token as its span, and the plain token that it is or is a part of, or else its kind of mark.
        found: list[tuple[int, int, int]] = []
        gaps = [mark for mark in marks if mark.end > mark.start]
        for mark in gaps:
            for run in _TOKEN.finditer(self._text[mark.start : mark.end]):
                found.append((mark.start + run.start(), mark.start + run.end(), mark.kind or OTHER_MARK))
        hyphens = {
            mark.start for mark in gaps if mark.kind == _WORD_PART and self._text[mark.start] in "-‐\xad"
        }
        found = [each for each in found if each[0] not in hyphens]
        ahead = 0
        for number, (start, end) in enumerate(places):
            while ahead < len(gaps) and gaps[ahead].start < end + (end in hyphens):
                gap, ahead = gaps[ahead], ahead + 1
                if gap.start > start:
                    found.append((start, gap.start + (gap.start in hyphens), number))
                start = max(start, gap.end)
            if start < end:
                found.append((start, end, number))
        found.sort()
        tokens = [Token(self._text[start:end], start, end) for start, end, _ in found]
        segment = Segment(self._text[found[0][0] : found[-1][1]], found[0][0], found[-1][1], tokens)
        segment.plain, segment.owners = plain, [owner for _, _, owner in found]
        if len(tokens) == len(plain.tokens):  # the marks lay in other sentences
            for token, given in zip(tokens, plain.tokens, strict=True):
                token.tag, token.lemma = given.tag, given.lemma
            segment.entities, segment.chunks, segment.warnings = plain.entities, plain.chunks, plain.warnings
            segment.plain, segment.owners = None, []
        return segment


def marked(text: str, is_word: Callable[[str], bool] | None, *, lines: bool) -> Marked | None:
    """The text's marks, if it has any and more than those. `is_word` tells if a hyphen only broke a line."""
    if not (_ANY.search(text) or (not text.isprintable() and _BROKEN.search(text))):
        return None
    marks = [Mark(*found.span(), OTHER_MARK) for found in re.finditer(_FOOTNOTE, text)]
    marks += _emphasis(text) + _broken_words(text, is_word)
    if ">" in text or "#" in text:
        marks += _line_marks(text, "" if lines else "\n\n")
    result = Marked(text, marks) if marks else None
    return result if result and any(character.isalnum() for character in result.plain) else None


def _emphasis(text: str) -> list[Mark]:
    """Stars need no partner, since emphasis may run on into the next passage. Underscores and tildes do."""
    marks: list[Mark] = []
    opened: dict[str, Mark] = {}
    for found in _DELIMITER.finditer(text):
        start, end = found.span()
        before, after = (
            text[max(0, start - 9) : start].rstrip("*_~")[-1:],
            text[end : end + 9].lstrip("*_~")[:1],
        )
        opens = bool(after.strip()) and not before.isalnum() and (after.isalnum() or after in "\"'“‘([$£€")
        closes = bool(before.strip()) and not after.isalnum() and before not in "([{=/\\"
        if end - start > 3 or before in ("/", "\\", "=") or not (opens or closes):
            continue
        sign = found[0][0]
        if closes and (sign in opened or not opens):
            if sign == "*" or sign in opened:
                marks += [opened.pop(sign)] if sign in opened and sign != "*" else []
                marks.append(Mark(start, end, CLOSING))
                opened.pop(sign, None)
        else:
            opened[sign] = Mark(start, end, OPENING, leads=True)
            marks += [opened[sign]] if sign == "*" else []
    return marks


def _broken_words(text: str, is_word: Callable[[str], bool] | None) -> list[Mark]:
    marks = []
    for found in _BROKEN.finditer(text):
        start, end = found.span()
        left, right = _letters(text[max(0, start - 40) : start][::-1])[::-1], _letters(text[end : end + 40])
        if found[1] != "\xad" and right in _SUSPENDED and not (is_word and is_word(left + right)):
            continue
        whole = found[1] == "\xad" or (
            is_word is not None
            and (right.islower() or left.isupper())
            and (is_word(left + right) or not (is_word(left) or is_word(right)))
        )
        marks.append(Mark(start if whole else start + 1, end, _WORD_PART))
    return marks


def _line_marks(text: str, blank_line: str) -> list[Mark]:
    """Quotes and headings. A sentence ends with a heading, and where the depth of quoting changes."""
    marks: list[Mark] = []
    lines = [line for line in _LINE.finditer(text) if line[0]]
    several = sum(bool(line["quotes"]) for line in lines) > 1
    depth_before = 0
    for line in lines:
        start, rest = line.start("quotes"), line["rest"]
        # Alone and before a number, it means "more than".
        depth = line["quotes"].count(">") if several or rest[:1].isalpha() or rest[:1] in "\"'“‘*_#(" else 0
        heading = _HEADING.match(rest) if depth or not line["quotes"] else None
        # A long quoted line that was wrapped again goes on with no mark.
        apart = heading or depth > depth_before or (depth < depth_before and not rest[:1].islower())
        end = line.start("rest") + (heading.end() if heading else 0) if depth or heading else start
        if end > start or apart:
            marks.append(Mark(start, end, OTHER_MARK, leads=True, instead=blank_line if apart else ""))
        if heading:
            title = rest.rstrip().rstrip("#")
            closed = title[-1:].isspace() and len(title) > heading.end()
            marks.append(
                Mark(
                    line.start("rest") + len(title) if closed else line.end(),
                    line.end(),
                    OTHER_MARK,
                    instead=blank_line,
                )
            )
        depth_before = depth if apart else max(depth, depth_before)
    return marks


def _letters(text: str) -> str:
    found = _LETTERS.match(text)
    return found[0] if found else ""
