"""Where formatted sentences go: a stream, one file, or a folder with a file for each input."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import BinaryIO

from rhframe.base.errors import InputError
from rhframe.plugins.specs import Format


class Output:
    """One framed run of sentences, written to a stream."""

    def __init__(self, form: Format, stream: BinaryIO | None = None) -> None:
        self.form = form
        self._stream = stream
        self._begun = False
        self._held: list[str] = []

    def is_finished(self, source: str) -> bool:
        """Whether an earlier run left this document's result."""
        return False

    def write(self, source: str, sentences: list[str]) -> None:
        """Add to the result of a document."""
        if self.form.gather:
            self._held += sentences
        else:
            self._put(("" if self._begun else self.form.header()) + "".join(sentences))
        self._begun = True

    def end_document(self, source: str, *, whole: bool) -> None:
        """A document is done, or it broke off."""
        if whole:
            self.write(source, [])

    def flush(self) -> None:
        """Pass on what has been written."""
        if self._stream:
            self._stream.flush()

    def finish(self) -> None:
        """The run came to its end."""
        if self._begun:
            self._put(self.form.gather(self._held) if self.form.gather else self.form.footer())
            self.flush()

    def abandon(self) -> None:
        """Remove what is unfinished. Harmless after `finish`."""

    def _put(self, text: str) -> None:
        assert self._stream
        # UTF-8 whatever the locale. A lone surrogate, as in an undecodable file name, is spelt out.
        self._stream.write(text.encode("utf-8", "backslashreplace"))


class FileOutput(Output):
    """A file that appears under its name only when it is complete."""

    def __init__(self, form: Format, path: Path) -> None:
        self._path = path
        # A device or a named pipe cannot be replaced, and a link must stay a link.
        direct = path.exists() and not path.is_file()
        self._target = path if direct else path.resolve()
        self._partial = path if direct else self._target.with_name(f".rh-{os.urandom(6).hex()}.partial")
        try:
            self._target.parent.mkdir(parents=True, exist_ok=True)
            self._file = self._partial.open("wb")
        except OSError as error:
            raise InputError(
                f"{path}: cannot be written ({error.strerror}). Choose another --output."
            ) from None
        super().__init__(form, self._file)

    def finish(self) -> None:
        super().finish()
        if self._begun and self._partial != self._target:
            os.fsync(self._file.fileno())
            self._file.close()
            if self._target.exists():
                self._partial.chmod(self._target.stat().st_mode)
            self._partial.replace(self._target)
        self.abandon()

    def abandon(self) -> None:
        try:
            self._file.close()
        finally:
            if self._partial != self._target:
                self._partial.unlink(missing_ok=True)


class FolderOutput(Output):
    """A file for each input, named by the input's path below the folder that was given, plus a suffix."""

    def __init__(self, form: Format, folder: Path, inputs: Sequence[tuple[Path, Path]]) -> None:
        """`inputs` pairs each file with its short name."""
        super().__init__(form)
        names = {str(path): name for path, name in inputs}
        if len(set(names.values())) < len(names):
            full = {source: Path(os.path.abspath(source)) for source in names}
            common = os.path.commonpath([path.parent for path in full.values()])
            names = {source: path.relative_to(common) for source, path in full.items()}
        self._targets = {source: folder / f"{name}{form.suffix}" for source, name in names.items()}
        self._current: FileOutput | None = None

    def is_finished(self, source: str) -> bool:
        try:
            return self._targets[source].stat().st_mtime >= os.stat(source).st_mtime
        except OSError:
            return False

    def write(self, source: str, sentences: list[str]) -> None:
        self._current = self._current or FileOutput(self.form, self._targets[source])
        self._current.write(source, sentences)

    def end_document(self, source: str, *, whole: bool) -> None:
        super().end_document(source, whole=whole)
        if whole and self._current:
            self._current.finish()
        self.abandon()

    def abandon(self) -> None:
        current, self._current = self._current, None
        if current:
            current.abandon()
