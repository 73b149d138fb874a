"""Line breaks that end a sentence with no full stop: blank lines, headings and list items."""

from __future__ import annotations

import re
from typing import Final

from rhframe.trees.results import Token
from rhframe_english.text.cues import LINKS, STARTERS
from rhframe_english.text.normal import normal_form
from rhframe_english.text.vocabulary import Vocabulary

_BREAK: Final = re.compile(r"[\r\n\x85\u2028\u2029](?:(?<=\r)\r*\n)?")
_BULLET: Final = re.compile(r"[•◦▪▫■□●○‣⁃·►▶➢➤→✓✔☐\uf0b7\uf0a7]|[-*+–]\s")
_NUMBER: Final = re.compile(
    r"(?:\d{1,3}(?:\.\d{1,2}){0,3}|[A-Za-z]|[ivx]{2,4}|[IVX]{2,4})[.)]\s|\(\w{1,3}\)\s|\[\d{1,3}\]\s"
)
# Nobody wraps text at a wider margin.
_WIDEST_WRAP: Final = 130
_RULE: Final = re.compile(r"[-=*_~—]{3,}")


class Line:
    """Tokens `first` to `stop`, which stand on one line."""

    def __init__(self, text: str, first: int, stop: int, after_blank: bool) -> None:
        self.text = text
        self.first = first
        self.stop = stop
        self.after_blank = after_blank


class LineBreaks:
    """What a text's line breaks say about its sentences. Each set holds tokens that follow a break."""

    def __init__(self, text: str, tokens: list[Token], vocabulary: Vocabulary) -> None:
        # A sentence starts here, whatever comes before.
        self.forced: set[int] = set()
        # The line before stopped short of the margin, so its writer meant the break.
        self.meant: set[int] = set()
        lines = _lines(text, tokens)
        width = max([len(line.text) for line in lines]) if len(lines) > 1 else 0
        unwrapped = width > _WIDEST_WRAP
        in_list = _is_item(lines[0].text) if lines else False
        opens_sentence = True
        for index in range(1, len(lines)):
            before, line = lines[index - 1], lines[index]
            last = normal_form(tokens[line.first - 1].text)
            word = normal_form(tokens[line.first].text)
            # Wrapping would have put the next word on this line if there had been room.
            short = (len(before.text) + 1 + len(line.text.split(None, 1)[0])) * 4 < width * 3
            linked = last.lower() in LINKS and (last != "A" or before.text.isupper())
            if short or unwrapped:
                self.meant.add(line.first)
            item = _is_item(line.text) and (
                in_list
                or last in (":", ".")
                or line.text[0] > "–"
                or (not linked and (short or (index + 1 < len(lines) and _is_item(lines[index + 1].text))))
                or (not linked and opens_sentence and line.text.startswith(("1.", "1)", "* ")))
            )
            forced = (
                line.after_blank
                or item
                # Where a paragraph is one line, every break was meant.
                or (
                    unwrapped
                    and _may_start(line.text)
                    and (last == ";" or not (linked or last.endswith(".")))
                )
                or _RULE.fullmatch(before.text) is not None
                or _RULE.fullmatch(line.text) is not None
                or (
                    not linked
                    and opens_sentence
                    and _ends_heading(before, line, word, short, width, vocabulary)
                )
            )
            if forced:
                self.forced.add(line.first)
                in_list = item or (line.after_blank and _is_item(line.text))
            opens_sentence = forced or last in (".", "!", "?")


def _lines(text: str, tokens: list[Token]) -> list[Line]:
    lines: list[Line] = []
    first = 0
    after_blank = False
    breaks: list[int] = [] if text.isprintable() else [found.start() for found in _BREAK.finditer(text)]
    for end in [*breaks, len(text)]:
        stop = first
        while stop < len(tokens) and tokens[stop].start < end:
            stop += 1
        if stop > first:
            lines.append(Line(text[tokens[first].start : tokens[stop - 1].end], first, stop, after_blank))
        after_blank = stop == first or text[end : end + 1] == "\u2029"
        first = stop
    return lines


def _may_start(line: str) -> bool:
    return not line.lstrip("\"'“‘([*")[:1].islower() and line[0] not in ",;:)"


def _is_item(line: str) -> bool:
    return _BULLET.match(line) is not None or _NUMBER.match(line) is not None


def _ends_heading(
    before: Line, line: Line, word: str, short: bool, width: int, vocabulary: Vocabulary
) -> bool:
    """Whether a line that began a sentence is all of it, though it has no full stop."""
    if before.text.endswith("."):
        return False
    if word in ('"', "'", "(") and len(line.text) > 1:
        word = line.text[1:].split(None, 1)[0]
    if not word[0].isupper():
        return False
    starter = word.lower() in STARTERS and word != "I"
    if line.text.isupper() and len(line.text) > 3:  # capitals say nothing here
        return short and (starter or len(before.text) * 2 < width)
    words = before.text.split()
    titled = all([not each[0].islower() or each in LINKS for each in words])
    if short:
        evident = starter or titled or len(before.text) * 4 < width or _is_item(before.text)
        return evident or vocabulary.is_common(word)
    # A full line may have been wrapped. Only a word that is seldom capitalised inside a sentence tells.
    return (starter and before.text[-1].isalnum()) or (titled and (len(words) == 1 or before.text.isupper()))
