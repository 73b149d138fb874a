"""The documents that a command's arguments name."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from rhframe.base import overwriting
from rhframe.base.errors import InputError
from rhframe.base.files import files_under, stream_bytes
from rhframe.readers.document import Document, Tell
from rhframe.readers.options import ReadOptions

STDIN = Path("-")


class Source(NamedTuple):
    """A file to read. `name` is its path below the folder that was given, or else its own name."""

    path: Path
    name: Path
    # Its size when it was listed. What is added later may be this run's own output, by way of `tee`.
    size: int | None = None
    in_folder: bool = False


def tell(message: str) -> None:
    """Print a note or a warning."""
    print(f"rh: {message}", file=sys.stderr)


def documents(files: Sequence[Path] | None, text: str | None, reading: ReadOptions) -> Iterator[Document]:
    """The value of --text, or else the files, or else standard input."""
    if text is not None:
        return iter([Document.of_text(text, reading, tell)])
    return (document_of(source, reading) for source in list_inputs(files or [STDIN]))


def list_inputs(arguments: Sequence[Path]) -> list[Source]:
    """The files, and those in the folders, except any that a redirection has just made for the output."""
    stdout, stderr = map(overwriting.identity, (overwriting.STDOUT, overwriting.STDERR))
    inputs = []
    for path in arguments:
        if path == STDIN or not os.path.isdir(path):
            inputs.append(Source(path, Path(path.name), None if path == STDIN else _size(path) or None))
            continue
        found = list(files_under(path))
        if not found and len(arguments) == 1:
            raise InputError(f"{path}: this folder holds no files. Check the path.")
        for file in found:
            key, size = overwriting.identity(file), _size(file)
            if key is not None and ((key == stdout and not size) or (key == stderr and key != stdout)):
                tell(f"{file} is left out, because this run writes to it.")
            else:
                inputs.append(Source(file, file.relative_to(path), size, in_folder=True))
    overwriting.refuse_overwriting([overwriting.STDOUT], files_of(inputs))
    return inputs


def files_of(inputs: Sequence[Source]) -> list[Path | int]:
    """The inputs as the guard against overwriting takes them."""
    return [overwriting.STDIN if source.path == STDIN else source.path for source in inputs]


def total_size(inputs: Sequence[Source]) -> int | None:
    """The bytes to be read, if that can be known."""
    if any(source.path == STDIN for source in inputs):
        return None
    return sum(source.size or 0 for source in inputs) or None


def document_of(
    source: Source, reading: ReadOptions, tell: Tell = tell, on_read: Callable[[int], object] = int
) -> Document:
    """A file or standard input, which is opened when its turn comes."""
    if source.path == STDIN:
        return Document("", _read_stdin(on_read), reading, tell)
    return Document.of_file(source.path, reading, tell, on_read, source.size)


def _size(path: Path) -> int | None:
    return os.path.getsize(path) if os.path.isfile(path) else None


def _read_stdin(on_read: Callable[[int], object]) -> Iterator[bytes]:
    if sys.stdin is None:
        raise InputError("Standard input is closed. Name a file, or give --text.")
    if sys.stdin.isatty():
        tell("reading text from the keyboard; end with Ctrl-D.")
    yield from stream_bytes(getattr(sys.stdin.buffer, "raw", sys.stdin.buffer), "standard input", on_read)
