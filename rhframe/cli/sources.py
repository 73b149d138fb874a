"""What the arguments of `rh parse` name: the documents to read and the place to write."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import typer

from rhframe.base.errors import InputError
from rhframe.base.files import files_under, stream, stream_file
from rhframe.plugins.specs import Format
from rhframe.scaling.corpus import Document
from rhframe.scaling.outputs import FileOutput, FolderOutput, Output

STDIN = Path("-")


def list_inputs(arguments: Sequence[Path], output: str | None) -> list[tuple[Path, Path]]:
    """Each file with its short name: its path below the folder that was given, or else its own name."""
    inputs = []
    for path in arguments:
        if path != STDIN and os.path.isdir(path):
            found = list(files_under(path, leave_out=Path(output) if output else None))
            if not found and len(arguments) == 1:
                raise InputError(f"{path}: this folder holds no files. Check the path.")
            inputs += [(file, file.relative_to(path)) for file in found]
        else:
            inputs.append((path, Path(path.name)))
    return inputs


def open_output(
    output: str | None, form: Format, arguments: Sequence[Path], inputs: Sequence[tuple[Path, Path]]
) -> Output:
    """Standard output, a file or a folder."""
    if output in (None, "-"):
        return Output(form, sys.stdout.buffer)
    path = Path(output)
    many = len(arguments) > 1 or any(map(os.path.isdir, arguments))
    if path.is_dir() or output.endswith(("/", os.sep)) or (many and not path.suffix and not path.exists()):
        if not inputs or STDIN in arguments:
            raise typer.BadParameter(
                "a folder needs input files to name its results after.", param_hint="--output"
            )
        if any(os.path.realpath(path) == os.path.realpath(argument) for argument in arguments):
            raise InputError(f"{path}: a rerun would take the results for input. Choose another --output.")
        return FolderOutput(form, path, inputs)
    if path.is_file() and any(os.path.isfile(file) and path.samefile(file) for file, _ in inputs):
        raise InputError(f"{path}: this is also an input, and would be overwritten. Choose another --output.")
    return FileOutput(form, path)


def total_size(paths: Sequence[Path]) -> int | None:
    """The bytes to be read, if that can be known."""
    if STDIN in paths:
        return None
    return sum(os.path.getsize(path) for path in paths if os.path.isfile(path)) or None


def file_document(path: Path, encoding: str | None, on_read: Callable[[int], None]) -> Document:
    """A file or standard input, which is opened when its turn comes."""
    if path == STDIN:
        return Document("", _read_stdin(encoding, on_read))
    return Document(str(path), _read_file(path, encoding, on_read))


def text_document(text: str, encoding: str | None) -> Document:
    """The value of --text. Bytes that the locale could not decode are decoded as a file's would be."""
    if any("\udc80" <= character <= "\udcff" for character in text):
        return Document("", stream(io.BytesIO(os.fsencode(text)), "--text", encoding))
    return Document("", [text])


def _read_stdin(encoding: str | None, on_read: Callable[[int], None]) -> Iterator[str]:
    if sys.stdin is None:
        raise InputError("Standard input is closed. Name a file, or give --text.")
    if sys.stdin.isatty():
        print("rh: reading text from the keyboard; end with Ctrl-D.", file=sys.stderr)
    yield from stream(getattr(sys.stdin.buffer, "raw", sys.stdin.buffer), "standard input", encoding, on_read)


def _read_file(path: Path, encoding: str | None, on_read: Callable[[int], None]) -> Iterator[str]:
    if os.path.isfile(path):
        # Decoding costs next to nothing, and a fault is better found before the parsing than hours into it.
        for _ in stream_file(path, encoding):
            pass
    yield from stream_file(path, encoding, on_read)
