"""Tells whether two processes would build their parsers from the same files."""

from __future__ import annotations

import hashlib
import os
from pathlib import Path

from rhframe.base.errors import SetupError
from rhframe.plugins.registry import registry
from rhframe.scaling.batch_parser import ParserRecipe

# Build products, which differ between machines that have the same pack.
_BUILT = ("__pycache__", "build", ".egg-info")


def digests(recipe: ParserRecipe) -> tuple[tuple[str, str], ...]:
    """A description and a digest of each pack in force, and of the model if it is a file or a folder."""
    base = registry().grammar_for(recipe.packs).base_pack
    packs = map(registry().pack, [base, *recipe.packs] if base else recipe.packs)
    paths = {f"pack '{pack.name}'": pack.folder for pack in packs}
    if recipe.model and os.path.isabs(recipe.model) and os.path.exists(recipe.model):
        paths[f"model {recipe.model}"] = Path(recipe.model)
    return tuple((what, _digest(path)) for what, path in paths.items())


def _digest(path: Path) -> str:
    files = [path]
    for folder, folders, names in os.walk(path):
        folders[:] = [name for name in folders if not name.startswith(".") and not name.endswith(_BUILT)]
        files += [Path(folder, name) for name in names if not name.startswith(".")]
    digest = hashlib.sha256()
    for file in sorted(filter(Path.is_file, files)):
        try:
            with file.open("rb") as stream:
                content = hashlib.file_digest(stream, "sha256").digest()
        except OSError as error:
            raise SetupError(f"{file}: cannot be read ({error.strerror}). Check its permissions.") from None
        digest.update(os.fsencode(file.relative_to(path).as_posix()) + b"\0" + content)
    return digest.hexdigest()
