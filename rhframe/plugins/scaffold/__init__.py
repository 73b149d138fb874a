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
    if is_taken(name):
        raise InputError(f"The name '{name}' is taken by something that is installed. Choose another.")
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder} already exists. Choose another name, or move it away.")
    first_rule = registry().pack(registry().grammar().base_pack).folder / _FIRST_RULE
    files = project_files(name, "readme.template") | {
        f"{package_of(name)}/rules/attachment.toml": _filled(first_rule, name),
        "tests/test_examples.py": _filled(_TEMPLATES / "test.template", name),
    }
    for file, text in files.items():
        (folder / file).parent.mkdir(parents=True, exist_ok=True)
        (folder / file).write_text(text, encoding="utf-8")
    return [folder / file for file in files]


def package_of(name: str) -> str:
    return "rhframe_" + name.replace("-", "_")


def is_taken(name: str) -> bool:
    return name in registry().names(Pack) or find_spec(package_of(name)) is not None


def project_files(name: str, readme: str) -> dict[str, str]:
    """What makes an empty pack that pip can install, as texts by path."""
    templates = {
        "pyproject.toml": "pyproject.template",
        "README.md": readme,
        f"{package_of(name)}/__init__.py": "plugin.template",
        f"{package_of(name)}/{MANIFEST}": "manifest.template",
    }
    return {file: _filled(_TEMPLATES / template, name) for file, template in templates.items()}


def _filled(source: Path, name: str) -> str:
    template = Template(source.read_text(encoding="utf-8"))
    return template.substitute(name=name, package=package_of(name), api=API_VERSION, format=FORMAT)
