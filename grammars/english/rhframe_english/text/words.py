"""Cuts a run of characters with no space in it into tokens."""

from __future__ import annotations

import re
import unicodedata
from typing import Final

from rhframe.text.abbreviations import NUMBER, Abbreviations
from rhframe_english.text.normal import INVISIBLE, PLAIN_CHARACTERS

# Every repetition that may fail is bounded, so the time is linear in the length of the run.
_TOKEN: Final = re.compile(
    r"""
      (?P<address>
          (?i:(?:https?|ftps?|file)://|www\.|mailto:|doi:(?=\d)|10\.\d{4,5}/)[^<>"—…]+
        | \w[\w.+'%=-]{0,63}@\w[\w-]*(?:\.\w[\w-]*)* )
    | -[LR][RSC]B- | &(?:[a-z]{2,6}|\#\d{2,5});
    | (?:[:;=]-?[()DPp]|:-?/|<3|\^_*\^)$(?<![\w)\]][:;=][()DPp/])(?<![\w)]<3)   # emoticons
    | [A-Z]{1,3}\$ | (?:[CcFf]\#|[A-Za-z]\+\+)(?!\w)                            # US$, C++
    | '(?i:\d\ds?|em|til|tis|n'|cause)(?![\w'])
    | (?<=[^\s"'(\[])['`](?i:s|re|ve|ll|d|m)(?!\w) | ^'(?i:s|re|ve|ll|d|m)$
    | \d{1,2}(?::\d\d)?(?=(?i:[ap]\.?m)\b)                                     # 9am
    | (?P<word>
        (?: (?<![\w.)\]%+-])(?:[-+]?\.|[-+](?=\d))(?=\d)                        # -3, .5
          | (?<!\w)[\#@](?=[^\W\d]) | \([a-z]{1,3}\)(?=[a-z]{2}) )?             # #tag, (re)use
        \w+
        (?: [-/]\w+ | \\/\w+ | '(?!(?i:s|re|ve|ll|d|m)(?![\w-]))\w+
          | (?<=\d)[,:]\d\w* | (?<=\d)(?:%-|–(?=\d))\w+ | (?<=[A-Z])&[A-Z]\w*
          | \.(?![A-Z][a-z]{2}|(?<=[a-z]{3}\.)(?:[AI]|[A-Z][a-z])(?![\w.]))-?\w+  # not a missing space
          | (?<=\b[A-Z])\.[A-Z]\w+
          | (?<=\d)(?:\(\w{1,4}\)){2,6}                                         # 1030(a)(4)
          | \((?:[^\W\d]{1,2}|[\w/]{0,3}[-+][-+/]{0,2})\)\w*                    # form(s), CD4(+)
          | \([\w,+-]{1,12}\)(?=-?\w)\w*                                        # poly(ADP)ase
          | (?<=[^\W_])(?:\+/[-+]|-/[-+]|\+{1,2})(?![\w+])                      # p53+/-, Ca2+
        )*
        (?:(?<=[^\W\d])-$)? )                                                   # pre- and post-war
    | \.{2,} | …\.? | [!?]+ | -{2,} | —+ | `` | '' | \+/?- | [<>!]= | [-=]> | <-
    | [\U0001F1E6-\U0001F1FF]{2}                                                # a flag
    | (?P<repeated>[*=~_#+^/\\|<>$])(?P=repeated)*
    | .
    """,
    re.VERBOSE | re.DOTALL,
)
_SUFFIX: Final = re.compile(r"(?i)(?<=[a-z])n't$")
_HIDDEN: Final = re.compile(f"{INVISIBLE}|[\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f]")
_CLOSERS: Final = {")": "(", "]": "[", "}": "{"}

