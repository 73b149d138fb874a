"""The application: the API, the page and its routes, behind the guard."""

from __future__ import annotations

import asyncio
import logging
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse
from fastapi.staticfiles import StaticFiles
from fastapi_offline import FastAPIOffline
from starlette.exceptions import HTTPException

from rhframe.base.errors import InputError, RhError
from rhframe.formats import page
from rhframe.readers.options import ReadOptions
from rhframe.serve import api, routes
from rhframe.serve.editing import Conflict
from rhframe.serve.guard import DOCS, Access, Guard, refusal
from rhframe.serve.workbench import Workbench
from rhframe.serve.worker import Worker

_STATIC = Path(__file__).parent / "static"
_WATCH_SECONDS = 0.5
_HINTS = {404: f" The routes are listed at {DOCS}.", 405: f" The methods are listed at {DOCS}."}


def create_app(workbench: Workbench, access: Access, reading: ReadOptions, jobs: int = 1) -> FastAPI:
    """`reading` is for the files that the page opens."""
    worker = Worker()
    parsing = api.Parsing(workbench, worker, jobs)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        upkeep = asyncio.create_task(_keep_up(workbench, worker))
        try:
            yield
        finally:
            upkeep.cancel()
            parsing.close()
            worker.close()

    app = FastAPIOffline(
        DOCS,
        None,
        title="rh",
        summary="English text to phrase trees, with heads, functions and scores.",
        version=api.VERSION,
        lifespan=lifespan,
    )
    app.add_middleware(Guard, access=access)
    for kind in (RhError, HTTPException, RequestValidationError, Exception):
        app.add_exception_handler(kind, _refuse)
    app.include_router(api.router(workbench, parsing))
    for router in routes.routers(workbench, worker, access, reading):
        app.include_router(router, prefix="/workbench", include_in_schema=False)

    @app.get("/", include_in_schema=False)
    async def index() -> Response:
        return FileResponse(_STATIC / "index.html")

    @app.get("/picture.css", include_in_schema=False)
    async def picture_sheet() -> Response:
        return Response(page.picture_sheet(), media_type="text/css")

    @app.get("/static/{name}.js", include_in_schema=False)
    async def script(name: str) -> Response:
        # Some Windows machines map .js to a type with which a browser runs no module.
        if name not in scripts:
            raise HTTPException(404)
        return Response(scripts[name], media_type="text/javascript")

    scripts = {file.stem: file.read_text(encoding="utf-8") for file in _STATIC.glob("*.js")}
    scripts["picture"] = page.asset("picture.js")
    app.mount("/static", StaticFiles(directory=_STATIC))
    return app


async def _keep_up(workbench: Workbench, worker: Worker) -> None:
    """Watches the user's files, and between requests parses the open sentences."""
    while True:
        due = time.monotonic() + _WATCH_SECONDS
        try:
            await worker.call_unasked(workbench.refresh)
            while time.monotonic() < due and worker.idle and await worker.call_unasked(workbench.parse_ahead):
                pass
        except Exception:
            logging.getLogger("rhframe").exception("rh: a fault in the workbench")
        await asyncio.sleep(due - time.monotonic())


async def _refuse(_: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        hint = _HINTS.get(error.status_code, "")
        response = refusal(error.status_code, f"{error.detail}.{hint}" if hint else error.detail)
        response.headers.update(error.headers or {})
        return response
    if isinstance(error, RequestValidationError):
        fault = error.errors()[0]
        return refusal(422, f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}.")
    if isinstance(error, RhError):
        return refusal(
            409 if isinstance(error, Conflict) else 422 if isinstance(error, InputError) else 500, str(error)
        )
    return refusal(500, f"A fault in rh ({type(error).__name__}). The server's terminal has the details.")
