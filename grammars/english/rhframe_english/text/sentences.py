"""Finds the sentences in a list of tokens, and settles which full stops belong to abbreviations."""

from __future__ import annotations

import re
from typing import Final

from rhframe.text.abbreviations import NUMBER, PREFIX, Abbreviations
from rhframe.trees.results import Token
from rhframe_english.text.cues import CITING, LABELLED, REPORTING, STARTERS, SUBJECTS, TIMES
from rhframe_english.text.layout import LineBreaks
from rhframe_english.text.normal import normal_form
from rhframe_english.text.vocabulary import Vocabulary

_CLOSERS: Final = frozenset(['"', "'", ")", "]", "}", "*", "**", "_"])
_OPENERS: Final = frozenset(['"', "'", "(", "[", "{", "*", "**", "_"])
_CARRY_ON: Final = frozenset([",", ";", ":", ".", "%", ")", "]", "'s", "&"])
_LIST_NUMBER: Final = re.compile(r"\d{1,3}(?:\.\d{1,2}){0,3}|[ivx]{1,4}|[IVX]{1,4}")
_NO_VOWEL: Final = re.compile(r"[b-df-hj-np-tv-xzB-DF-HJ-NP-TV-XZ][b-df-hj-np-tv-xz]*")
_EMOTICON: Final = re.compile(r"[:;=]-?[()DPp]|[\u2600-\u27bf\U0001f1e6-\U0001faff].*")
# The series of a law report, as in "F. Supp. 2d", or a section sign.
_IN_CITATION: Final = re.compile(r"[§¶].*|[2-9](?:d|nd|rd|th)")
# An abbreviation that no pack lists has at most so many letters.
_SHORT: Final = 7
# How far ahead the bracket that closes an aside is looked for.
_ASIDE: Final = 40


