"""The files that fixes are written to. A write is atomic, can be undone, and spares edits made elsewhere."""

from __future__ import annotations

import os
import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from rhframe.base.errors import InputError, RhError
from rhframe.base.replacing import replacing


class Conflict(RhError):
    """Something has changed since the user last saw it."""


class Editable:
    """A file that need not exist yet. With no path, it is held in memory."""

    def __init__(self, path: Path | None) -> None:
        self.path = path
        inside = path and path.is_relative_to(Path.cwd())
        self.name = str(path.relative_to(Path.cwd()) if path and inside else path or "memory")
        self._held: bytes | None = None

    def read(self) -> bytes | None:
        """None if it is not there."""
        try:
            return self.path.read_bytes() if self.path else self._held
        except FileNotFoundError:
            return None
        except OSError as error:
            raise InputError(f"{self.name}: cannot be read ({error.strerror}).") from None

    def text(self) -> str:
        """Every line end is "\\n"."""
        return self._decoded(self.read())

    def edited(self, change: Callable[[str], str]) -> Edit:
        """The change of its text, not yet made. Its line ends and its byte-order mark stay as they are."""
        before = self.read()
        text = change(self._decoded(before))
        if b"\r\n" in (before or b""):
            text = text.replace("\n", "\r\n")
        encoding = "utf-8-sig" if (before or b"").startswith(b"\xef\xbb\xbf") else "utf-8"
        return Edit(self, before, text.encode(encoding))

    def replace(self, before: bytes | None, after: bytes | None) -> None:
        """Raises `Conflict` unless it holds `before`. None stands for no file."""
        if self.path is None:
            self._held = after
            return
        # A link must stay a link.
        target = Path(os.path.realpath(self.path))
        try:
            if target.exists() and not os.access(target, os.W_OK):
                raise InputError(f"{self.name} is read-only. Make it writable.")
            if after is None:
                self._expect(before)
                target.unlink()
                return
            with replacing(target) as file:
                file.write(after)
                file.flush()
                os.fsync(file.fileno())
                if target.exists():
                    shutil.copymode(target, file.name)
                # As late as can be, since an editor takes no lock.
                self._expect(before)
        except OSError as error:
            raise InputError(f"{self.name}: cannot be written ({error.strerror}). It is unchanged.") from None

    def _expect(self, content: bytes | None) -> None:
        if self.read() != content:
            raise Conflict(f"{self.name} has been edited elsewhere, and is left as it is. Change it there.")

    def _decoded(self, data: bytes | None) -> str:
        try:
            return (data or b"").decode("utf-8-sig").replace("\r\n", "\n").replace("\r", "\n")
        except UnicodeDecodeError:
            raise InputError(f"{self.name} is not in UTF-8. Save it as that.") from None


@dataclass(frozen=True)
class Edit:
    """A file's bytes before and after."""

    file: Editable
    before: bytes | None
    after: bytes | None


def reversal(edits: Sequence[Edit]) -> list[Edit]:
    """The edits that undo these."""
    return [Edit(edit.file, edit.after, edit.before) for edit in reversed(edits)]


def make(edits: Sequence[Edit]) -> None:
    """All of them, or none."""
    for count, edit in enumerate(edits):
        try:
            edit.file.replace(edit.before, edit.after)
        except RhError:
            make(reversal(edits[:count]))
            raise
