"""Finds a pack in a folder, and reads its manifest."""

from __future__ import annotations

import os
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rhframe.base.errors import GrammarError, SetupError, suggestion
from rhframe.base.files import read_text
from rhframe.packs.pack import Pack

MANIFEST = "pack.toml"
FORMAT = 1

_TEXTS = ("name", "description", "grammar", "conventions")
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
    # The treebank whose way of bracketing an encoder is to follow.
    conventions: str = ""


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
