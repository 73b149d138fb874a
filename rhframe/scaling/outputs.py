"""Where formatted sentences go: a stream, one file, or a folder with a file for each input."""

from __future__ import annotations

import os
import zlib
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import BinaryIO

from rhframe.base.errors import InputError
from rhframe.base.terminal import inert
from rhframe.plugins.specs import Format
from rhframe.scaling.journal import Journal, origin_of


class Output:
    """One framed run of sentences, written to a stream."""

    def __init__(self, form: Format, stream: BinaryIO | None = None) -> None:
        self.form = form
        self._stream = stream
        self._terminal = stream is not None and stream.isatty()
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

    def end_document(self, source: str, *, whole: bool, refused: bool = False) -> None:
        """A document is done, or it broke off. With `refused`, some of it was not parsed."""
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
        # UTF-8 whatever the locale. A lone surrogate, as in an undecodable file name, is spelt out.
        self._put_bytes((inert(text) if self._terminal else text).encode("utf-8", "backslashreplace"))

    def _put_bytes(self, data: bytes) -> None:
        assert self._stream
        self._stream.write(data)


class FileOutput(Output):
    """A file that appears under its name only when it is complete. One named .gz is compressed."""

    def __init__(self, form: Format, path: Path) -> None:
        self._gzip = zlib.compressobj(wbits=31) if path.suffix.lower() == ".gz" else None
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
        if self._begun and self._gzip:
            self._file.write(self._gzip.flush())
            self.flush()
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

    def _put_bytes(self, data: bytes) -> None:
        self._file.write(self._gzip.compress(data) if self._gzip else data)


class FolderOutput(Output):
    """A file for each input, named by the input's path below the folder that was given, plus a suffix."""

    def __init__(
        self,
        form: Format,
        folder: Path,
        inputs: Sequence[tuple[Path, Path]],
        settings: Sequence[str] = (),
        tell: Callable[[str], object] = str,
    ) -> None:
        """`inputs` pairs each file with its short name. `settings` are all else that decides a result."""
        super().__init__(form)
        names = {str(path): name for path, name in inputs}
        if len(set(names.values())) < len(names):
            full = {source: Path(os.path.abspath(source)) for source in names}
            common = os.path.commonpath([path.parent for path in full.values()])
            names = {source: path.relative_to(common) for source, path in full.items()}
        self._names = {source: f"{name.as_posix()}{form.suffix}" for source, name in names.items()}
        self.targets = {source: folder / name for source, name in self._names.items()}
        self._settings = settings
        self._tell = tell
        self._journal = Journal(folder)
        self._origins: dict[str, str] = {}
        self._current: FileOutput | None = None

    def is_finished(self, source: str) -> bool:
        # The digest is taken before the parsing, so an input that changes meanwhile is parsed again.
        origin = self._origins[source] = origin_of(source, self._settings)
        recorded, size = self._journal.entries.get(self._names[source], ("", 0))
        target = self.targets[source]
        if not origin or recorded != origin or not target.is_file() or (size and not target.stat().st_size):
            return False
        if target.stat().st_size != size:
            self._tell(
                f"warning: {target} was edited, and is left as it is. Delete it to have it made again."
            )
        return True

    def write(self, source: str, sentences: list[str]) -> None:
        self._current = self._current or FileOutput(self.form, self.targets[source])
        self._current.write(source, sentences)

    def end_document(self, source: str, *, whole: bool, refused: bool = False) -> None:
        super().end_document(source, whole=whole)
        name, target = self._names[source], self.targets[source]
        if whole and self._current:
            # If the run ends between these steps, the journal must not vouch for the new file with old facts.
            self._journal.record(name)
            self._current.finish()
            if not refused and self._origins.get(source):
                self._journal.record(name, self._origins[source], target.stat().st_size)
        elif target.exists():
            self._tell(f"warning: {target} is left from an earlier run, and is not the result of this one.")
        self.abandon()

    def abandon(self) -> None:
        current, self._current = self._current, None
        if current:
            current.abandon()
