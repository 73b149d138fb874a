"""All that decides a result, besides its input."""

from __future__ import annotations

import hashlib
import sys
from importlib.metadata import distributions
from pathlib import Path

import rhframe
from rhframe.base.files import files_under
from rhframe.parser import Parser
from rhframe.plugins.registry import registry
from rhframe.readers.options import ReadOptions
from rhframe.scaling.digests import digests

_CODE = (".py", ".so", ".pyd", ".net", ".rules", ".txt", ".css", ".js")


def settings_of(parser: Parser, reading: ReadOptions, format: str) -> list[str]:
    """The options, corrections, packs and model, and the code of rh and its plugins, as strings."""
    recipe = parser.recipe
    settings = [
        repr(recipe),
        repr(reading),
        format,
        repr(digests(recipe)),
        repr(sorted(registry().versions().items())),
    ]
    if recipe.chunker != "builtin":
        # Nothing says which libraries and models a backend uses.
        settings += sorted(f"{found.name} {found.version}" for found in distributions())
    return [*settings, _code_digest()]


def _code_digest() -> str:
    """Two builds may differ and have one version number."""
    packages = {
        rhframe.__name__,
        *(plugin.module.partition(".")[0].partition(":")[0] for plugin in registry().plugins),
    }
    digest = hashlib.sha256()
    for package in sorted(packages):
        if name := getattr(sys.modules.get(package), "__file__", None):
            file = Path(name)
            for found in files_under(file.parent) if file.name.startswith("__init__.") else [file]:
                if found.suffix in _CODE and found.is_file():
                    digest.update(found.read_bytes())
    # mypyc puts all compiled modules in one library beside the package.
    for library in sorted(Path(rhframe.__file__).parents[1].glob("rhframe*__mypyc*")):
        digest.update(library.read_bytes())
    return digest.hexdigest()
