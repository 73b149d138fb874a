"""`rh plugins`."""

from __future__ import annotations

from rhframe.plugins.discovery import Plugin, discover
from rhframe.plugins.registry import Registry, name_of, noun_of


def plugins() -> None:
    """List the installed plugins, what each supplies, and which failed to load and why."""
    installed = Registry(discover())
    for plugin in installed.plugins:
        print(f"{plugin.name} ({plugin.distribution} {plugin.version}, {plugin.module})")
        for line in [f"FAILED: {plugin.failure}"] if plugin.failure else _supplies(plugin):
            print(f"  {line}")
    for clash in installed.clashes():
        print(f"CLASH: {clash}")


def _supplies(plugin: Plugin) -> list[str]:
    names: dict[str, list[str]] = {}
    for item in plugin.supplies:
        names.setdefault(noun_of(item), []).append(name_of(item))
    return [f"{noun}s: {', '.join(found)}" for noun, found in names.items()]
