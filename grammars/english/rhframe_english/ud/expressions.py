"""Expressions whose dependencies are a convention, whatever phrases the parser made of them."""

from __future__ import annotations

import re
from typing import Final

from rhframe_english.ud.arcs import EMOTICON, PUNCTUATION, ROOT, Arcs

_DAY: Final = re.compile(r"(?:[0-2]?\d|3[01])(?:st|nd|rd|th)?")
_YEAR: Final = re.compile(r"[12]\d\d\d")
_DATE: Final = re.compile(r"\d\d?/\d\d?/\d\d(?:\d\d)?")
_TIME: Final = re.compile(r"\d\d?:\d\d(?::\d\d)?")
_TELEPHONE: Final = re.compile(r"(?:\(?\d{3}[-./)] ?){1,2}\d{4}|x\d-?\d{3,4}")
_ADDRESS: Final = re.compile(r"[^@]+@[^@]+|https?://.+|www\..+")
_HALF_DAYS: Final = frozenset({"am", "pm", "a.m.", "p.m.", "a.m", "p.m"})
_ZONES: Final = frozenset({"gmt", "utc", "est", "edt", "cst", "cdt", "mst", "mdt", "pst", "pdt"})
_LOOSE: Final = ("appos", "nmod:unmarked", "parataxis", "flat", "dep", "compound", "nummod")
_WEEKDAYS: Final = frozenset({"mon", "tue", "tues", "wed", "thu", "thur", "thurs", "fri", "sat", "sun"})


def adjust_expressions(arcs: Arcs) -> None:
    """Dates, times, ranges, addresses, and fixed phrases that cross chunks."""
    _list_number(arcs)
    for word, form in enumerate(arcs.words):
        if form[:1].isdigit():
            _number(arcs, word)
        elif arcs.has(word, "month") and arcs.tags[word] == "NNP":
            _date(arcs, word)
        elif form.isalpha():
            _phrase(arcs, word)
    for word, form in enumerate(arcs.words):
        if form.isalpha() or arcs.heads[word] == ROOT:
            continue
        if form == "-" and arcs.tags[word] == "SYM":
            _range(arcs, word)
        elif EMOTICON.fullmatch(form):
            arcs.attach(word, _sentence_head(arcs, word), "discourse")
        elif _TELEPHONE.fullmatch(form) or _ADDRESS.fullmatch(form):
            _contact(arcs, word)


def _list_number(arcs: Arcs) -> None:
    """The "1." that opens an item marks the rest of it, and heads nothing."""
    numbered = arcs.tags[0] == "LS" or (arcs.words[0].isdigit() and len(arcs.words[0]) < 3)
    if not numbered or arcs.form(1) not in (".", ")") or len(arcs.words) < 3:
        return
    root = _sentence_head(arcs, 0)
    if root == 0:
        below = [word for word in arcs.dependents()[0] if arcs.relations[word] != "punct"]
        if not below:
            return
        root = below[0]
        arcs.heads[root], arcs.relations[root] = ROOT, "root"
    for word, head in enumerate(arcs.heads):
        if head == 0:
            arcs.heads[word] = root
    arcs.attach(0, root, "discourse")


def _sentence_head(arcs: Arcs, word: int) -> int:
    while arcs.heads[word] != ROOT:
        word = arcs.heads[word]
    return word


def _number(arcs: Arcs, word: int) -> None:
    """A time heads its "PM" and its zone, and a date in figures the time after it."""
    end = word + 1 + (arcs.form(word + 1) in _HALF_DAYS)
    timed = end > word + 1 or _TIME.fullmatch(arcs.words[word]) is not None
    if not timed:
        return
    end += arcs.form(end) in _ZONES
    if _DATE.fullmatch(arcs.form(word - 1)):
        arcs.regroup(word - 1, end, word - 1, "list")
        for other in range(word + 1, end):
            arcs.attach(other, word, "nmod:unmarked")
    elif end > word + 1:
        arcs.regroup(word, end, word, "nmod:unmarked")


def _date(arcs: Arcs, month: int) -> None:
    """The day heads its month and year, and stands in apposition to a weekday before it."""
    day, start, end = month, month, month + 1
    if _DAY.fullmatch(arcs.form(month + 1)):
        day, end = month + 1, month + 2
    elif _DAY.fullmatch(arcs.form(month - 1)):
        day = start = month - 1
    year = end + (arcs.form(end) == ",")
    if _YEAR.fullmatch(arcs.form(year)):
        end = year + 1
    if end - start == 1:
        return
    weekday = start - 1 - (arcs.form(start - 1) == ",")
    named = weekday >= 0 and (arcs.has(weekday, "weekday") or arcs.words[weekday].rstrip(".") in _WEEKDAYS)
    if named:
        arcs.regroup(weekday, end, weekday, "appos")
    arcs.regroup(start, end, day, "nmod:unmarked")
    if arcs.relations[day] == "nummod":
        arcs.relations[day] = "compound"


