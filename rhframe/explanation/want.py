"""Reads what a user wants of a parse, and finds it in a sentence."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple, get_args

from rhframe.base.errors import InputError
from rhframe.corrections.demands import Demands
from rhframe.corrections.labels import AS_FUNCTION, Labels
from rhframe.corrections.spelling import edges, occurrences
from rhframe.trees.results import Token
from rhframe.trees.treebank import Bracket

WishKind = Literal["phrase", "no-phrase", "tag", "function"]
_KINDS: tuple[WishKind, ...] = get_args(WishKind)

# As in a corrections file, "tag NN: a [soup]"; for short, "NP: ate [a soup]"; and as `rh review` quotes a
# phrase, "[NP a soup]".
_STATEMENT = re.compile(rf"\s*({'|'.join(_KINDS)})(?:\s+([^\s\[]+?))?\s*:\s*((?!:).*\[.*)", re.DOTALL)
_BEFORE = re.compile(r"\s*([A-Z][A-Z0-9]*\$?)\s*:\s*(.*\[.*)", re.DOTALL)
_INSIDE = re.compile(r"\s*\[\s*([A-Z]+)\s+(.*)", re.DOTALL)
_SHORTENED = re.compile(r"\s*\[(.+) … (.+)\]\s*", re.DOTALL)


class Wish(NamedTuple):
    """Tokens `start` to `end` are a phrase, are none, have a tag, or are a phrase with a function.

    `label` is that tag or function, or else a Penn label, a category, or "" for any.
    """

    kind: WishKind
    label: str
    start: int
    end: int

    @property
    def bracket(self) -> Bracket:
        """As `Demands` hold it."""
        return (AS_FUNCTION if self.kind == "function" else "") + self.label, self.start, self.end


def with_wishes(demands: Demands, wishes: Iterable[Wish]) -> Demands:
    """A copy of the demands that has the wishes too."""
    both = replace(demands, tags=dict(demands.tags), wanted=list(demands.wanted), barred=list(demands.barred))
    for wish in wishes:
        if wish.kind == "tag":
            both.tags[wish.start] = wish.label
        else:
            (both.barred if wish.kind == "no-phrase" else both.wanted).append(wish.bracket)
    return both


def find_want(want: str | Wish, tokens: Sequence[Token], labels: Labels) -> Wish | None:
    """The wish in tokens, or None if this sentence does not have its words."""
    words = [token.text for token in tokens]
    if not isinstance(want, str):
        if not isinstance(want, Wish) or not isinstance(want.label, str):
            raise InputError(f"A want is a string or a Wish(kind, label, start, end), not {want!r:.80}.")
        if not (type(want.start) is type(want.end) is int and 0 <= want.start < want.end):
            raise InputError(f"{want!r:.80} covers no words. Count tokens from 0, with start below end.")
        return _checked(want, words, labels) if want.end <= len(words) else None
    sentence = " ".join(words)
    gaps = {offset: index for index, offset in enumerate(edges(words))}
    for kind, label, marked in _meanings(want, labels):
        spans = occurrences(sentence, marked) or _shortened(sentence, marked)
        found = [Wish(kind, label, gaps[start], gaps[end]) for start, end in spans if {start, end} <= {*gaps}]
        if len(found) > 1:
            raise InputError(
                f"{want[:80]!r} occurs {len(found)} times in the sentence. "
                f"Add a neighbouring word outside the brackets, as in: ate [a soup]"
            )
        if found:
            return _checked(found[0], words, labels)
    return None


def _checked(wish: Wish, words: list[str], labels: Labels) -> Wish:
    if wish.kind not in _KINDS:
        fault = f"there is no wish {wish.kind!r:.40}. Use {', '.join(_KINDS)}."
    elif wish.kind in ("tag", "function") and not wish.label:
        fault = f"the {wish.kind} is missing. Write 'tag NN: [soup]' or 'function OBJ: [a soup]'."
    elif wish.kind != "tag":
        fault = labels.fault(wish.bracket[0])
    elif wish.end - wish.start > 1:
        fault = f"a tag is for one word, and {' '.join(words[wish.start : wish.end])[:80]!r} is several."
    else:
        fault = labels.tag_fault(wish.label, words[wish.start])
    if fault:
        raise InputError(fault[0].upper() + fault[1:])
    return wish


def _meanings(want: str, labels: Labels) -> Iterator[tuple[WishKind, str, str]]:
    """Each kind, label and marked words that it can stand for. A sentence's word may look like a label."""
    phrases = {*labels.penn, *labels.categories}
    yield "phrase", "", want
    if (inside := _INSIDE.fullmatch(want)) and inside[1] in phrases:
        yield "phrase", inside[1], "[" + inside[2]
    if stated := _STATEMENT.fullmatch(want):
        yield next(kind for kind in _KINDS if kind == stated[1]), stated[2] or "", stated[3]
    elif before := _BEFORE.fullmatch(want):
        label, marked = before.groups()
        if label in phrases or label not in labels.functions | labels.tags:
            yield "phrase", label, marked
        else:
            yield "function" if label in labels.functions else "tag", label, marked


def _shortened(sentence: str, marked: str) -> list[tuple[int, int]]:
    """The spans of "[first words … last words]"."""
    parts = _SHORTENED.fullmatch(marked)
    if parts is None:
        return []
    firsts, lasts = (occurrences(sentence, f"[{part}]") for part in parts.groups())
    return [(start, end) for start, gap in firsts for resumed, end in lasts if gap <= resumed]
