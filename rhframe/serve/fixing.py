"""From what a user wants of a sentence to the fixes on offer, what else they change, and their edits."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import count

from rhframe.base.errors import InputError
from rhframe.corrections.reader import HEADER
from rhframe.evaluation.diff import diff
from rhframe.explanation.fixes import Fix, Remedy
from rhframe.explanation.want import Wish
from rhframe.formats.captions import printable
from rhframe.serve import texts
from rhframe.serve.cards import Json, Look, picture
from rhframe.serve.editing import Conflict
from rhframe.serve.lists import scan
from rhframe.serve.sources import without_statement
from rhframe.serve.texts import Entry
from rhframe.serve.workbench import Workbench
from rhframe.trees.results import Sentence

_KEPT, _SHOWN = 64, 25
_NO_PACK = "To save a rule, make a pack with `rh pack new mine`, and start with `rh serve --pack ./mine`."


@dataclass(frozen=True)
class _Offer:
    fix: Fix
    entry: Entry
    revision: str


class Fixer:
    """A request names a fix by its number and never gives its text, since a rule can name code to run."""

    def __init__(self, workbench: Workbench) -> None:
        self._workbench = workbench
        self._offers: OrderedDict[str, _Offer] = OrderedDict()
        self._numbers = count(1)

    def propose(self, entry: Entry, wishes: list[Wish], look: Look) -> Json:
        """Why the parse is not as wished, and the fixes of `rh explain`."""
        workbench = self._workbench
        workbench.refresh()
        seen = [
            Wish(kind, label, *workbench.seen_span(entry, start, end)) for kind, label, start, end in wishes
        ]
        (explanation,) = workbench.parser.explain_segments([entry.segment], seen)
        assert explanation.diagnosis is not None
        fixes = []
        for fix in explanation.diagnosis.fixes:
            id = f"{workbench.revision}-{next(self._numbers)}"
            self._offers[id] = _Offer(fix, entry, workbench.revision)
            if len(self._offers) > _KEPT:
                self._offers.popitem(last=False)
            files = [workbench.sources.file_for(remedy) for remedy in fix.remedies]
            fixes.append(
                {
                    "id": id,
                    "kind": fix.kind,
                    "summary": fix.summary,
                    "picture": picture(fix.sentence, look),
                    "differences": _differences(explanation.sentence, fix.sentence),
                    "texts": [
                        {"text": remedy.text, "file": file.name if file and file.path else None}
                        for remedy, file in zip(fix.remedies, files, strict=True)
                    ],
                    "obstacle": "" if all(files) else _NO_PACK,
                }
            )
        reason = explanation.diagnosis.reason
        return {"reason": reason, "picture": picture(explanation.sentence, look), "fixes": fixes}

    def changes(self, id: str, entries: list[Entry], look: Look) -> Iterator[Json]:
        """The other sentences that a fix would change, in steps. The first few come with their trees."""
        offer = self._offer(id)
        amended = self._workbench.parser.with_remedies(offer.fix.remedies)
        others = [one for one in entries if (one.file, one.number) != (offer.entry.file, offer.entry.number)]
        tried = others
        if offer.fix.kind == "correction":
            tried = [one for one in others if set(one.keys) & set(offer.entry.keys)]
        changed: list[Json] = []

        def visit(step: list[Entry], sentences: list[Sentence]) -> None:
            for entry, before, after in zip(step, sentences, texts.parse(amended, step), strict=True):
                if differences := _differences(before, after):
                    change: Json = {
                        "file": entry.file,
                        "number": entry.number,
                        "text": printable(before.text),
                    }
                    if len(changed) < _SHOWN:
                        change["pictures"] = [picture(before, look), picture(after, look)]
                    changed.append(change | {"differences": differences})

        yield from scan(self._workbench, tried, visit)
        yield {"changes": changed, "others": len(others)}

    def accept(self, id: str) -> None:
        """Writes a fix."""
        offer = self._offer(id)
        edits = []
        for remedy in offer.fix.remedies:
            file = self._workbench.sources.file_for(remedy)
            if file is None:
                raise InputError(_NO_PACK)
            edits.append(file.edited(remedy.added_to))
        self._workbench.commit(f"the fix of “{_opening(offer.fix.sentence)}”", edits)

    def approve(self, entry: Entry, approved: bool, revision: str) -> None:
        """Lays down a sentence's present tree as a correction, or takes that back."""
        workbench = self._workbench
        workbench.check(revision)
        (sentence,) = workbench.sentences([entry])
        tree = next((one for one in workbench.corrections_of(entry) if one.kind == "tree"), None)
        if approved == (tree is not None):
            return
        if tree is None:
            words = printable(sentence.text_of(0, len(sentence.tokens)))
            text = f"{HEADER}\n= {words}\ntree: {sentence.to_penn()}\n"
            edit = workbench.sources.corrections_file.edited(Remedy("correction", text).added_to)
            workbench.commit(f"the approval of “{_opening(sentence)}”", [edit])
        elif line := workbench.sources.line_of(tree):
            self.remove(entry, line, revision)
        else:
            raise InputError(f"This tree comes from {tree.place}, which is only read. Change it there.")

    def remove(self, entry: Entry, line: int, revision: str) -> None:
        """Takes one of a sentence's corrections out of the corrections file."""
        workbench, sources = self._workbench, self._workbench.sources
        workbench.check(revision)
        if line not in map(sources.line_of, workbench.corrections_of(entry)):
            raise Conflict(f"This sentence has no correction at line {line}. Look at it again.")
        (sentence,) = workbench.sentences([entry])
        edit = sources.corrections_file.edited(partial(without_statement, line=line))
        workbench.commit(f"the removal of a correction of “{_opening(sentence)}”", [edit])

    def _offer(self, id: str) -> _Offer:
        self._workbench.check(id.partition("-")[0])
        if id not in self._offers:
            raise Conflict("That fix is no longer on offer. Ask for it again.")
        return self._offers[id]


def _differences(before: Sentence, after: Sentence) -> list[str]:
    """The lines of `rh diff`."""
    return [
        line.strip() for change in diff([before], [after]).changes for line in str(change).splitlines()[1:]
    ]


def _opening(sentence: Sentence) -> str:
    text = printable(sentence.text)
    return text if len(text) <= 40 else text[:39] + "…"
