"""The rules that are worth trying for a diagnosis, by kind of fix."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from rhframe.explanation.diagnosis import Case, Diagnosis, Goal
from rhframe.explanation.drafts import Draft, draft_sets
from rhframe.explanation.fixes import FixKind
from rhframe.explanation.shallow_drafts import ShallowDrafter
from rhframe.pipeline.amended import rule_based
from rhframe.shallow.lattice import Lattice
from rhframe.shallow.vocabulary import Vocabulary
from rhframe.trees.brackets import trimmed
from rhframe.trees.treebank import Bracket

# A fix has at most this many shallow rules of one kind.
_MOST = 3
_ANY_WORD = "X"
# So many words may well be one chunk, though the chunker is sure that they are not.
_SHORT = 3


@dataclass(frozen=True)
class Plan:
    """Lines of shallow rules and preference rules, to be tried together."""

    kind: FixKind
    shallow: Sequence[str] = ()
    drafts: Sequence[Draft] = ()


def plans(case: Case, diagnosis: Diagnosis, goal: Goal | None) -> Iterator[Plan]:
    """What to try, the smallest first."""
    if case.best is None:
        return
    shallow, lattice = rule_based(case.pipeline), case.best.locator.lattice
    if any(_is_forced(chunk, diagnosis, lattice) for chunk in diagnosis.needed):
        return
    tags: list[str] = []
    chunks: list[str] = []
    if shallow is not None:
        drafter = ShallowDrafter(shallow, lattice.entries, goal.sentence if goal else case.sentence)
        wished = {wish.start for wish in case.wishes if wish.kind == "tag"}
        if any(drafter.misreads(at, tag) for at, tag in diagnosis.tags.items() if at not in wished):
            return
        entries = _all(drafter.entry(*pair) for pair in diagnosis.tags.items())
        tags = _all(drafter.tag(*pair) for pair in diagnosis.tags.items())
        natural = [chunk for chunk in diagnosis.needed if not drafter.strains(*chunk)]
        chunks = _all(drafter.chunk(chunk, diagnosis.chunks) for chunk in natural)
        yield from (Plan("lexicon", lines) for lines in _each_then_all(entries))
        yield from (Plan("tag", lines) for lines in _each_then_all(tags))
        if not diagnosis.tags:
            yield from (Plan("chunk", lines) for lines in _each_then_all(chunks))
        elif chunks:
            yield Plan("chunk", tags + chunks)
        if goal is None:
            yield from _inside_chunks(case, diagnosis, drafter, lattice.skipped)
        if len(natural) < len(diagnosis.needed):
            return
    if goal is None:
        return
    kinds = shallow.vocabulary if shallow else Vocabulary()
    # A hint does not widen the search, and so can choose only what is tried anyway.
    for hint in (True, False) if diagnosis.tried else (False,):
        for drafts in draft_sets(case.best, goal.derivation, case.wishes, kinds, hint=hint):
            kind: FixKind = "hint" if hint else "rule"
            yield Plan(kind, tags, drafts)
            if chunks and not hint:
                yield Plan(kind, tags + chunks, drafts)


def _is_forced(chunk: Bracket, diagnosis: Diagnosis, lattice: Lattice) -> bool:
    """Whether the grammar gets there only by skipping a word, or by taking a long row of chunks for one."""
    cat, start, end = chunk
    seen = any((one.cat, one.start, one.end) == chunk for one in lattice.chunks)
    merged = sum(start <= a and b <= end for _, a, b in diagnosis.chunks) > 1
    return cat == _ANY_WORD or (merged and not seen and end - start > _SHORT)


def _inside_chunks(
    case: Case, diagnosis: Diagnosis, drafter: ShallowDrafter, skipped: Sequence[bool]
) -> Iterator[Plan]:
    """Inside one chunk, a bracket needs no network."""
    labels = case.demands.labels
    if len(diagnosis.chunks) == 1 and all(wish.kind == "phrase" for wish in case.wishes):
        (cat, first, last), (label, start, end) = diagnosis.chunks[0], diagnosis.want
        for _, a, b in trimmed([diagnosis.want], skipped) if first <= start and end <= last else ():
            if line := drafter.multiword(labels.as_penn(label) or labels.as_penn(cat) or "X", a, b):
                yield Plan("chunk", [line])


def _all(lines: Iterable[str | None]) -> list[str]:
    return list(dict.fromkeys(filter(None, lines)))[:_MOST]


def _each_then_all(lines: list[str]) -> list[list[str]]:
    return [[line] for line in lines] + [lines] * (len(lines) > 1)
