"""Writes induced rules as a rule file that people can read and edit."""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path

from rhframe.preference.rule import Rule

INDUCED_FILE = Path("rules", "induced.toml")
_HEADER = """\
# Induced from a treebank by `rh train`, which overwrites this file. Move a rule elsewhere to edit it.
# A close call is a phrase in which the right parse and its strongest rival differ.
# The examples are excerpts of the treebank, under its licence.
"""


def _quoted(text: str) -> str:
    """JSON's escapes are TOML's too, but TOML also bars the delete character."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def rule_text(rule: Rule) -> str:
    """A rule with a fixed verdict, as a table of a rule file."""
    guard = ", ".join(f"{slot} = {_quoted(clauses)}" for slot, clauses in rule.when.items())
    lines = ["[[rule]]", f"id = {_quoted(rule.id)}", f"block = {_quoted(rule.block)}"]
    lines += [f"on = {_quoted(' '.join(rule.on))}"] if rule.on else []
    lines += [f"when = {{ {guard} }}", f"verdict = {rule.verdict}"]
    lines += [f"reason = {_quoted(rule.reason)}", f"example = {_quoted(rule.example)}"]
    return "\n".join(lines) + "\n"


def write_induced(folder: Path, rules: Sequence[Rule]) -> None:
    """Replace a pack's induced rules."""
    path = folder / INDUCED_FILE
    path.unlink(missing_ok=True)
    if rules:
        path.parent.mkdir(exist_ok=True)
        path.write_text("\n".join([_HEADER, *map(rule_text, rules)]), encoding="utf-8")
