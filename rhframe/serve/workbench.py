"""The state of a session: the parser as its files now define it, the open texts, and what can be undone."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import count

from rhframe.base.errors import InputError, RhError
from rhframe.corrections.correction import Correction
from rhframe.corrections.spelling import sentence_key
from rhframe.packs.functions import forget_modules
from rhframe.parser import Parser
from rhframe.plugins.specs import InputKind
from rhframe.readers.document import Document
from rhframe.readers.options import ReadOptions
from rhframe.serve import editing, texts
from rhframe.serve.editing import Conflict, Edit
from rhframe.serve.sources import Sources
from rhframe.serve.texts import MOST_SENTENCES, TYPED, Entry, OpenText
from rhframe.trees.results import Sentence

_UNDOABLE = 200


class Workbench:
    """For one thread. `parser` comes with no corrections, and gets those of `sources`."""

    def __init__(self, parser: Parser, sources: Sources) -> None:
        self.sources = sources
        self.files: dict[int, OpenText] = {}
        # Why the files on disk are not in force, if they are not.
        self.fault = ""
        self.history: deque[tuple[str, list[Edit]]] = deque(maxlen=_UNDOABLE)
        self.typed = lru_cache(maxsize=4)(self._read_typed)
        self.parser = self._uncorrected = parser
        self.corrections: dict[str, list[Correction]] = {}
        # Names the parser as it is now. One from an earlier run of the server never matches.
        self.revision = ""
        self._ids = count(TYPED + 1)
        self._unparsed: Iterator[list[Entry]] = iter(())
        self._loaded_packs = sources.pack_stamps()
        self._load()

    def open(self, document: Document) -> Iterator[OpenText]:
        """Reads a file in steps, and opens it with the last."""
        text = OpenText(next(self._ids), document.name)
        room = MOST_SENTENCES - len(self.entries())
        yield from (text for _ in text.read(document, self.parser, room))
        if not text.entries:
            cause = text.notes[-1] if text.notes else f"{text.name}: it has no text."
            raise InputError(cause.removeprefix("warning: "))
        self.files[text.id] = text
        self._parse_ahead_again()
        yield text

    def close(self, file: int) -> None:
        """Free a file's memory."""
        self.files.pop(file, None)
        self._parse_ahead_again()

    def entries(self, typed: OpenText | None = None) -> list[Entry]:
        """Every open sentence."""
        return [entry for text in [*filter(None, [typed]), *self.files.values()] for entry in text.entries]

    def entry(self, typed: OpenText, file: int, number: int) -> Entry:
        """One of them."""
        text = typed if file == TYPED else self.files.get(file)
        if text is None or not 1 <= number <= len(text.entries):
            raise Conflict("That sentence is no longer open. Reload the page.")
        return text.entries[number - 1]

    def sentences(self, entries: Sequence[Entry]) -> list[Sentence]:
        """Their parses."""
        if due := [entry for entry in entries if entry.sentence is None]:
            for entry, sentence in zip(due, texts.parse(self.parser, due), strict=True):
                entry.sentence = sentence
        return [entry.sentence for entry in entries if entry.sentence]

    def parse_ahead(self) -> bool:
        """Parses a few sentences that a search or a list will need, and says whether there were any."""
        try:
            return bool(self.sentences(next(self._unparsed, [])))
        except RhError:  # The user gets it on looking at that sentence.
            return True

    def corrections_of(self, entry: Entry) -> list[Correction]:
        """Those in force."""
        return next((self.corrections[key] for key in entry.keys if key in self.corrections), [])

    def is_approved(self, entry: Entry) -> bool:
        """An approval is a correction that lays down the whole tree."""
        return any(correction.kind == "tree" for correction in self.corrections_of(entry))

    def seen_tokens(self, entry: Entry) -> list[tuple[int, int]]:
        """For each token that the parser sees, the entry's own. It does not see footnote marks."""
        segment = entry.segment
        if segment.plain is None or entry.keys[0] in self.corrections:
            return [(at, at + 1) for at in range(len(segment.tokens))]
        seen = range(len(segment.plain.tokens))
        parts = [[at for at, owner in enumerate(segment.owners) if owner == own] for own in seen]
        return [(own[0], own[-1] + 1) for own in parts]

    def seen_span(self, entry: Entry, start: int, end: int) -> tuple[int, int]:
        """Some of the entry's tokens, counted as the parser sees them."""
        seen = [
            at for at, (first, last) in enumerate(self.seen_tokens(entry)) if first < end and start < last
        ]
        if not seen or not start < end <= len(entry.segment.tokens):
            raise InputError("There is no word here that the parser sees. Select some words.")
        return seen[0], seen[-1] + 1

    def refresh(self) -> None:
        """Takes in edits made elsewhere. If they do not load, the parser stays as it was."""
        if self._seen != (self.sources.pack_stamps(), self.sources.correction_stamps()):
            try:
                self._load()
            except RhError as error:
                self.fault = str(error)

    def check(self, revision: str) -> None:
        """Raises `Conflict` unless the parser is the one that the user was looking at."""
        self.refresh()
        if self.fault:
            raise Conflict(f"Nothing is written until this is put right: {self.fault}")
        if revision != self.revision:
            raise Conflict("The corrections or rules have changed meanwhile. Look at the tree again.")

    def commit(self, description: str, edits: list[Edit]) -> None:
        """Makes the edits, unless the files would then not load."""
        editing.make(edits)
        try:
            self._load()
        except RhError:
            editing.make(editing.reversal(edits))
            raise
        self.history.append((description, edits))

    def undo(self) -> str:
        """Takes back the last edits, and says what they were."""
        if not self.history:
            raise Conflict("There is nothing to undo.")
        description, edits = self.history.pop()
        try:
            editing.make(editing.reversal(edits))
        except InputError:
            # Unlike a conflict, a full disk or a read-only file can be put right.
            self.history.append((description, edits))
            raise
        try:
            self._load()
        except RhError as error:
            self.fault = str(error)
        return description

    def _load(self) -> None:
        packs, _ = self._seen = self.sources.pack_stamps(), self.sources.correction_stamps()
        rebuilt, uncorrected = packs != self._loaded_packs, self._uncorrected
        if rebuilt:
            forget_modules()
            uncorrected = uncorrected.recipe.build()
        corrections = self.sources.corrections()
        before, self.parser = self.parser.recipe.corrections, uncorrected.with_corrections(corrections)
        self._uncorrected, self._loaded_packs = uncorrected, packs
        self.revision, self.fault = os.urandom(6).hex(), ""
        self.corrections = {}
        for correction in corrections:
            self.corrections.setdefault(sentence_key([correction.sentence]), []).append(correction)
        changed = {replace(one, place="") for one in before} ^ {replace(one, place="") for one in corrections}
        keys = {sentence_key([correction.sentence]) for correction in changed}
        for entry in self.entries():
            if rebuilt or not keys.isdisjoint(entry.keys):
                entry.forget()
        self.typed.cache_clear()
        self._parse_ahead_again()

    def _parse_ahead_again(self) -> None:
        self._unparsed = texts.in_steps([entry for entry in self.entries() if entry.sentence is None])

    def _read_typed(self, text: str, input: InputKind) -> OpenText:
        typed = OpenText(TYPED, "Your text")
        document = Document.of_text(text, ReadOptions(input))
        document.name = typed.name
        deque(typed.read(document, self.parser, MOST_SENTENCES), 0)
        return typed
