"""Writes rules that might give a wanted parse. Whether they do is for `remedies` to find out."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rhframe.explanation.derivation import Derivation, Setting
from rhframe.explanation.diagnosis import Case, Diagnosis, Remedy
from rhframe.formats.captions import printable
from rhframe.shallow.lattice import Entry
from rhframe.shallow.statements import FORMAT
from rhframe.trees.brackets import trimmed
from rhframe.trees.treebank import Bracket

# The attachments, on each side, for which rules are drafted.
_MOST = 3


@dataclass(frozen=True)
class Draft:
    """A preference rule, and the words that it names."""

    name: str
    block: str
    on: str
    when: dict[str, str]
    verdict: int
    reason: str
    words: tuple[Entry, ...]


@dataclass(frozen=True)
class Plan:
    """Preference rules and lines of shallow rules, to be tried together."""

    drafts: Sequence[Draft] = ()
    shallow: Sequence[str] = ()

    def remedies(self, case: Case, want: Bracket) -> list[Remedy]:
        """The plan as the text of files."""
        taken = {rule.id for rule in case.pipeline.rules}
        example = _example(case, want)
        rules = "\n".join(_table(draft, _new_id(draft.name, taken), example) for draft in self.drafts)
        shallow = "".join(f"{line}\n" for line in (f"format {FORMAT}", *self.shallow))
        return [Remedy("shallow rule", shallow)] * bool(self.shallow) + [Remedy("rule", rules)] * bool(rules)


def plans(case: Case, diagnosis: Diagnosis, wanted: Derivation | None) -> Iterator[Plan]:
    """What to try, the simplest first."""
    assert case.best is not None
    lattice = case.best.locator.lattice
    label, start, end = (*trimmed([diagnosis.want], lattice.skipped), diagnosis.want)[0]
    entries = lattice.entries
    if wanted is None:
        # Inside one chunk, a bracket needs no network.
        if len(diagnosis.chunks) == 1:
            labels = case.demands.labels
            penn = labels.as_penn(label) or labels.as_penn(diagnosis.chunks[0][0]) or "X"
            yield Plan(shallow=[f"multiword {_pattern(entries, start, end)} => {penn}"])
        return
    tags, chunks = _shallow(wanted, diagnosis.needed, entries)
    yield from (Plan(shallow=lines) for lines in (tags, chunks, tags + chunks if tags else []) if lines)
    good = [_on_dependent(one, 1) for one in _moved(wanted, case.best, start, end)]
    bad = [_on_dependent(one, -1) for one in _moved(case.best, wanted, start, end)]
    whole = [
        _on_phrase(one, entries)
        for one in wanted.settings
        if (one.attachment.start, one.attachment.end) == (start, end)
    ][:1]
    sets = [*([one] for one in good), good, *([one] for one in bad), whole, good + bad, whole + good + bad]
    for drafts in filter(None, sets):
        yield Plan(drafts, tags + chunks)


def _moved(own: Derivation, other: Derivation, start: int, end: int) -> list[Setting]:
    """The dependents that have another head or function in the other parse, nearest to the edges first."""

    def dependency(one: Setting) -> tuple[int, int, str]:
        return one.attachment.word, one.attachment.head, one.attachment.function

    def distance(one: Setting) -> tuple[bool, bool, int]:
        a = one.attachment
        across = (start <= a.word < end) != (start <= a.head < end)
        within = start <= a.start and a.end <= end
        near = min(abs(edge - own_edge) for edge in (start, end) for own_edge in (a.start, a.end))
        return one.head is None, not (across or within), near

    shared = set(map(dependency, other.settings))
    moved = [
        s for s in own.settings if s.attachment.word != s.attachment.head and dependency(s) not in shared
    ]
    return sorted(moved, key=distance)[:_MOST]


def _on_dependent(setting: Setting, verdict: int) -> Draft:
    one = setting.attachment
    slots = {"head": setting.head, "dep": setting.dep}
    if setting.content is not setting.dep:
        slots["content"] = setting.content
    words = {slot: entry for slot, entry in slots.items() if entry is not None}
    when = {slot: "lemma:" + entry.lemma.lower() for slot, entry in words.items()}
    if setting.head is None:
        when["parent"] = one.parent
    lemmas = [entry.lemma for entry in words.values()]
    dependent = " ".join(lemmas[setting.head is not None :])
    owner = f"'{setting.head.lemma}'" if setting.head else f"a phrase of the category {one.parent}"
    reason = (
        f"'{dependent}' is {'likely' if verdict > 0 else 'unlikely'} to be the {one.function} of {owner}."
    )
    name = "-".join(["not"] * (verdict < 0) + lemmas)
    return Draft(name, "FN1", one.function, when, verdict, reason, tuple(words.values()))


def _on_phrase(setting: Setting, entries: Sequence[Entry]) -> Draft:
    one = setting.attachment
    first, last = entries[one.start], entries[one.end - 1]
    when = {"first": "word:" + first.word, "last": "word:" + last.word, "function": one.function}
    when["dep"] = "lemma:" + setting.dep.lemma.lower()
    reason = f"A phrase that runs from '{first.word}' to '{last.word}' is likely."
    return Draft(f"{first.word}-to-{last.word}", "TAG2", one.cat, when, 1, reason, (setting.dep,))


def _shallow(wanted: Derivation, needed: list[Bracket], entries: list[Entry]) -> tuple[list[str], list[str]]:
    """The `tag` rules and the `chunk` rules that would make the needed chunks the chunker's choice."""
    tags = [
        f"tag {_pattern(entries, one.word, one.word + 1)} => {_tag(one.tag)}"
        for one in wanted.attachments
        if (one.cat, one.start, one.end) in needed and one.is_chunk and one.tag != entries[one.word].tag
    ]
    return tags, [f"chunk {_pattern(entries, start, end)} => {cat}" for cat, start, end in needed]


def _tag(tag: str) -> str:
    return tag if tag[:1].isalpha() else f"<{tag}>"


def _pattern(entries: Sequence[Entry], start: int, end: int) -> str:
    """Some words with one of context on each side, since a shallow rule overrules the chunker."""
    tests = ["^", *(e.word if e.word.isalnum() else f'"{e.word}"' for e in entries), "$"]
    return " ".join([tests[start], "[", *tests[start + 1 : end + 1], "]", tests[end + 1]])


def _example(case: Case, want: Bracket) -> str:
    sentence, (_, start, end) = case.sentence, want
    before, inside = sentence.text_of(0, start), sentence.text_of(start, end)
    opening = len(sentence.text_of(0, start + 1)) - len(sentence.tokens[start].text) if before else 0
    text = sentence.text_of(0, len(sentence.tokens))
    parts = text[:opening], inside, text[opening + len(inside) :]
    return "{}[{}]{}".format(*(re.sub(r"([\[\]\\])", r"\\\1", part) for part in parts))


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
    return (
        f"[[rule]]\nid = {_quoted(id)}\nblock = {_quoted(draft.block)}\non = {_quoted(draft.on)}\n"
        f"when = {{ {guard} }}\nverdict = {draft.verdict}\nreason = {_quoted(draft.reason)}\n"
        f"example = {_quoted(example)}\n"
    )


def _quoted(text: str) -> str:
    """A JSON string is a TOML string too."""
    return json.dumps(printable(text), ensure_ascii=False)
