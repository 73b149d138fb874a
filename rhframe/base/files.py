"""The one way in for users' files: gzip, encodings, pipes and folders."""

from __future__ import annotations

import os
import select
import zlib
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from rhframe.base import limits
from rhframe.base.decoding import decode
from rhframe.base.errors import InputError

BLOCK = 1 << 15
_GZIP = b"\x1f\x8b"


def read_text(path: Path | str, encoding: str | None = None) -> str:
    """A whole file, such as a rule file or a treebank, decoded as prose is. Every line end becomes "\\n"."""
    return joined(stream_file(Path(path), encoding), str(path)).replace("\r\n", "\n").replace("\r", "\n")


def stream_file(path: Path, encoding: str | None = None) -> Iterator[str]:
    """The text of a file in blocks, line ends as they are."""
    return decode(file_bytes(path), str(path), encoding)


def file_bytes(
    path: Path, on_read: Callable[[int], object] = int, size: int | None = None
) -> Iterator[bytes]:
    """The bytes of a file, as `stream_bytes` gives them."""
    try:
        with open(path, "rb", buffering=0) as file:
            yield from stream_bytes(file, str(path), on_read, size)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file. Check the path.") from None
    except IsADirectoryError:
        raise InputError(f"{path}: this is a folder. Name a file.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror or error}).") from None


def stream_bytes(
    file: BinaryIO, name: str, on_read: Callable[[int], object] = int, size: int | None = None
) -> Iterator[bytes]:
    """An unbuffered file in blocks, up to `size`, with gzip undone. `on_read` is told each count of bytes.

    An empty block says that the next read may have to wait, so work in hand should be finished now.
    """
    return _unzipped(_blocks(file, on_read, size), name)


def joined(blocks: Iterable[str], name: str) -> str:
    """The whole of a text that cannot be read as a stream."""
    parts, size = [], 0
    for text in blocks:
        parts.append(text)
        size += len(text)
        if size > limits.FILE_CHARACTERS:
            raise InputError(f"{name}: more than {limits.FILE_CHARACTERS:,} characters. Split the file.")
    return "".join(parts)


def files_under(folder: Path, *, leave_out: Path | None = None) -> Iterator[Path]:
    """The files in a folder and its subfolders, in order of name, without hidden ones.

    A subfolder that cannot be listed is yielded itself, so that reading it reports the fault.
    """
    try:
        entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
    except OSError:
        yield folder
        return
    for entry in entries:
        path = folder / entry.name
        if entry.name.startswith(".") or (
            leave_out and os.path.realpath(path) == os.path.realpath(leave_out)
        ):
            continue
        if entry.is_dir(follow_symlinks=False):
            yield from files_under(path, leave_out=leave_out)
        elif os.path.isfile(path) or not os.path.exists(path):
            yield path


def _blocks(file: BinaryIO, on_read: Callable[[int], object], size: int | None) -> Iterator[bytes]:
    live = not file.seekable() or file.isatty()
    while block := file.read(BLOCK if size is None else min(BLOCK, size - file.tell())):
        on_read(len(block))
        yield block
        if live and not _has_more(file, len(block)):
            yield b""


def _has_more(file: BinaryIO, last_size: int) -> bool:
    try:
        return bool(select.select([file], [], [], 0)[0])
    except (OSError, ValueError):  # Windows cannot poll a pipe
        return last_size == BLOCK


def _unzipped(blocks: Iterator[bytes], name: str) -> Iterator[bytes]:
    head = next(blocks, None)
    if head is None:
        return
    blocks = chain([head], blocks)
    try:
        yield from _inflate(blocks) if head.startswith(_GZIP) else blocks
    except (zlib.error, EOFError):
        raise InputError(f"{name}: the gzip data is damaged or cut short. Fetch the file again.") from None


def _inflate(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """Unlike gzip.GzipFile, this passes on a pipe's pauses, and so does not hold back its last lines."""
    member = zlib.decompressobj(wbits=31)
    for block in blocks:
        if not block:
            yield block
        while block:
            if member.eof:
                if not (block := block.lstrip(b"\0")):  # padding after a member
                    break
                member = zlib.decompressobj(wbits=31)
            if data := member.decompress(block, BLOCK):
                yield data
            block = member.unused_data if member.eof else member.unconsumed_tail
    if data := member.flush():
        yield data
    if not member.eof:
        raise EOFError
