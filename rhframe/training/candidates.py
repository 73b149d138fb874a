"""The guards that an induced rule may have, and how one is put into words."""

from __future__ import annotations

import re
from collections.abc import Iterator

from rhframe.locator.locator import Locator
from rhframe.preference.guards import EXPECTED, FAVOURED, ONE_CHUNK, SPAN_SLOTS
from rhframe.shallow.lattice import Entry
from rhframe.training.contests import JudgedStep

# A function, a category, and then slots with their clauses.
Guard = tuple[str, str, tuple[tuple[str, str], ...]]

_TEMPLATES = [
    template.split("+")
    for template in """
    parent parent+at parent+favoured parent+at+end parent+one-chunk parent+before parent+first
    dep dep+parent dep+head dep+head-class dep+head-tag dep+content-class dep+before dep+favoured dep+at
    head head-tag head-tag+dep-tag head-class+dep-class before+first expected+favoured
    parent+after parent+after-word last+after one-chunk+after end+after
    """.split()  # noqa: SIM905 (a list of 27 strings is harder to read)
]
_PLAIN = re.compile(r"[^\s|!]+")
_SLOT_WORDS = {
    "parent": "its parent is",
    "head": "the head that it depends on is",
    "dep": "its own head is",
    "content": "its main word is",
    "before": "the word before it is",
    "first": "its first word is",
    "last": "its last word is",
    "after": "the word after it is",
}
_CLAUSE_WORDS = {
    ("at", "pause"): "punctuation precedes it",
    ("at", "!pause"): "no punctuation precedes it",
    ("end", "pause"): "punctuation follows it",
    ("end", "!pause"): "no punctuation follows it",
    ("link", "favoured"): "the chunker favours that parent",
    ("link", "!favoured"): "the chunker favours another parent",
    ("link", "expected"): "the head expects it",
    ("link", "!expected"): "the head does not expect it",
    ("link", "one-chunk"): "it is a single chunk",
    ("link", "!one-chunk"): "it has several chunks",
}


def guards(attachment: JudgedStep, locator: Locator) -> Iterator[Guard]:
    """The candidate guards that hold for an attachment."""
    step, link, words = attachment.step, attachment.link, locator.words
    child, head = step.child, step.path.head.entry
    before = words[child.start - 1] if child.start else None
    after = words[child.end] if child.end < len(words) else None
    atoms = {
        "parent": ("parent", step.arc.parent.cat),
        "at": ("at", _sign("pause", locator.marked(child.start, "pause"))),
        "end": ("end", _sign("pause", locator.marked(child.end, "pause"))),
        "favoured": ("link", _sign("favoured", link & FAVOURED)),
        "expected": ("link", _sign("expected", link & EXPECTED)),
        "one-chunk": ("link", _sign("one-chunk", link & ONE_CHUNK)),
        "dep": ("dep", _lemma(child.head.entry)),
        "dep-tag": ("dep", _tag(child.head.entry)),
        "dep-class": ("dep", _class(child.head.entry)),
        "head": ("head", _lemma(head)),
        "head-tag": ("head", _tag(head)),
        "head-class": ("head", _class(head)),
        "content-class": ("content", _class(child.content.entry)),
        "before": ("before", _tag(before)),
        "first": ("first", _tag(words[child.start])),
        "last": ("last", _tag(words[child.end - 1])),
        "after": ("after", _tag(after)),
        "after-word": ("after", _lemma(after)),
    }
    usable = {name: atom for name, atom in atoms.items() if atom[1]}
    function, cat = step.arc.function, step.arc.child.cat
    for template in _TEMPLATES:
        if all(name in usable for name in template):
            yield function, cat, tuple([usable[name] for name in template])


def _sign(name: str, present: int) -> str:
    return name if present else "!" + name


def _lemma(entry: Entry | None) -> str:
    return "lemma:" + entry.lemma.lower() if entry is not None and _PLAIN.fullmatch(entry.lemma) else ""


def _tag(entry: Entry | None) -> str:
    return "tag:" + entry.tag if entry is not None and _PLAIN.fullmatch(entry.tag) else ""


def _class(entry: Entry) -> str:
    return min((feature for feature in entry.features if feature.startswith("class:")), default="")


def is_lexical(guard: Guard) -> bool:
    """Whether a guard relates a particular head, or class of heads, to its dependent."""
    return any(slot == "head" and not clause.startswith("tag:") for slot, clause in guard[2])


def block_of(guard: Guard) -> str:
    """The block that a rule with this guard belongs in."""
    return (
        "FN2"
        if any(slot in SPAN_SLOTS or clause.endswith("one-chunk") for slot, clause in guard[2])
        else "FN1"
    )


def in_words(guard: Guard, verdict: int) -> str:
    """The start of a rule's reason."""
    function, cat, atoms = guard
    conditions = " and ".join(
        _CLAUSE_WORDS.get(atom) or f"{_SLOT_WORDS[atom[0]]} {_thing(atom[1])}" for atom in atoms
    )
    return f"{cat} as {function} is {'usually' if verdict > 0 else 'seldom'} right when {conditions}"


def _thing(clause: str) -> str:
    kind, _, name = clause.partition(":")
    return {"lemma": f'"{name}"', "tag": f"tagged {name}", "class": f"of class {name}"}.get(kind, clause)
