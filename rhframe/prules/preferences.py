"""Reads the packs' semantic preferences. docs/prules.md describes the files."""

from __future__ import annotations

import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from rhframe.base.bits import Clause
from rhframe.base.errors import GrammarError, suggestion
from rhframe.base.files import read_text
from rhframe.packs.pack import Pack
from rhframe.prules.semantics import LINKS, SIDES, Preference
from rhframe.shallow.lattice import COST_UNIT

FOLDER = "prules"

_ROLES = {"local": ("head", "dep", "marker"), "contextual": ("sense", "context")}
_SETTINGS = {"local": ("side", "link"), "contextual": ("within",)}
_MAX_COST = 100
_WITHIN = 10


def load_preferences(packs: Sequence[Pack]) -> list[Preference]:
    """The preferences in force. One in a later pack replaces an earlier pack's of the same id."""
    found: dict[str, Preference] = {}
    for pack in packs:
        own: dict[str, Preference] = {}
        for path in sorted((pack.folder / FOLDER).glob("*.toml")):
            _read_file(path, own)
        found |= own
    return [preference for preference in found.values() if preference.cost]


def _read_file(path: Path, own: dict[str, Preference]) -> None:
    try:
        document = tomllib.loads(read_text(path))
    except (ValueError, RecursionError) as error:
        raise GrammarError(f"{path}: this is not valid TOML: {error}") from error
    for kind, tables in document.items():
        if kind not in _ROLES or not isinstance(tables, list) or not all(type(t) is dict for t in tables):
            raise GrammarError(f"{path}: the file may hold only [[local]] and [[contextual]] tables.")
        for number, table in enumerate(tables, 1):
            name = table.get("id")
            if not isinstance(name, str) or name in own:
                raise GrammarError(f"{path}: [[{kind}]] number {number} needs an id that is new in its pack.")
            own[name] = _read_preference(kind, table, f"{path}: preference '{name}'")


def _read_preference(kind: str, table: dict[str, Any], place: str) -> Preference:
    keys = ("id", "reason", "cost", *_ROLES[kind], *_SETTINGS[kind])
    for key, value in table.items():
        if key not in keys:
            raise GrammarError(f"{place} has '{key}', but may have {', '.join(keys)}.{suggestion(key, keys)}")
        if key not in ("cost", "within") and not isinstance(value, str):
            raise GrammarError(f"{place}: write the value of '{key}' in quotes.")
    cost, within = table.get("cost"), table.get("within", _WITHIN)
    if isinstance(cost, bool) or not isinstance(cost, int | float) or not abs(cost) <= _MAX_COST:
        raise GrammarError(f"{place} needs a cost, a number from -{_MAX_COST} to {_MAX_COST}.")
    if type(within) is not int or within < 1:
        raise GrammarError(f"{place}: 'within' counts tokens, so write a whole number from 1 up.")
    words = {role: _clauses(table.get(role, ""), place) for role in _ROLES[kind]}
    preference = Preference(kind == "contextual", round(cost * COST_UNIT), words)
    preference.sides = _choices(table, "side", SIDES, place)
    preference.links = _choices(table, "link", LINKS, place)
    preference.within = within
    return preference


def _clauses(condition: str, place: str) -> list[Clause]:
    clauses = [Clause(text) for text in condition.split()]
    for name in (name for clause in clauses for name in sorted(clause.names)):
        if name != name.lower() and not name.startswith(("tag:", "class:")):
            raise GrammarError(f"{place}: '{name}' would never match. Write it in lower case.")
    return clauses


def _choices(table: dict[str, Any], key: str, known: Sequence[str], place: str) -> list[str]:
    chosen: list[str] = table[key].split("|") if key in table else list(known)
    if not set(chosen) <= set(known):
        raise GrammarError(
            f"{place}: '{key}' is {table[key]!r}. Write {', '.join(known)}, or several with |."
        )
    return chosen
