"""The HTTP API for other programs."""

from __future__ import annotations

import asyncio
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from importlib.metadata import version
from typing import Any

from fastapi import APIRouter, HTTPException, Request, Response
from pydantic import ValidationError

from rhframe.base.errors import InputError, RhError, RuleError
from rhframe.formats import jsonl
from rhframe.plugins.specs import InputKind
from rhframe.scaling.batch_parser import BatchParser
from rhframe.scaling.pool import Pool
from rhframe.serve import schemas
from rhframe.serve.guard import BODY_BYTES
from rhframe.serve.workbench import Workbench
from rhframe.serve.worker import Worker
from rhframe.text.passages import Passage, batches

VERSION = version("rhframe")

# A long text takes its turns in batches of this many characters.
_BATCH = 2_000
_REFUSALS: dict[int | str, dict[str, Any]] = {
    status: {"model": schemas.Refusal, "description": description}
    for status, description in {
        403: "The Host or Origin header is foreign.",
        413: f"The body has more than {BODY_BYTES:,} bytes.",
        422: "The body or its text cannot be used.",
        503: "A worker process ended. Send the request again.",
    }.items()
}
_BODY = {
    "required": True,
    "content": {"application/json": {"schema": schemas.ParseRequest.model_json_schema()}},
}


class Parsing:
    """Parses with the workbench's parser as it is now: on its thread, or with more `jobs` in processes."""

    def __init__(self, workbench: Workbench, worker: Worker, jobs: int) -> None:
        self._workbench = workbench
        self._worker = worker
        self._jobs = jobs
        self._pool: Pool | None = None
        self._waiters = ThreadPoolExecutor(2 * jobs, "rh-wait")

    async def sentences(self, text: str, input: InputKind) -> list[str]:
        """Each as JSON."""
        parser = self._workbench.parser
        work = partial(_as_json, input=input)
        cut = await self._worker.call(lambda: list(batches(parser.cutter(input).cut([text]), _BATCH)))
        found: list[str] = []
        for first in range(0, len(cut), self._jobs):
            turn = [
                self._worker.call(work, parser, batch) if self._jobs == 1 else self._in_pool(work, batch)
                for batch in cut[first : first + self._jobs]
            ]
            found += [line for lines in await asyncio.gather(*turn) for line in lines]
        return found

    async def _in_pool(self, work: partial[list[str]], batch: list[Passage]) -> list[str]:
        if self._pool is None or self._pool.parser is not self._workbench.parser:
            self._retire()
            # A forked process would hold the clients' connections open.
            self._pool = Pool(self._workbench.parser, self._jobs, "spawn")
        pool = self._pool
        try:
            return await asyncio.get_running_loop().run_in_executor(self._waiters, pool.start(work, batch))
        except (InputError, RuleError):
            raise
        except RhError as error:
            if pool is self._pool:
                self._retire()
            raise HTTPException(503, "A worker process ended. Send the request again.") from error

    def _retire(self) -> None:
        if self._pool is not None:
            self._waiters.submit(self._pool.close)
        self._pool = None

    def close(self) -> None:
        """End the processes."""
        self._retire()
        self._waiters.shutdown()


def _as_json(parser: BatchParser, batch: list[Passage], input: InputKind) -> list[str]:
    lines = []
    for parsed in parser.parse_passages(batch, input):
        if isinstance(parsed, InputError):
            raise parsed
        lines += [jsonl.write(sentence).rstrip("\n") for sentence in parsed]
    return lines


def router(workbench: Workbench, parsing: Parsing) -> APIRouter:
    """`/parse` and `/health`."""
    routes = APIRouter()

    @routes.post(
        "/parse",
        operation_id="parse",
        response_model=schemas.Parsed,
        responses=_REFUSALS,
        openapi_extra={"requestBody": _BODY},
    )
    async def parse(request: Request) -> Response:
        """Split a text into sentences, and give each its tree."""
        # Read here, so that it counts as JSON whatever its Content-Type: `curl -d` calls it a form.
        try:
            asked = schemas.ParseRequest.model_validate_json(
                (await request.body()).removeprefix(b"\xef\xbb\xbf")
            )
        except ValidationError as error:
            fault = error.errors()[0]
            cause = ": ".join([*map(str, fault["loc"]), fault["msg"]])
            raise InputError(f'{cause}. Send JSON in UTF-8, as in {{"text": "The dog barked."}}.') from None
        sentences = await parsing.sentences(asked.text, asked.input)
        return Response(f'{{"sentences": [{", ".join(sentences)}]}}', media_type="application/json")

    @routes.get("/health", operation_id="health")
    async def health() -> schemas.Health:
        """Answers at once, however much there is to parse."""
        parser = workbench.parser
        packs = [pack.name for pack in parser.setup.packs]
        return schemas.Health(version=VERSION, chunker=parser.recipe.chunker, packs=packs)

    return routes