def _range(arcs: Arcs, dash: int) -> None:
    """In "30 - 40" the dash is the preposition of the second number."""
    last, first = dash + 1, dash - 1 - (arcs.words[dash - 1] in _HALF_DAYS)
    if arcs.tag(first) != "CD" or arcs.tag(last) != "CD" or _TELEPHONE.fullmatch(arcs.words[last]):
        return
    end = last + 1 + (arcs.form(last + 1) in _HALF_DAYS)
    arcs.regroup(first, end, first, "nmod:unmarked")
    arcs.attach(last, first, "nmod")
    arcs.attach(dash, last, "case")
    if end > last + 1:
        arcs.attach(last + 1, last, "nmod:unmarked")


def _contact(arcs: Arcs, word: int) -> None:
    """A telephone number or an address beside a name is an item of a list, unless a colon introduces it."""
    head = arcs.heads[word]
    if head > word or not arcs.relations[word].startswith(_LOOSE) or arcs.tags[head].startswith("VB"):
        return
    if arcs.form(word - 1) in (":", "-", ")") or arcs.words[word].startswith(("http", "www")):
        return
    while arcs.relations[head] in ("list", "appos", "flat") and arcs.heads[head] != ROOT:
        head = arcs.heads[head]
    arcs.attach(word, head, "list")


def _phrase(arcs: Arcs, word: int) -> None:
    form, following = arcs.words[word], arcs.form(word + 1)
    of_course = form == "of" and following == "course" and arcs.heads[word] == word + 1
    if of_course or (form == "as" and following == "well" and arcs.tag(word + 2) in ("", ".", ",")):
        _adverb(arcs, word)
    elif form in ("kind", "sort") and following == "of" and _is_hedge(arcs, word):
        _hedge(arcs, word)
    elif form == "at" and following in ("least", "most", "all", "first", "best"):
        _at_least(arcs, word)
    elif form in ("al", "el") and following == "-" and arcs.tag(word + 2) in ("NNP", "NNPS"):
        arcs.regroup(word, word + 3, word, "flat")
    elif form == "please" and arcs.heads[word] != ROOT and not arcs.tags[word].startswith("VB"):
        arcs.relations[word] = "discourse"
    elif form in ("so", "not") and arcs.relations[word] == "cc" and following not in ("only", "to"):
        arcs.relations[word] = "advmod"
    elif form == "etc" and arcs.relations[word] != "conj":
        _et_cetera(arcs, word)


def _adverb(arcs: Arcs, word: int) -> None:
    arcs.regroup(word, word + 2, word, "fixed")
    if arcs.heads[word] != ROOT:
        arcs.relations[word] = "advmod"


def _is_hedge(arcs: Arcs, word: int) -> bool:
    """ "Kind of slow", but not "a kind of boat"."""
    before, after = arcs.tag(word - 1), arcs.tag(word + 2)
    return before.startswith(("VB", "PRP", "RB")) and after.startswith(("JJ", "VB", "RB", "DT"))


def _hedge(arcs: Arcs, word: int) -> None:
    head = arcs.heads[word + 1]
    if head > word + 1 and arcs.heads[head] == word:
        arcs.heads[head], arcs.relations[head] = arcs.heads[word], arcs.relations[word]
        for other, above in enumerate(arcs.heads):
            if above == word or other == word:
                arcs.heads[other] = head
        arcs.relations[word] = "advmod"
        arcs.attach(word + 1, word, "fixed")


def _at_least(arcs: Arcs, word: int) -> None:
    if arcs.relations[word] == "advmod":
        arcs.regroup(word, word + 2, word + 1, "case")
        if arcs.relations[word + 1] == "advmod":
            counts = arcs.tags[arcs.heads[word + 1]].startswith(("CD", "$", "NN"))
            arcs.relations[word + 1] = "nmod" if counts else "obl"


def _et_cetera(arcs: Arcs, word: int) -> None:
    """It closes a series, whose items may have been taken for appositives."""
    head = arcs.heads[word]
    if not 0 <= head < word or arcs.tags[head] in PUNCTUATION:
        return
    while arcs.relations[head] in ("appos", "conj") and arcs.form(head + 1) == ",":
        arcs.relations[head] = "conj"
        head = arcs.heads[head]
    arcs.attach(word, head, "conj")
