"""Loads the installed plugins, checks them, and asks each one what it has."""

from __future__ import annotations

from dataclasses import dataclass, field
from importlib.metadata import EntryPoint, entry_points
from typing import Any

import pluggy

from rhframe.base.errors import SetupError, suggestion
from rhframe.packs.pack import Pack
from rhframe.plugins import hooks
from rhframe.plugins.specs import Analyzer, Chunker, Format, Grammar, PostParseStep
from rhframe.preference.rule import Rule

GROUP = "rhframe"

# What each hook must return a list of.
SUPPLIES: dict[str, type] = {
    "rh_chunkers": Chunker,
    "rh_grammars": Grammar,
    "rh_packs": Pack,
    "rh_preferences": Rule,
    "rh_analyzers": Analyzer,
    "rh_post_parse_steps": PostParseStep,
    "rh_formats": Format,
}


@dataclass
class Plugin:
    """One entry point. If it has a `failure`, it supplies nothing."""

    name: str
    module: str
    distribution: str
    version: str
    supplies: list[Any] = field(default_factory=list)
    failure: str = ""

    def __str__(self) -> str:
        return f"plugin '{self.name}' of {self.distribution} {self.version}"


def discover() -> list[Plugin]:
    """Every installed plugin, in an order that does not depend on the order of installation."""
    plugins = [_load(point) for point in entry_points(group=GROUP)]
    return sorted(
        plugins, key=lambda plugin: (plugin.distribution != GROUP, plugin.distribution, plugin.name)
    )


def _load(point: EntryPoint) -> Plugin:
    metadata = point.dist.metadata if point.dist else None
    distribution, version = (metadata["Name"], metadata["Version"]) if metadata else ("?", "?")
    plugin = Plugin(point.name, point.value, distribution, version)
    try:
        plugin.supplies = _ask(point.load())
    except SetupError as error:
        plugin.failure = str(error)
    except (Exception, SystemExit) as error:
        plugin.failure = f"{type(error).__name__}: {error}"
    return plugin


def _ask(module: object) -> list[Any]:
    _check_version(getattr(module, "RH_API_VERSION", None))
    # A manager for each plugin, so that one hook that raises costs only its own plugin.
    manager = pluggy.PluginManager(GROUP)
    manager.add_hookspecs(hooks)
    manager.register(module, "plugin")
    _check_hooks(manager, module)
    supplies = []
    for hook, kind in SUPPLIES.items():
        for items in getattr(manager.hook, hook)():
            found = [None] if isinstance(items, kind) else list(items)
            if not all(isinstance(item, kind) for item in found):
                raise SetupError(f"{hook} must return a list of {_public_path(kind)}.")
            supplies += found
    return supplies


def _public_path(kind: type) -> str:
    return f"{kind.__module__ if kind is Rule else 'rhframe.specs'}.{kind.__name__}"


def _check_version(declared: object) -> None:
    ours = hooks.API_VERSION
    if type(declared) is not int:
        raise SetupError(f"it declares no API version. Add `RH_API_VERSION = {ours}` to its module.")
    if declared != ours:
        older = "rhframe" if declared > ours else "the plugin"
        raise SetupError(f"it is written for API version {declared}, and this is {ours}. Upgrade {older}.")


def _check_hooks(manager: pluggy.PluginManager, module: object) -> None:
    for caller in manager.get_hookcallers(module) or ():
        if caller.name not in SUPPLIES and not all(one.optionalhook for one in caller.get_hookimpls()):
            hint = suggestion(caller.name, SUPPLIES) or f" The hooks are {', '.join(SUPPLIES)}."
            raise SetupError(f"there is no hook named '{caller.name}'.{hint}")
    for hook in SUPPLIES:
        if hasattr(module, hook) and not getattr(manager.hook, hook).get_hookimpls():
            raise SetupError(f"{hook} lacks the decorator @hookimpl.")
