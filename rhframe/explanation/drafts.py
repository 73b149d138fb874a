"""Writes preference rules that might give a wanted parse. Whether they do is for `remedies` to find out.

A rule is about one dependency. It names words only where they select each other, as a verb does its
preposition or its object, and never a name, a number or a pronoun.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rhframe.explanation.derivation import Derivation, Setting
from rhframe.explanation.want import Wish
from rhframe.formats.captions import printable
from rhframe.shallow.lattice import Entry
from rhframe.shallow.vocabulary import Vocabulary, meets

# The attachments, on each side, for which rules are drafted.
_MOST = 3
_PLAIN = re.compile(r"[^\W_][\w.'-]*")


@dataclass(frozen=True)
class Draft:
    """A rule of the block FN1, and the words that it names."""

    name: str
    on: str
    when: dict[str, str]
    verdict: int
    reason: str
    words: tuple[Entry, ...]
    hint: bool


def draft_sets(
    best: Derivation, wanted: Derivation, wishes: Sequence[Wish], kinds: Vocabulary, *, hint: bool
) -> Iterator[list[Draft]]:
    """The rules to try together: one for the wanted parse, one against the best, and then several."""
    good, bad = (
        [draft for one in _moved(own, other, wishes) if (draft := _draft(one, verdict, kinds, hint))][:_MOST]
        for own, other, verdict in ((wanted, best, 1), (best, wanted, -1))
    )
    pair = good[:1] + bad[:1]
    yield from filter(None, [*([one] for one in good + bad), pair, good, good + bad])


def _moved(own: Derivation, other: Derivation, wishes: Sequence[Wish]) -> list[Setting]:
    """The dependents that have another head or function in the other parse, nearest to a wish first."""

    def dependency(one: Setting) -> tuple[int, int, str]:
        return one.attachment.word, one.attachment.head, one.attachment.function

    def distance(one: Setting, start: int, end: int) -> tuple[bool, int]:
        a = one.attachment
        across = (start <= a.word < end) != (start <= a.head < end)
        within = start <= a.start and a.end <= end
        near = min(abs(edge - own_edge) for edge in (start, end) for own_edge in (a.start, a.end))
        return not (across or within), near

    shared = set(map(dependency, other.settings))
    moved = [
        s for s in own.settings if s.attachment.word != s.attachment.head and dependency(s) not in shared
    ]
    return sorted(moved, key=lambda one: min(distance(one, wish.start, wish.end) for wish in wishes))


def _draft(setting: Setting, verdict: int, kinds: Vocabulary, hint: bool) -> Draft | None:
    """A rule on a dependency, unless it could rest only on words that happen to be there."""
    one, head = setting.attachment, setting.head
    if head is None or one.function in kinds.unselected:
        return None
    if meets(head, kinds.closed) and _is_nameable(head, kinds):
        # An auxiliary or a preposition goes with any word.
        return None
    marked = meets(setting.dep, kinds.marker)
    slots = {"head": head, "dep": setting.dep} | ({"content": setting.content} if marked else {})
    is_clause = one.function in kinds.complements or meets(setting.content, kinds.predicate)
    if one.function in kinds.complements:
        # A head selects the kind of its clause, and not that clause's verb. Few heads bar a kind.
        if verdict < 0 or not (hint or marked):
            return None
        slots = {"head": head} | ({"dep": setting.dep} if marked else {})
    elif is_clause and meets(head, kinds.predicate):
        return None
    elif is_clause:
        slots = {"head": head} | ({"dep": setting.dep} if marked else {}) | {"content": setting.content}
    elif hint and verdict > 0 and marked and _is_content(head, kinds):
        # What holds only usually may be said of more phrases.
        del slots["content"]
    if setting.content is setting.dep and "dep" in slots:
        slots.pop("content", None)
    named = {slot: entry for slot, entry in slots.items() if _is_nameable(entry, kinds)}
    framed = one.function in kinds.complements
    if not (marked or framed or _is_content(setting.content, kinds)):
        return None
    if len(named) + framed < 2 or not any(_is_content(entry, kinds) for entry in named.values()):
        return None
    when = {
        slot: "lemma:" + entry.lemma.lower() if slot in named else "tag:" + entry.tag
        for slot, entry in slots.items()
    }
    if framed:
        when["cat"] = one.cat
    lemmas = [entry.lemma for entry in named.values()]
    dependent = " … ".join(entry.word for slot, entry in named.items() if slot != "head")
    phrase = f"The {one.cat} '{dependent}{' …' * (marked and 'content' not in named)}'"
    owner = f"'{head.lemma}'" if "head" in named else f"a word tagged {head.tag}"
    how = {(True, 1): "usually", (True, -1): "seldom", (False, 1): "always", (False, -1): "never"}
    phrase = phrase if dependent else f"A following {one.cat}"
    reason = f"{phrase} is {how[hint, verdict]} the {one.function} of {owner}."
    name = "-".join(["not"] * (verdict < 0) + lemmas + [one.function] * (len(lemmas) < 2))
    return Draft(name, one.function, when, verdict, reason, tuple(named.values()), hint)


def _is_nameable(entry: Entry, kinds: Vocabulary) -> bool:
    return bool(_PLAIN.fullmatch(entry.lemma)) and not meets(entry, kinds.incidental)


def _is_content(entry: Entry, kinds: Vocabulary) -> bool:
    return _is_nameable(entry, kinds) and meets(entry, kinds.content)


def as_file(drafts: Sequence[Draft], example: str, taken: set[str]) -> str:
    """The text of a rule file. `taken` has the ids that are in use, and gets the new ones."""
    return "\n".join(_table(draft, _new_id(draft.name, taken), example) for draft in drafts)


def _new_id(name: str, taken: set[str]) -> str:
    stem = found = "-".join(re.findall(r"\w+", name.lower())) or "rule"
    number = 1
    while found in taken:
        number += 1
        found = f"{stem}-{number}"
    taken.add(found)
    return found


def _table(draft: Draft, id: str, example: str) -> str:
    guard = ", ".join(f"{slot} = {_quoted(clause)}" for slot, clause in draft.when.items())
    lines = [
        "[[rule]]",
        f"id = {_quoted(id)}",
        'block = "FN1"',
        f"on = {_quoted(draft.on)}",
        f"when = {{ {guard} }}",
        f"verdict = {draft.verdict}",
        *['strength = "hint"'] * draft.hint,
        f"reason = {_quoted(draft.reason)}",
        f"example = {_quoted(example)}",
    ]
    return "".join(f"{line}\n" for line in lines)


def _quoted(text: str) -> str:
    """A JSON string is a TOML string too."""
    return json.dumps(printable(text), ensure_ascii=False)
