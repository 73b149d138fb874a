"""What `--output` names, and the format that goes with it."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

import typer

from rhframe.base import overwriting
from rhframe.base.errors import InputError
from rhframe.cli.sources import STDIN, Source, files_of
from rhframe.plugins.registry import registry
from rhframe.plugins.specs import Format
from rhframe.scaling.journal import Journal
from rhframe.scaling.outputs import FileOutput, FolderOutput, Output

# Besides each format's own suffix.
_SUFFIXES = {
    ".json": "json",
    ".ndjson": "json",
    ".ptb": "ptb",
    ".penn": "ptb",
    ".htm": "html",
    ".txt": "tree",
}
_NOT_WRITTEN = (".xlsx", ".xls", ".docx", ".pdf", ".png", ".zip", ".bz2", ".xz", ".zst")


def folder_of(output: str | None, arguments: Sequence[Path]) -> Path | None:
    """The folder for a result an input, if that is what `output` names."""
    if output is None or output == "-":
        return None
    path = Path(output)
    many = len(arguments) > 1 or any(map(os.path.isdir, arguments))
    if not (
        path.is_dir() or output.endswith(("/", os.sep)) or (many and not path.suffix and not path.exists())
    ):
        return None
    if not arguments or STDIN in arguments:
        raise typer.BadParameter(
            "a folder needs input files to name its results after.", param_hint="--output"
        )
    if any(os.path.realpath(path) == os.path.realpath(argument) for argument in arguments):
        raise InputError(f"{path}: a rerun would take the results for input. Choose another --output.")
    return path


def format_of(file: str | None) -> str:
    """The format that a file's extension asks for."""
    suffix = Path((file or "").lower().removesuffix(".gz")).suffix
    if suffix in _NOT_WRITTEN:
        raise typer.BadParameter(f"no format writes a {suffix} file. Name a --format.", param_hint="--output")
    supplied = (item for plugin in registry().plugins for item in plugin.supplies)
    names = sorted(item.name for item in supplied if isinstance(item, Format) and item.suffix == suffix)
    return _SUFFIXES.get(suffix) or (names[0] if names else "tree")


def without_results(inputs: Sequence[Source], folder: Path) -> list[Source]:
    """An output folder may lie inside an input folder. Only the results of earlier runs are no input."""
    results = {overwriting.identity(folder / name) for name in Journal(folder).entries} - {None}
    return [
        one for one in inputs if not (results and one.in_folder and overwriting.identity(one.path) in results)
    ]


def open_output(
    output: str | None,
    folder: Path | None,
    form: Format,
    inputs: Sequence[Source],
    also_read: Sequence[Path],
    settings: Callable[[], list[str]],
    tell: Callable[[str], object],
) -> Output:
    """Standard output, a file or a folder. None may be among the inputs, or among what is `also_read`."""
    read = [*files_of(inputs), *also_read]
    if folder is not None:
        sink = FolderOutput(form, folder, [(one.path, one.name) for one in inputs], settings(), tell)
        overwriting.refuse_overwriting(sink.targets.values(), read)
        return sink
    if output is None or output == "-":
        overwriting.refuse_overwriting([overwriting.STDOUT], also_read)
        return Output(form, sys.stdout.buffer)
    overwriting.refuse_overwriting([Path(output)], read)
    return FileOutput(form, Path(output))
