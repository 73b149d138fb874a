"""The page's routes. Each hands its work to the worker's thread."""

from __future__ import annotations

import asyncio
import io
import json
import time
from collections.abc import AsyncIterator, Callable, Iterator
from dataclasses import replace
from functools import wraps
from typing import Any

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from fastapi.responses import StreamingResponse

from rhframe.base.errors import RhError
from rhframe.base.files import stream_bytes
from rhframe.corrections.corrector import Corrector
from rhframe.explanation.want import Wish
from rhframe.formats import glossary
from rhframe.formats.captions import printable
from rhframe.parser import Parser
from rhframe.readers import kinds
from rhframe.readers.document import Document
from rhframe.readers.options import ReadOptions
from rhframe.serve import cards, downloads, lists, opinions, reasons, requests
from rhframe.serve.cards import Json
from rhframe.serve.fixing import Fixer
from rhframe.serve.guard import Access
from rhframe.serve.texts import Entry, OpenText
from rhframe.serve.workbench import Workbench
from rhframe.serve.worker import Worker

# As many as a block of the page's list.
_FIRST_CARDS = 5
_PROGRESS_SECONDS = 0.1
_READ_ONLY = (
    "Other machines can reach this server, so it changes nothing. Start it without --host and --allow-host."
)


def routers(workbench: Workbench, worker: Worker, access: Access, reading: ReadOptions) -> list[APIRouter]:
    """The routes for anyone who can reach the server, and those for its own machine."""

    async def only_local() -> None:
        if access.public:
            raise HTTPException(403, _READ_ONLY)

    routes = _Routes(workbench, worker, access, reading)
    anyone, local = APIRouter(), APIRouter(dependencies=[Depends(only_local)])
    for handler in (routes.state, routes.labels, routes.typed, routes.cards, routes.why, routes.fixes):
        anyone.post(f"/{handler.__name__}")(_on_worker(worker, handler))
    for edit in (routes.close, routes.accept, routes.approve, routes.remove, routes.undo):
        local.post(f"/{edit.__name__}")(_on_worker(worker, edit))
    anyone.post("/list")(routes.listing)
    anyone.post("/changes")(routes.changes)
    anyone.post("/download")(routes.download)
    local.post("/open")(routes.open)
    local.post("/disagreements")(routes.disagreements)
    return [anyone, local]


def _on_worker(worker: Worker, handler: Callable[..., Json]) -> Callable[..., Any]:
    @wraps(handler)
    async def route(**arguments: object) -> Response:
        return Response(
            await worker.call(lambda: json.dumps(handler(**arguments))), media_type="application/json"
        )

    return route


