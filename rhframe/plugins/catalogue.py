"""The rules of the installed packs, for looking up."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path

from rhframe.base.errors import SetupError, suggestion
from rhframe.packs.manifest import read_manifest
from rhframe.packs.pack import Pack
from rhframe.plugins.registry import registry
from rhframe.preference.loader import load_rules, scorings_of
from rhframe.preference.rule import BLOCKS, SCORINGS, Rule


def rules_of(packs: Sequence[str | Path] = ()) -> list[Rule]:
    """The named packs' own rules, or those of every installed pack."""
    plugins = registry()
    rules = []
    for name in dict.fromkeys(packs or plugins.names(Pack)):
        own = plugins.pack(name).name
        setup = plugins.setup([name])
        rules += [rule for rule in load_rules(setup.packs, setup.rules) if rule.pack == own]
    return rules


def idle_disables(pack: Pack, in_use: Sequence[Pack]) -> list[str]:
    """The ids that a pack switches off, and that no pack installed or in use has. They may be misspelt."""
    disabled = read_manifest(pack).disable
    if not disabled:
        return []
    known = {rule.id for rule in (*rules_of(), *rules_of([other.folder for other in in_use]))}
    return [rule_id for rule_id in disabled if rule_id not in known]


def select(rules: Iterable[Rule], block: str = "", category: str = "", function: str = "") -> list[Rule]:
    """The rules in a block that are indexed by, or whose guard asks for, a category and a function."""
    if block and block.lower() not in map(str.lower, BLOCKS):
        raise SetupError(f"There is no block named '{block}'. The blocks are {', '.join(BLOCKS)}.")
    return [
        rule
        for rule in rules
        if block.lower() in ("", rule.block.lower())
        and _mentions(rule, category, ("cat", "parent"), indexed=not rule.block.startswith("FN"))
        and _mentions(rule, function, ("function",), indexed=rule.block.startswith("FN"))
    ]


def _mentions(rule: Rule, name: str, slots: Sequence[str], *, indexed: bool) -> bool:
    clauses = [clause for slot in slots for clause in rule.when.get(slot, "").split() if clause[0] != "!"]
    names = [*(rule.on if indexed else ()), *(part for clause in clauses for part in clause.split("|"))]
    return not name or name.upper() in names


def with_id(rules: Sequence[Rule], wanted: str) -> list[Rule]:
    """The rules of that id. There are several if one pack replaces another's."""
    found = [rule for rule in rules if rule.id == wanted]
    if not found:
        hint = suggestion(wanted, (rule.id for rule in rules)) or " `rh rules` lists them."
        raise SetupError(f"There is no rule with the id '{wanted}'.{hint}")
    return found


def verdict_text(rule: Rule) -> str:
    """The verdict with its sign, or the name of the function that gives it."""
    if isinstance(rule.verdict, int):
        return f"{rule.verdict:+d}" if rule.verdict else "0"
    return f"{getattr(rule.verdict, '__name__', 'function')}()"


def _limited_to(rule: Rule) -> str:
    """The ways of scoring under which a rule is in force, or "" if it is under all."""
    ways = scorings_of(rule)
    return " ".join(ways) if len(ways) < len(SCORINGS) else ""


def summary(rule: Rule) -> str:
    """The reason, and whatever limits the rule's effect."""
    ways = _limited_to(rule).replace(" ", " and ")
    limits = ["a hint"] * (rule.strength == "hint") + [f"{ways} scoring only"] * bool(ways)
    return f"{rule.reason} ({'; '.join(limits)})" if limits else rule.reason


def describe(rule: Rule) -> str:
    """All that a rule says, a line for each part."""
    parts = {
        "pack": rule.pack,
        "block": rule.block,
        "on": " ".join(rule.on),
        "when": ", ".join(f'{slot} = "{clauses}"' for slot, clauses in rule.when.items()),
        "verdict": verdict_text(rule),
        "strength": "hint" if rule.strength == "hint" else "",
        "scoring": _limited_to(rule),
        "reason": rule.reason,
        "example": rule.example,
        "source": rule.source(),
    }
    return "\n".join([rule.id, *(f"  {name:<8} {text}" for name, text in parts.items() if text)])