class Splitter:
    """One pass over the tokens of one text."""

    def __init__(
        self, text: str, tokens: list[Token], abbreviations: Abbreviations, vocabulary: Vocabulary
    ) -> None:
        self.tokens = tokens
        self.abbreviations = abbreviations
        self.vocabulary = vocabulary
        self.one_case = text.islower() or text.isupper()

    def sentences(self, layout: LineBreaks) -> list[list[Token]]:
        """The tokens of each sentence."""
        tokens = self.tokens
        sentences: list[list[Token]] = []
        first = index = 0
        # The bracket that was opened inside this sentence and is not yet closed, or -1.
        opened = -1
        while index < len(tokens):
            word = tokens[index].text
            stop = index + 1
            ends = False
            if not word.isalnum():
                word = normal_form(word)
                if word == "(" or word == "[":
                    opened = index if index > first else -1
                elif word == ")" or word == "]":
                    opened = -1
                elif word[-1] in ".!?":
                    stop = self._after_closers(stop, layout)
                    ends = self._ends(first, index, stop, stop in layout.meant)
                    if opened >= 0 and self._closes(index, stop):
                        opened = -1
                    elif opened >= 0 and ends:
                        ends = not self._closes(stop, min(opened + _ASIDE, len(tokens)))
            if ends or stop == len(tokens) or stop in layout.forced:
                sentences.append(self.settled(first, stop))
                first, opened = stop, -1
            index = stop
        return sentences

    def settled(self, first: int, stop: int) -> list[Token]:
        """The tokens of a sentence. Its last full stop is a token, and any other is part of its word."""
        last = stop - 1
        while last > first and self._form(last) in _CLOSERS:
            last -= 1
        result: list[Token] = []
        for index in range(first, stop):
            token = self.tokens[index]
            text = token.text
            if index == last and len(text) > 1 and text.endswith(".") and text[-2].isalpha():
                result.append(Token(text[:-1], token.start, token.end - 1))
                result.append(Token(".", token.end - 1, token.end))
            elif text == "." and first < index < last and self._abbreviates(index):
                word = result.pop()
                result.append(Token(word.text + text, word.start, token.end))
            else:
                result.append(token)
        return result

    def _form(self, index: int) -> str:
        return normal_form(self.tokens[index].text) if 0 <= index < len(self.tokens) else ""

    def _touches(self, index: int) -> bool:
        """Whether no space stands before this token."""
        return 0 < index < len(self.tokens) and self.tokens[index - 1].end == self.tokens[index].start

    def _closes(self, start: int, stop: int) -> bool:
        for index in range(start, stop):
            if self.tokens[index].text in ("(", "[", ")", "]"):
                return self.tokens[index].text in (")", "]")
        return False

    def _after_closers(self, stop: int, layout: LineBreaks) -> int:
        """Past the quotes, brackets and emoji that belong to the sentence before them."""
        while stop < len(self.tokens) and stop not in layout.forced:
            form = self._form(stop)
            if form in _CLOSERS:
                before_word = self._touches(stop + 1) and self._form(stop + 1)[0].isalnum()
                detached = not self._touches(stop)
                if detached and form not in (")", "]") and (before_word or not self._looks_closing(stop)):
                    break
            elif not _EMOTICON.fullmatch(form):
                break
            stop += 1
        return stop

    def _looks_closing(self, index: int) -> bool:
        text = self.tokens[index].text
        return text in ("''", "”", "’") or (text in "\"'" and not self._touches(index + 1))

    def _abbreviates(self, index: int) -> bool:
        """Whether a full stop inside a sentence belongs to the word before it."""
        word = self._form(index - 1)
        following = self._form(index + 1)
        if not self._touches(index) or not word[-1].isalpha():
            return False
        if self.abbreviations.kind(word + ".") == NUMBER and _is_number(following):
            return True
        if _NO_VOWEL.fullmatch(word) and len(word) > 1 and following[0].isalnum():
            return not following[0].isupper() or self._is_unlisted(index)
        return self._is_unlisted(index)

    def _is_unlisted(self, index: int) -> bool:
        """Whether the word before a full stop is an abbreviation that no pack lists, by what is around it."""
        whole, following = self._form(index - 1), self._form(index + 1)
        word = whole.rpartition(".")[2]
        if (
            not (word.isalpha() and len(word) <= _SHORT and following and self._touches(index))
            or self.one_case
        ):
            return False
        if following == "&" or _IN_CITATION.fullmatch(following):
            return word[0].isupper() or not self._knows(word)
        if following in ("No", "No.") and _is_number(self._form(index + 2 + (following == "No"))):
            return word.istitle() and (whole != word or len(word) < 4)
        if word.isupper() or (following[0].isupper() and self._starts(following)):
            return False
        before = self._form(index - 2)
        cited = word.istitle() and (whole != word or self._is_shortened(index - 2 - (before == "&")))
        if following[0].isdigit():
            # A volume, a report and a page: "9 Wheat. 738"
            paged = (
                word.istitle()
                and before.isdigit()
                and len(before) < 4
                and not self._form(index + 2).islower()
            )
            return paged or (cited and len(word) < 6) or (len(word) < 6 and not self._knows(word))
        if following[0].islower():
            return cited or following == "v." or (len(word) < 6 and not self._knows(word))
        if not following[0].isupper():
            return False
        if self._is_shortened(index + 1) or (self._form(index + 2) == "." and self._is_clipped(index + 1)):
            # Several in a row: "Fed. R. Civ. P.", "Unified Sch. Dist."
            named = len(following) == 2 and self._form(index + 2).isalpha()
            return word.istitle() and (cited or not self._knows(word) or (len(word) < 5 and not named))
        return word.istitle() and (_NO_VOWEL.fullmatch(word) is not None or (cited and not self._knows(word)))

    def _is_shortened(self, index: int) -> bool:
        """Whether this token is a capitalised abbreviation other than a title, or the full stop of one."""
        word = self._form(index)
        if word == ".":
            return self._is_clipped(index - 1)
        titled = self.abbreviations.kind(word) == PREFIX and word not in ("Rev.", "Gen.", "Rep.")
        return word.endswith(".") and word[0].isupper() and word not in CITING and not titled

    def _is_clipped(self, index: int) -> bool:
        word = self._form(index)
        if "." in word[1:-1]:
            return word[0].isupper()
        return word.istitle() and len(word) <= _SHORT and (len(word) < 4 or not self._knows(word))

    def _knows(self, word: str) -> bool:
        return self.vocabulary.knows(word)

    def _numbers_item(self, first: int, index: int) -> bool:
        return index == first + 1 and _LIST_NUMBER.fullmatch(self._form(index - 1)) is not None

    def _ends(self, first: int, index: int, stop: int, meant_break: bool) -> bool:
        """Whether the mark at `index`, with its closers up to `stop`, ends the sentence."""
        mark = self._form(index)
        ahead = stop
        while ahead < stop + 3 and self._form(ahead) in _OPENERS:
            ahead += 1
        following = self._form(ahead)
        if not following or self._form(stop) in _CARRY_ON or self._form(stop)[0] in "!?":
            return False
        closed = stop > index + 1 and self._form(index + 1) in _CLOSERS
        capital = following[0].isupper()
        if mark == "..." or (mark == "." and self._form(index - 1) == "." and not self._touches(index)):
            if closed and self._form(index + 1) in ('"', "'"):
                return (capital and not self._reports(ahead)) or following[0].isdigit()
            return capital and (meant_break or (following != "I" and self._starts(following)))
        if mark[0] in "!?":
            if not closed:
                return index > first and following not in REPORTING and following != "--"
            return ahead > stop or (capital and not self._reports(ahead))
        if mark == ".":
            return index > first and self._stop_ends(first, index, following, closed, meant_break)
        if closed and capital and self._form(index + 1) in ('"', "'"):
            return True
        return self._abbreviation_ends(first, index, ahead, meant_break)

    def _reports(self, start: int) -> bool:
        """Whether a reporting clause such as "Ann Lee asked." begins here."""
        for index in range(start, start + 4):
            word = self._form(index)
            if word.lower() in REPORTING:
                return index == start or self._form(index + 1) in (".", ",", "")
            if not word[:1].isupper() or (word.istitle() and word.lower() in STARTERS and word != "I"):
                break
        return False

    def _stop_ends(self, first: int, index: int, following: str, closed: bool, meant_break: bool) -> bool:
        word = self._form(index - 1)
        if self._numbers_item(first, index):
            return False
        if self.abbreviations.kind(word + ".") == NUMBER and _is_number(following):
            return False
        if not closed and not meant_break and self._is_unlisted(index):
            return False
        if following[0].islower() and not self.one_case:
            return not closed and _NO_VOWEL.fullmatch(word) is None
        return not (following[0].isdigit() and word.istitle() and _NO_VOWEL.fullmatch(word) is not None)

    def _abbreviation_ends(self, first: int, index: int, ahead: int, meant_break: bool) -> bool:
        word, following = self._form(index), self._form(ahead)
        # Among lower-case words, "MS." is an acronym rather than a title.
        if self.abbreviations.kind(word) == PREFIX and (self.one_case or not word.isupper()):
            return False
        if index == first and len(word) == 2:
            return False
        if self.one_case:
            return following.lower() in SUBJECTS
        if not following[0].isupper():
            return False
        if self._touches(ahead) and not self._starts(following):  # "Cal.App.4th"
            return False
        if following == "No" and self._form(ahead + 1) == "." and _is_number(self._form(ahead + 2)):
            return False
        if word in CITING:
            return not self._is_shortened(ahead)
        if meant_break or self._starts(following):
            # "J. A. Smith" and "Ann T. Do" go on.
            return (
                len(word) > 2 or self._form(ahead + 1) not in (".", ",") or following.endswith(("ly", "er"))
            )
        if len(word) == 2 and word.isupper():
            before = self._form(index - 1)
            if before.lower() in LABELLED or before == "°":
                return not self._is_shortened(ahead)
            # An initial goes on with a name.
            alone = before.isalpha() and self._form(ahead + 1).islower() and following.istitle()
            return (
                alone
                and self.vocabulary.is_common(following)
                and (before.islower() or following.endswith("s"))
            )
        if word.lower() in ("a.m.", "p.m."):
            return not following.isupper() and following.lower() not in TIMES
        if word.islower():
            return word != "al." or self._form(ahead - 1) != "("
        # A plural before a word in lower case is a subject rather than the rest of a name.
        return (
            following.endswith(("ers", "ors", "sts", "als", "ts", "ly")) and self._form(ahead + 1).islower()
        )

    def _starts(self, word: str) -> bool:
        return word.lower() in STARTERS or word in ("Mr.", "Mrs.", "Ms.", "Dr.") or word in CITING


def _is_number(word: str) -> bool:
    """As in "no. 12", "fig. S2" and "vol. IV"."""
    return any([c.isdigit() for c in word[:3]]) or (len(word) > 1 and not word.strip("IVX"))