# Two words written as one, with the length of the first.
_FUSED: Final = {
    **dict.fromkeys(["cannot", "gonna", "gotta", "wanna", "lemme", "gimme", "outta"], 3),
    **dict.fromkeys(["dont", "isnt", "aint", "weve", "hes", "itll"], 2),
    **dict.fromkeys(["didnt", "wasnt", "arent", "hasnt", "hadnt"], 3),
    **dict.fromkeys(["doesnt", "werent", "havent", "thats", "whats", "theyre"], 4),
    **dict.fromkeys(["couldnt", "wouldnt", "theres", "wheres", "couldve", "wouldve"], 5),
    **dict.fromkeys(["shouldnt", "shouldve"], 6),
    **dict.fromkeys(["youre", "youll", "youve", "youd", "shes", "whos"], 3),
    **dict.fromkeys(["theyll", "theyve", "theyd", "heres"], 4),
    "cant": 2,
    "ive": 1,
    "im": 1,
}


def token_ends(run: str, abbreviations: Abbreviations) -> list[int]:
    """Where each token of the run ends. Nothing is left out, unless the whole run is invisible."""
    if run.isascii() and run.isprintable():
        if run.isalpha() and run.lower() not in _FUSED:
            return [len(run)]
        # Nearly as common, and spared the pattern: a word with a comma or a full stop.
        word = run[:-1]
        if run.endswith((",", ".")) and word.isalpha() and word.lower() not in _FUSED:
            return [len(run)] if _keeps_mark(word, run[-1], abbreviations) else [len(word), len(run)]
        return _ends(run, abbreviations)
    # Accents, joiners and the like are set aside, and so stay with the character before them.
    hidden = {index for found in _HIDDEN.finditer(run) for index in range(found.start(), found.end())}
    kept: list[int] = []
    for index, character in enumerate(run):
        category = unicodedata.category(character)
        joined = category == "So" and index > 0 and run[index - 1] == "\u200d"
        if not (index in hidden or (kept and (joined or category[0] == "M"))):
            kept.append(index)
    if not kept:
        return [len(run)] if any([unicodedata.category(c)[0] in "SL" for c in run]) else []
    plain = "".join([run[index] for index in kept]).translate(PLAIN_CHARACTERS)
    kept.append(len(run))
    return [kept[end] for end in _ends(plain, abbreviations)]


def _ends(run: str, abbreviations: Abbreviations) -> list[int]:
    ends: list[int] = []
    start = 0
    while start < len(run):
        found = _TOKEN.match(run, start)
        assert found is not None
        end, kind = found.end(), found.lastgroup
        if kind == "address":
            end = _address_end(run, start, end)
        elif kind == "word":
            word = run[start:end]
            if _keeps_mark(word, run[end : end + 3], abbreviations):
                end += 1
            elif word.lower() in _FUSED and (len(word) > 3 or not word.isupper()):
                ends.append(start + _FUSED[word.lower()])
            elif "'" in word and _SUFFIX.search(word):
                ends.append(end - 3)
        ends.append(end)
        start = end
    return ends


def _keeps_mark(word: str, following: str, abbreviations: Abbreviations) -> bool:
    """Whether the mark after a word is part of it. The sentence splitter may still part them."""
    if not following.startswith((".", "!")) or following == "...":
        return False
    if following.startswith((".,", ".;")) and word.isalpha() and (len(word) < 4 or word.istitle()):
        return True
    # "Calif." in "ex-Calif.", but not the "b." of "1a-b."
    last = word.rpartition("-")[2]
    kind = abbreviations.kind((last if len(last) > 1 else word) + following[0])
    return kind != "" and (kind != NUMBER or following[1:2].isdigit())


def _address_end(run: str, start: int, end: int) -> int:
    """Leaves out the punctuation that follows a web address, and brackets that it did not open."""
    text = run[start:end]
    unopened = {closer: text.count(closer) - text.count(opener) for closer, opener in _CLOSERS.items()}
    while end > start + 1:
        last = run[end - 1]
        if unopened.get(last, 0) > 0:
            unopened[last] -= 1
        elif last not in ".,;:!?'*":
            break
        end -= 1
    return end