class _Routes:
    def __init__(self, workbench: Workbench, worker: Worker, access: Access, reading: ReadOptions) -> None:
        self._workbench = workbench
        self._worker = worker
        self._access = access
        self._reading = reading
        self._fixer = Fixer(workbench)
        # The other chunker's parser, and the pipeline of ours that it goes with.
        self._other: tuple[object, Parser] | None = None
        self._loading = asyncio.Lock()

    def state(self) -> Json:
        return cards.state(self._workbench, self._access.public)

    def labels(self) -> Json:
        """The choices in the page's menus, with their meanings."""
        parser = self._workbench.parser
        grammar = parser.setup.grammar.stored_name
        known, meanings = Corrector(parser.pipeline, ()).labels, glossary.glossary_of(grammar)
        kinds = {
            "penn": known.penn - {"ROOT"},
            "tags": known.tags or meanings["tags"],
            "functions": known.functions,
        }
        menus = {
            kind: [[name, glossary.meaning(meanings, kind, name)] for name in sorted(names) if name]
            for kind, names in kinds.items()
        }
        return menus | {"key": glossary.key(grammar), "typedCharacters": requests.TYPED_CHARACTERS}

    def typed(self, asked: requests.View) -> Json:
        """With the first trees, which saves the page a second request."""
        text = self._typed(asked)
        return {"count": len(text.entries), "notes": text.notes} | self._cards(
            text.entries[:_FIRST_CARDS], asked
        )

    def cards(self, asked: requests.Cards) -> Json:
        return self._cards([self._entry(asked, place) for place in asked.places], asked)

    def why(self, asked: requests.Selection) -> Json:
        entry = self._entry(asked, asked.place)
        return reasons.reasons(self._workbench, entry, asked.start, asked.end, asked.look)

    def fixes(self, asked: requests.Wishes) -> Json:
        wishes = [Wish(one.kind, one.label, one.start, one.end) for one in asked.wishes]
        return self._fixer.propose(self._entry(asked, asked.place), wishes, asked.look)

    def close(self, asked: requests.Closing) -> Json:
        self._workbench.close(asked.file)
        return self.state()

    def accept(self, asked: requests.Choice) -> Json:
        self._fixer.accept(asked.fix)
        return self.state()

    def approve(self, asked: requests.Approval) -> Json:
        self._fixer.approve(self._entry(asked, asked.place), asked.approved, asked.revision)
        return self.state()

    def remove(self, asked: requests.Removal) -> Json:
        self._fixer.remove(self._entry(asked, asked.place), asked.line, asked.revision)
        return self.state()

    def undo(self) -> Json:
        self._workbench.undo()
        return self.state()

    async def open(self, request: Request, name: str, field: str = "", lines: bool = False) -> Response:
        """The body is the file. Its name is a label, which tells its kind, and never a path."""
        name = printable(name.replace("\\", "/").rpartition("/")[2])[-120:] or "file"
        layout = "lines" if lines and kinds.by_extension(name) == "text" else "auto"
        reading = replace(self._reading, input=layout, field=field or None)
        document = Document(name, stream_bytes(io.BytesIO(await request.body()), name), reading)

        def steps() -> Iterator[Json]:
            for text in self._workbench.open(document):
                yield {"done": len(text.entries)}
            yield {"file": text.id, "state": self.state()}

        return self._progress(steps())

    async def listing(self, asked: requests.Listing) -> Response:
        entries = await self._worker.call(self._entries, asked)
        if asked.kind == "matches":
            return self._progress(lists.matches(self._workbench, entries, asked.pattern))
        return self._progress(lists.doubts(self._workbench, entries))

    async def disagreements(self, asked: requests.View) -> Response:
        async with self._loading:
            ours = self._workbench.parser
            if self._other is None or self._other[0] is not ours.pipeline:
                self._other = ours.pipeline, await asyncio.to_thread(opinions.other_parser, ours)
        other = await self._worker.call(self._other[1].with_corrections, ours.recipe.corrections)
        entries = await self._worker.call(self._entries, asked)
        return self._progress(lists.disagreements(self._workbench, entries, other))

    async def changes(self, asked: requests.Choice) -> Response:
        entries = await self._worker.call(self._entries, asked)
        return self._progress(self._fixer.changes(asked.fix, entries, asked.look))

    async def download(self, asked: requests.Download) -> Response:
        def steps() -> Iterator[str]:
            if asked.format == "approved":
                yield from downloads.approved(self._workbench)
            elif asked.format == "corrections":
                yield from downloads.corrections(self._workbench)
            else:
                entries = [self._entry(asked, place) for place in asked.places]
                yield from downloads.trees(self._workbench, entries, asked.format, asked.look)

        parts = [part.encode(errors="backslashreplace") async for part in self._worker.steps(steps())]
        return Response(b"".join(parts), media_type="application/octet-stream")

    def _progress(self, steps: Iterator[Json]) -> Response:
        """JSON lines: some progress, and then the result or an error. It stops if the page stops reading."""

        async def lines() -> AsyncIterator[str]:
            due = time.monotonic() + _PROGRESS_SECONDS
            try:
                async for step in self._worker.steps(steps):
                    if "done" not in step or time.monotonic() > due:
                        yield json.dumps(step) + "\n"
                        due = time.monotonic() + _PROGRESS_SECONDS
            except RhError as error:
                yield json.dumps({"error": str(error)}) + "\n"

        return StreamingResponse(lines(), media_type="application/x-ndjson")

    def _typed(self, view: requests.View) -> OpenText:
        return self._workbench.typed(view.text, view.input)

    def _entry(self, view: requests.View, place: requests.Place) -> Entry:
        return self._workbench.entry(self._typed(view), *place)

    def _entries(self, view: requests.View) -> list[Entry]:
        return self._workbench.entries(self._typed(view))

    def _cards(self, entries: list[Entry], view: requests.View) -> Json:
        parsed = zip(entries, self._workbench.sentences(entries), strict=True)
        found = [cards.card(self._workbench, entry, sentence, view.look) for entry, sentence in parsed]
        return {"cards": found, "revision": self._workbench.revision}
