"""The zip archive that a .docx or .xlsx file is. Its limits are checked before anything is unpacked."""

from __future__ import annotations

import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from tempfile import TemporaryFile
from typing import BinaryIO

from rhframe.base import limits
from rhframe.base.errors import InputError

# A member of up to this many bytes may be packed as tightly as it likes.
_SMALL = 10_000_000
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, OSError, ValueError)


@contextmanager
def opened(blocks: Iterable[bytes], name: str) -> Iterator[tuple[BinaryIO, str]]:
    """A copy to seek in, since the bytes may come from a pipe, and its kind: "docx" or "xlsx"."""
    with TemporaryFile() as file:
        for block in blocks:
            file.write(block)
            if file.tell() > limits.ARCHIVE_BYTES:
                raise InputError(
                    f"{name}: larger than the limit of {limits.ARCHIVE_BYTES:,} bytes. Split it."
                )
        yield file, _checked_kind(file, name)


def damaged(name: str, error: Exception) -> InputError:
    """The refusal of an archive, or of the XML in it."""
    return InputError(f"{name}: the file is damaged or cut short ({error}). Open it, and save it again.")


def _checked_kind(file: BinaryIO, name: str) -> str:
    try:
        with zipfile.ZipFile(file) as archive:
            members = archive.infolist()
            folders = {member.filename.partition("/")[0] for member in members}
            if "[Content_Types].xml" not in folders or not folders & {"word", "xl"}:
                raise InputError(
                    f"{name}: this is a zip archive, binary and not text. "
                    "Unpack it or, if it is a document, save it as .docx or .xlsx."
                )
            _check_size(members, name)
            for member in members:
                if member.filename.endswith((".xml", ".rels")):
                    with archive.open(member) as part:
                        # Entities can multiply a text, and no office program writes them.
                        if b"<!DOCTYPE" in part.read(1 << 16).replace(b"\0", b""):
                            raise InputError(f"{name}: its XML has a DOCTYPE. Open it, and save it again.")
    except DAMAGE as error:
        raise damaged(name, error) from None
    return "docx" if "word" in folders else "xlsx"


def _check_size(members: list[zipfile.ZipInfo], name: str) -> None:
    """`zipfile` unpacks no more than the size that a member states."""
    size, packed = sum(m.file_size for m in members), sum(m.compress_size for m in members)
    for beyond, limit in (
        (len(members) > limits.ARCHIVE_MEMBERS, f"{limits.ARCHIVE_MEMBERS:,} members"),
        (size > limits.ARCHIVE_BYTES, f"{limits.ARCHIVE_BYTES:,} bytes"),
        (size > max(_SMALL, limits.ARCHIVE_RATIO * packed), f"{limits.ARCHIVE_RATIO} times its size"),
    ):
        if beyond:
            raise InputError(f"{name}: it unpacks to more than the limit of {limit}. Save it as CSV or text.")
