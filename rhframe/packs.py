"""A pack's folder, its manifest, and the Python functions that its files name."""

from __future__ import annotations

import os
import sys
import tomllib
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from types import ModuleType
from typing import Any

from rhframe.errors import GrammarError, SetupError, suggestion
from rhframe.specs import Pack
from rhframe.text.files import read_text

MANIFEST = "pack.toml"
FORMAT = 1

_TEXTS = ("name", "description", "grammar")
_LISTS = ("disable", "analyzers", "steps")
_KEYS = ("format", *_TEXTS, *_LISTS, "promote")


@dataclass(frozen=True)
class Promotion:
    """A path gets the feature `name` when it takes a constituent with `function` whose head has `feature`."""

    name: str
    function: str
    feature: str


@dataclass(frozen=True)
class Manifest:
    """What `pack.toml` says."""

    name: str
    description: str = ""
    grammar: str = ""
    disable: tuple[str, ...] = ()
    analyzers: tuple[str, ...] = ()
    steps: tuple[str, ...] = ()
    promote: tuple[Promotion, ...] = ()


def open_pack(folder: Path) -> Pack:
    """The pack in a folder, or in the one package of a project folder such as `rh pack new` writes."""
    if not os.path.isdir(folder):
        raise SetupError(f"{folder} is not a folder. Name an installed pack, or a folder with a {MANIFEST}.")
    found = [folder / MANIFEST] if (folder / MANIFEST).exists() else sorted(folder.glob(f"*/{MANIFEST}"))
    if not found:
        raise SetupError(f"{folder} is not a pack, since it has no {MANIFEST}. `rh pack new NAME` makes one.")
    if len(found) > 1:
        choices = ", ".join(str(path.parent) for path in found)
        raise SetupError(f"{folder} holds several packs. Name one of them: {choices}.")
    home = found[0].parent.resolve()
    return Pack(read_manifest(Pack(home.name, home)).name, home)


def read_manifest(pack: Pack) -> Manifest:
    """The pack's checked manifest."""
    path = pack.folder / MANIFEST
    try:
        data = tomllib.loads(read_text(path))
    except (ValueError, RecursionError) as error:
        raise GrammarError(f"{path}: this is not valid TOML: {error}") from error
    version = data.pop("format", None)
    # The version comes first, because a newer format may have keys that this one does not know.
    if type(version) is int and version > FORMAT:
        raise SetupError(f"{path} has format {version}, and this rh reads format {FORMAT}. Upgrade rhframe.")
    if type(version) is not int or version < 1:
        raise GrammarError(f"{path}: a manifest needs the line `format = {FORMAT}`.")
    if not data.get("name"):
        raise GrammarError(f'{path}: a manifest needs the pack\'s name, as in `name = "legal"`.')
    return Manifest(**{key: _checked(path, key, value) for key, value in data.items()})


def _checked(path: Path, key: str, value: object) -> Any:
    if key not in _KEYS:
        hint = suggestion(key, _KEYS) or f" Its keys are {', '.join(_KEYS)}."
        raise GrammarError(f"{path}: a manifest has no key '{key}'.{hint}")
    if key in _TEXTS:
        if isinstance(value, str):
            return value
        raise GrammarError(f"{path}: `{key}` must be a string.")
    if key in _LISTS:
        if isinstance(value, list) and all(isinstance(item, str) for item in value):
            return tuple(value)
        raise GrammarError(f'{path}: `{key}` must be a list of strings, as in `{key} = ["..."]`.')
    if isinstance(value, list) and all(map(_is_promotion, value)):
        return tuple(Promotion(**table) for table in value)
    raise GrammarError(f"{path}: each [[promote]] table has just the strings name, function and feature.")


def _is_promotion(table: object) -> bool:
    return (
        isinstance(table, dict)
        and set(table) == {"name", "function", "feature"}
        and all(isinstance(value, str) and value for value in table.values())
    )


def load_function(pack: Pack, reference: str) -> Callable[..., Any]:
    """The function that "file.py:function" names in a pack's folder."""
    file, _, name = reference.rpartition(":")
    failed = f"Pack '{pack.name}' cannot load '{reference}'"
    if not file.endswith(".py") or not name.isidentifier():
        raise SetupError(f'{failed}: write it as "file.py:function".')
    if not os.path.isfile(pack.folder / file):
        raise SetupError(f"{failed}: there is no file {pack.folder / file}.")
    try:
        module = _run_module(pack.folder.resolve(), file, (pack.folder / file).read_bytes())
    except (Exception, SystemExit) as error:
        raise SetupError(f"{failed}: {pack.folder / file} raised {type(error).__name__}: {error}") from error
    function: Callable[..., Any] | None = getattr(module, name, None)
    if not callable(function):
        raise SetupError(f"{failed}: {file} has no function '{name}'.{suggestion(name, vars(module))}")
    return function


@lru_cache(maxsize=256)
def _run_module(folder: Path, file: str, source: bytes) -> ModuleType:
    """Runs once for each text of the file, so that its functions share state and an edit still shows."""
    # Each folder is a package of its own: packs may use the same file names, and relative imports work.
    package = f"_rh_pack_{zlib.crc32(os.fsencode(folder)):08x}"
    sys.modules.setdefault(package, ModuleType(package)).__path__ = [str(folder)]
    module = ModuleType(".".join([package, *Path(file).with_suffix("").parts]))
    module.__file__ = str(folder / file)
    module.__package__ = module.__name__.rpartition(".")[0]
    sys.modules[module.__name__] = module
    exec(compile(source, module.__file__, "exec", dont_inherit=True), vars(module))
    return module
