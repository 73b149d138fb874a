"""The corrections and packs that the command line names: where fixes go, and what is watched for edits."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from rhframe.base.errors import InputError
from rhframe.base.files import files_under
from rhframe.corrections.correction import Correction
from rhframe.corrections.reader import parse_corrections, read_corrections
from rhframe.explanation.fixes import Remedy
from rhframe.plugins.registry import registry
from rhframe.serve.editing import Editable

Stamps = list[tuple[Path, int, int, int]]

_HEADER = re.compile(r"^[ \t]*#[ \t]*rh[ \t]+corrections\b", re.MULTILINE)
_PACK_PARTS = ("*.toml", "*.py", "*.txt", "rules/*", "shallow/*", "prules/*", "models/*")


class Sources:
    """Corrections go to the last corrections file, or else to memory. Rules go to the last pack folder."""

    def __init__(self, corrections: Sequence[Path], packs: Sequence[str | Path]) -> None:
        last = corrections[-1] if corrections else None
        if last and not os.path.isdir(last.parent):
            raise InputError(f"{last}: there is no folder {last.parent}. Check the path.")
        takers = [
            path for path in corrections if _takes_corrections(path) and (path == last or path.exists())
        ]
        self.corrections_file = Editable(takers[-1] if takers else None)
        self.only_read = [path for path in corrections if path != self.corrections_file.path]
        self._folders = [registry().pack(pack).folder for pack in packs if isinstance(pack, Path)]

    def file_for(self, remedy: Remedy) -> Editable | None:
        """None for a rule, if no pack was named by its folder."""
        if remedy.kind == "correction":
            return self.corrections_file
        return Editable(self._folders[-1] / remedy.file) if self._folders else None

    def corrections(self) -> list[Correction]:
        """All that the files hold now."""
        found = [correction for path in self.only_read for correction in read_corrections(path)]
        text = self.corrections_file.text()
        return found + (parse_corrections(text, self.corrections_file.name) if text.strip() else [])

    def line_of(self, correction: Correction) -> int | None:
        """Its line in the corrections file, or None if it comes from another."""
        name, _, line = correction.place.rpartition(":")
        return int(line) if name == self.corrections_file.name else None

    def correction_stamps(self) -> Stamps:
        """They differ after any edit."""
        paths = [*self.only_read, *filter(None, [self.corrections_file.path])]
        return _stamps(file for path in paths for file in (files_under(path) if path.is_dir() else [path]))

    def pack_stamps(self) -> Stamps:
        """The same for the packs' folders."""
        return _stamps(
            sorted(file for folder in self._folders for part in _PACK_PARTS for file in folder.glob(part))
        )


def _takes_corrections(path: Path) -> bool:
    """A treebank, a TextTree file or a folder does not."""
    if path.exists() and not path.is_file():
        return False
    try:
        text = Editable(path).text()
    except InputError:
        return False
    return not text.strip() or _HEADER.search(text) is not None


def _stamps(files: Iterable[Path]) -> Stamps:
    stamps = []
    for file in files:
        try:
            status = file.stat()
        except OSError:
            continue
        if not file.name.startswith("."):  # an editor's swap file
            stamps.append((file, status.st_mtime_ns, status.st_size, status.st_ino))
    return stamps


def without_statement(text: str, line: int) -> str:
    """A corrections file less the statement at a line, and less its sentence if that has no other."""
    lines = text.split("\n")
    start, end = line - 1, line
    while end < len(lines) and lines[end].lstrip().startswith(("(", ")")):
        end += 1
    following = next((later.strip() for later in lines[end:] if later.strip()[:1] not in ("", "#")), "=")
    if lines[start - 1].lstrip().startswith("=") and following.startswith("="):
        start -= 1 if lines[start - 2].strip() else 2
    return "\n".join(lines[:start] + lines[end:])
