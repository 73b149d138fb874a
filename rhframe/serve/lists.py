"""Lists of open sentences. Each is made in steps that tell its progress, and the last step is the list.

An item is a sentence's file and number, with remarks on it. A remark may point at some of its tokens.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from rhframe.evaluation.breakdown import quote
from rhframe.evaluation.review import Finding, review
from rhframe.parser import Parser
from rhframe.search.matching import Search
from rhframe.serve import opinions, texts
from rhframe.serve.cards import Json
from rhframe.serve.texts import Entry
from rhframe.serve.workbench import Workbench
from rhframe.trees.results import Sentence
from rhframe.trees.treebank import Bracket

# A search shows so many sentences while it goes on.
_EARLY = 50


def scan(
    workbench: Workbench, entries: list[Entry], visit: Callable[[list[Entry], list[Sentence]], object]
) -> Iterator[Json]:
    """Hands the entries and their parses to `visit`, a few at a time."""
    done = 0
    for step in texts.in_steps(entries):
        visit(step, workbench.sentences(step))
        done += len(step)
        yield {"done": done, "total": len(entries)}


def matches(workbench: Workbench, entries: list[Entry], pattern: str) -> Iterator[Json]:
    """As `rh find`."""
    search = Search(pattern)
    items: list[Json] = []

    def visit(step: list[Entry], sentences: list[Sentence]) -> None:
        for entry, sentence in zip(step, sentences, strict=True):
            found = [
                (match.label, match.phrase.start, match.phrase.end) for match in search.matches(sentence)
            ]
            if found:
                items.append(_item(entry, [_remark(entry, "", one) for one in found], marked=True))

    yield from (step | {"items": items[:_EARLY]} for step in scan(workbench, entries, visit))
    count = sum(len(item["remarks"]) for item in items)
    yield {"items": items, "summary": f"Matches: {count:,}, in {len(items):,} of {len(entries):,} sentences"}


def doubts(workbench: Workbench, entries: list[Entry]) -> Iterator[Json]:
    """As `rh review`, less the approved sentences."""
    entries = [entry for entry in entries if not workbench.is_approved(entry)]
    parsed: list[Sentence] = []
    yield from scan(workbench, entries, lambda _, sentences: parsed.extend(sentences))
    result = review(parsed)
    pairs = [(entries[finding.number - 1], finding) for finding in result.findings]
    yield {"items": [_item(entry, _reasons(entry, one)) for entry, one in pairs], "summary": result.summary()}


def _reasons(entry: Entry, finding: Finding) -> list[Json]:
    remarks: list[Json] = [{"text": reason} for reason in finding.reasons() if not reason.startswith("-1")]
    for node in finding.dispreferred:
        remarks.append(_remark(entry, f"-1 {node.rule}", (f"{node.cat} {node.fun}", node.start, node.end)))
    return remarks


def disagreements(workbench: Workbench, entries: list[Entry], other: Parser) -> Iterator[Json]:
    """The sentences to which another parser gives other Penn phrases, those with the most first."""
    entries = [entry for entry in entries if not workbench.is_approved(entry)]
    name = other.recipe.chunker
    items: list[Json] = []

    def visit(step: list[Entry], sentences: list[Sentence]) -> None:
        due = [entry for entry in step if entry.second_opinion is None]
        for entry, second in zip(due, texts.parse(other, due), strict=True):
            entry.second_opinion = opinions.penn_phrases(second, second.tree)
        for entry, sentence in zip(step, sentences, strict=True):
            ours, theirs = opinions.penn_phrases(sentence, sentence.tree), entry.second_opinion or []
            remarks = [_remark(entry, f"{name} has", one) for one in theirs if one not in ours]
            remarks += [_remark(entry, f"{name} lacks", one) for one in ours if one not in theirs]
            if remarks:
                items.append(_item(entry, remarks))

    yield from scan(workbench, entries, visit)
    items.sort(key=lambda item: -len(item["remarks"]))
    yield {
        "items": items,
        "summary": f"The {name} chunker disagrees on {len(items):,} of {len(entries):,} sentences",
    }


def _item(entry: Entry, remarks: list[Json], marked: bool = False) -> Json:
    return {"file": entry.file, "number": entry.number, "remarks": remarks, "marked": marked}


def _remark(entry: Entry, opening: str, phrase: Bracket) -> Json:
    words = quote(phrase, [token.text for token in entry.segment.tokens])
    return {"text": f"{opening.strip()} {words}".strip(), "start": phrase[1], "end": phrase[2]}
