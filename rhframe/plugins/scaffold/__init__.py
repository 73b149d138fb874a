"""Writes a new pack, ready to install and publish, from the templates in this folder."""

from __future__ import annotations

import re
from importlib.util import find_spec
from pathlib import Path
from string import Template

from rhframe.base.errors import InputError
from rhframe.packs.manifest import FORMAT, MANIFEST
from rhframe.packs.pack import Pack
from rhframe.plugins.hooks import API_VERSION
from rhframe.plugins.registry import registry

_NAME = re.compile(r"[a-z][a-z0-9]*(?:[-_][a-z0-9]+)*")
_TEMPLATES = Path(__file__).parent
# The first rule is in a language, so it comes from the default grammar's base pack and not from the engine.
_FIRST_RULE = "first-rule.template"


def write_pack(name: str, folder: Path) -> list[Path]:
    """Write the project of a pack into a new or empty folder, and return its files."""
    if not _NAME.fullmatch(name):
        raise InputError(
            f"'{name}' cannot name a pack. Use lower-case letters, digits and hyphens, as in case-law."
        )
    package = "rhframe_" + name.replace("-", "_")
    if name in registry().names(Pack) or find_spec(package):
        raise InputError(f"The name '{name}' is taken by something that is installed. Choose another.")
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder} already exists. Choose another name, or move it away.")
    sources = {
        "pyproject.toml": _TEMPLATES / "pyproject.template",
        "README.md": _TEMPLATES / "readme.template",
        f"{package}/__init__.py": _TEMPLATES / "plugin.template",
        f"{package}/{MANIFEST}": _TEMPLATES / "manifest.template",
        f"{package}/rules/attachment.toml": registry().pack(registry().grammar().base_pack).folder
        / _FIRST_RULE,
        "tests/test_examples.py": _TEMPLATES / "test.template",
    }
    for file, source in sources.items():
        template = Template(source.read_text(encoding="utf-8"))
        text = template.substitute(name=name, package=package, api=API_VERSION, format=FORMAT)
        (folder / file).parent.mkdir(parents=True, exist_ok=True)
        (folder / file).write_text(text, encoding="utf-8")
    return [folder / file for file in sources]
