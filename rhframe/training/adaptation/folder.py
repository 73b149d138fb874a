"""The folder that an adapted pack goes to. Only files that `rh adapt` wrote, unedited, are ever replaced."""

from __future__ import annotations

import hashlib
import json
import re
import shutil
import tomllib
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from rhframe.base.errors import InputError, SetupError
from rhframe.base.files import read_text
from rhframe.base.replacing import replacing
from rhframe.packs.manifest import MANIFEST, open_pack
from rhframe.plugins import scaffold

RECORD = "adapted.toml"
FORMAT = 1
MODEL = "models/chunker.npz"
# All of a pack that a parser reads.
_PARTS = ("*.toml", "*.txt", "*.py", "*/**/*.py", "rules/**/*", "shallow/*", "prules/*", "models/*")


def _checksum(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


class PackFolder:
    """`home` is the folder with the manifest: the output itself, or the package in it."""

    def __init__(self, output: Path) -> None:
        if output.exists() and not output.is_dir():
            raise InputError(f"{output} is a file. Name a folder for the pack.")
        self._output = output = output.resolve()
        self._project: dict[str, str] = {}
        if (output / MANIFEST).exists() or any(output.glob(f"*/{MANIFEST}")):
            pack = open_pack(output)
            self.name, self.home = pack.name, pack.folder
        else:
            name = re.sub(r"[^a-z0-9]+", "-", output.name.lower()).strip("-")
            is_free = name[:1].isalpha() and not scaffold.is_taken(name)
            self.name = name if is_free else f"adapted-{name}".strip("-")
            self.home = output / scaffold.package_of(self.name)
            self._project = scaffold.project_files(self.name, "adapted.template")
        # Beside the pack and not in it, since it holds whole sentences.
        self.work = output.with_name(f".{output.name}.adapting")
        self._checksums = self._recorded()
        if self._is_users(MODEL):
            raise InputError(
                f"{self.home / MODEL} is not from `rh adapt`, and would be lost. "
                f"Name a new --output, and build on this pack with --pack {output}"
            )

    def _recorded(self) -> dict[str, list[str]]:
        path = self.home / RECORD
        if not path.exists():
            return {}
        try:
            record = tomllib.loads(read_text(path))
            if record["format"] > FORMAT:
                raise SetupError(
                    f"{path} has format {record['format']}, and this rh reads {FORMAT}. Upgrade rhframe."
                )
            return {file: list(map(str, sums)) for file, sums in record["checksums"].items()}
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise InputError(f"{path} is damaged, or is not from `rh adapt`. Name a new --output.") from None

    def _is_users(self, file: str) -> bool:
        path = self.home / file
        return path.is_symlink() or (path.exists() and _checksum(path) not in self._checksums.get(file, ()))

    def draft(self) -> Path:
        """A copy of the pack with only the user's own files."""
        draft = self.work / "pack"
        self.work.mkdir(parents=True, exist_ok=True)
        self.work.chmod(0o700)
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir()
        for path in {path for part in _PARTS for path in self.home.glob(part) if path.is_file()}:
            file = path.relative_to(self.home).as_posix()
            if file != RECORD and not file.startswith(".") and self._is_users(file):
                (draft / file).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(path, draft / file)
        if self._project:
            (draft / MANIFEST).write_text(self._project[f"{self.home.name}/{MANIFEST}"], encoding="utf-8")
        return draft

    def publish(self, files: dict[str, bytes], base: Sequence[str], tell: Callable[[str], None]) -> None:
        """Writes the files, by their paths in the pack, and removes the work."""
        for file, text in self._project.items():
            if not (self._output / file).exists():
                with replacing(self._output / file) as stream:
                    stream.write(text.encode())
        placed = {}
        for file, content in files.items():
            target = file
            while self._is_users(target):
                target += ".new"
            if target != file:
                tell(f"{self.home / file} is yours, and stays as it is. What was learned is in {target}.")
            placed[target] = content
        new = {file: [hashlib.sha256(content).hexdigest()] for file, content in placed.items()}
        # Should the run be stopped here, the old files and the new are both known.
        self._record({file: [*self._checksums.get(file, ()), *sums] for file, sums in new.items()}, base)
        for file, content in placed.items():
            with replacing(self.home / file) as stream:
                stream.write(content)
        self._record(new, base)
        shutil.rmtree(self.work, ignore_errors=True)

    def tidy(self) -> None:
        """Leaves only the work that a later run can go on from."""
        shutil.rmtree(self.work / "pack", ignore_errors=True)
        with suppress(OSError):
            self.work.rmdir()

    def _record(self, checksums: dict[str, list[str]], base: Sequence[str]) -> None:
        lines = [
            "# By these checksums `rh adapt` knows the files that it may replace.",
            f"format = {FORMAT}",
            f"builds_on = {json.dumps(list(base), ensure_ascii=False)}",
            "\n[checksums]",
            *(f"{json.dumps(file)} = {json.dumps(sums)}" for file, sums in sorted(checksums.items())),
        ]
        with replacing(self.home / RECORD) as stream:
            stream.write("\n".join([*lines, ""]).encode())
