"""`rh serve`."""

from __future__ import annotations

import gc
import threading
import webbrowser
from collections import deque
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rhframe.base.errors import InputError, SetupError
from rhframe.cli import options, sources
from rhframe.readers.options import ReadOptions

if TYPE_CHECKING:
    from rhframe.serve.workbench import Workbench

_LIBRARIES = ("fastapi", "fastapi_offline", "uvicorn")


def serve(
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[FILE...]", readable=False, help="Files or folders to open."),
    ] = None,
    port: Annotated[
        int | None,
        typer.Option(
            "--port", metavar="N", min=0, max=65535, help="Default: 8000, or another if that is in use."
        ),
    ] = None,
    host: Annotated[
        str,
        typer.Option(
            "--host", metavar="ADDRESS", help="Where to listen. Beyond this machine, writing is off."
        ),
    ] = "127.0.0.1",
    allow_host: Annotated[
        list[str] | None,
        typer.Option(
            "--allow-host", metavar="NAME", help="A name that others call it by. Writing is off. Repeatable."
        ),
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open the page.")] = False,
    input: options.InputOption = options.Input.auto,
    field: options.FieldOption = None,
    keep: options.KeepOption = None,
    sheet: options.SheetOption = None,
    encoding: options.EncodingOption = None,
    chunker: options.ChunkerOption = "builtin",
    model: options.ModelOption = None,
    pack: options.PackOption = None,
    scoring: options.ScoringOption = options.Scoring.hybrid,
    engine: options.EngineOption = options.EngineName.overlay,
    no_prune: options.NoPruneOption = False,
    corrections: options.CorrectionsOption = None,
    jobs: Annotated[
        int, typer.Option("--jobs", "-j", metavar="N", min=1, help="Answer POST /parse in N processes.")
    ] = 1,
) -> None:
    """Look at trees and fix them in a browser, and parse for other programs over HTTP.

    Accepted corrections go to the last --corrections file, which need not exist yet, and accepted rules to
    the last --pack that is a folder.
    """
    if not all(map(find_spec, _LIBRARIES)):
        raise SetupError(
            "rh serve needs the `serve` extra. Run `pip install '.[serve]'` in rhframe's source folder, "
            "or `pip install fastapi fastapi-offline uvicorn`."
        )
    from rhframe.serve import listening
    from rhframe.serve.app import create_app
    from rhframe.serve.sources import Sources
    from rhframe.serve.workbench import Workbench

    parser = options.build_parser(chunker, model, pack, scoring, engine, no_prune)
    workbench = Workbench(parser, Sources(corrections or (), parser.recipe.packs))
    _open(workbench, files or [], options.reading(input, encoding, field, keep, sheet))
    with listening.listen(host, port) as listener:
        address, port = listener.getsockname()[:2]
        access, url = listening.access_of(address, host, allow_host or ()), listening.url_of(address, port)
        # The table options name the columns of these files, and would not fit those that the page opens.
        app = create_app(workbench, access, ReadOptions(encoding=encoding), jobs)
        _tell_of_writing(workbench, access.public)
        sources.tell(f"serving at {url} (the API is described at {url}docs). Ctrl-C stops it.")
        if not no_browser:
            # A text browser would not return.
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        gc.freeze()
        try:
            listening.run(app, listener)
        finally:
            _print_unsaved(workbench)


def _open(workbench: Workbench, files: list[Path], reading: ReadOptions) -> None:
    for source in sources.list_inputs(files):
        try:
            (text,) = deque(workbench.open(sources.document_of(source, reading)), 1)
        except InputError as error:
            sources.tell(str(error))
        else:
            for note in text.notes:
                sources.tell(note)
    if files and not workbench.files:
        raise typer.Exit(1)


def _tell_of_writing(workbench: Workbench, public: bool) -> None:
    file = workbench.sources.corrections_file
    if public and file.path and not file.path.exists():
        raise InputError(
            f"{file.name}: no such file, and with writing off it cannot be made. Check the path."
        )
    if public:
        sources.tell(
            "warning: this server has no login. Whoever can reach it can parse text, and read the open files "
            "and corrections. Writing is off."
        )
    elif file.path is None:
        for path in workbench.sources.only_read:
            sources.tell(f"{path} is only read, since it is not a corrections file in UTF-8.")
        sources.tell(
            "corrections will last until the server stops. To keep them, add --corrections NEW_FILE."
        )
    else:
        sources.tell(f"corrections go to {file.name}{'' if file.path.exists() else ', which is a new file'}.")


def _print_unsaved(workbench: Workbench) -> None:
    file = workbench.sources.corrections_file
    if file.path is None and file.text():
        sources.tell("these corrections were in no file. Save them as one, and name it with --corrections:")
        print(file.text(), end="", flush=True)
