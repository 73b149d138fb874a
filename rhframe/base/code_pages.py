"""Which code page a file that is not UTF-8 is written in. charset-normalizer judges."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

WESTERN = "cp1252"
# Those that people's programs write. The library knows a hundred, and the rare ones would only make ties.
_DOUBLE_BYTE = ("gb18030", "cp949", "cp932", "cp950", "euc_jp")
_SINGLE_BYTE = (*(f"cp125{digit}" for digit in "201345678"), "koi8_r", "mac_roman", "cp850")
# The library's measure of mess runs from 0 up. It rejects a reading above the first value.
_MESS = 0.2
_TIE = 0.03
# With fewer bytes beyond ASCII than this, a lead in that measure is chance.
_EVIDENCE = 10

_WORD = re.compile(r"(?<![A-Za-z])[A-Za-z]*+[^\x00-\x7f\s](?:[A-Za-z]|[^\x00-\x7f\s])*")
_JOINERS = re.compile("[’‘“”–—…´·•°×÷±\xad®™«»]")
_EDGES = "€£¥¢©§¶†‡„‹›‰¡¿¹²³¼½¾µ¬"


class Verdict(NamedTuple):
    """The code page, or "" if none is sure. `western` says that it won by giving Western letters alone."""

    encoding: str
    western: bool
    candidates: list[str]


def judge(data: bytes) -> Verdict:
    """The verdict on a stretch of a file. It may end inside a character."""
    from charset_normalizer import from_bytes

    # Lines of plain ASCII say nothing, and would drown the others.
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())
    readings: dict[str, tuple[float, str]] = {}
    for cut in (sample, sample[:-1]):
        for match in from_bytes(
            cut, cp_isolation=[*_SINGLE_BYTE, *_DOUBLE_BYTE], threshold=_MESS, preemptive_behaviour=False
        ):
            for name in match.could_be_from_charset:
                readings.setdefault(name, (match.chaos, str(match)))
        if sample[-1:].isascii():
            break
    high = sum(byte > 0x7F for byte in sample)
    # The library takes a few marks in little text for a mess, and cannot tell a few letters apart.
    if (WESTERN in readings or high < _EVIDENCE) and not unlikely_word(sample.decode(WESTERN, "replace")):
        return Verdict(WESTERN, True, [])
    readings.pop(WESTERN, None)
    ranked = sorted(readings, key=lambda name: readings[name][0])
    # Bytes seldom pair up by chance.
    paired = [
        name for name in ranked if name in _DOUBLE_BYTE and len(readings[name][1]) <= len(sample) - high / 2
    ]
    for name in paired:
        if high >= 4 and not unlikely_word(readings[name][1]):
            return Verdict(name, True, [])
    ranked = paired if paired and high >= _EVIDENCE else ranked
    close = [name for name in ranked if readings[name][0] <= readings[ranked[0]][0] + _TIE]
    sure = high >= _EVIDENCE and len({readings[name][1] for name in close}) == 1
    return Verdict(close[0] if sure else "", False, close[:4])


def unlikely_word(text: str) -> re.Match[str] | None:
    """The first word that no Western language would spell so: "cafŽ", "Wa³êsa", "ÄãºÃ"."""
    return None if text.isascii() else next((w for w in _WORD.finditer(text) if not _is_western(w[0])), None)


def _is_western(word: str) -> bool:
    if len(word.encode(WESTERN, "ignore")) < len(word):
        return False
    for part in _JOINERS.split(word):
        letters = part.strip(_EDGES)
        if letters.isascii() or len(part) == 1:
            continue
        if not letters.isalpha() or not any(letter.isascii() for letter in letters):
            return False
        if any(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(part)):
            return False
    return True
