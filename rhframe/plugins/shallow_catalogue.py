"""The shallow rules of the installed packs, for looking up."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path

from rhframe.packs.pack import Pack
from rhframe.plugins.registry import registry
from rhframe.shallow.listing import KEYWORDS, ShallowRule, list_rules
from rhframe.shallow.vocabulary import RuleBased

# What `--block` takes for shallow rules: all of them, or those with one keyword.
BLOCKS = ("shallow", *KEYWORDS)


def rules_of(packs: Sequence[str | Path] = ()) -> list[ShallowRule]:
    """The named packs' own, or those of every installed pack. A grammar's own come with its base pack."""
    plugins = registry()
    rules = []
    for name in dict.fromkeys(packs or plugins.names(Pack)):
        own, setup = plugins.pack(name), plugins.setup([name])
        base = own.name == setup.grammar.base_pack
        shallow = setup.shallow() if base or (own.folder / "shallow").is_dir() else None
        if isinstance(shallow, RuleBased):
            listed = list_rules(shallow.layers, setup.packs, setup.grammar.name)
            rules += [rule for rule in listed if (base if rule.built_in else rule.pack == own.name)]
    return rules


def select(rules: Iterable[ShallowRule], block: str, category: str, function: str) -> list[ShallowRule]:
    """Those with a keyword, and those that give a category. None has a function."""
    return [
        rule
        for rule in rules
        if block.lower() in ("", "shallow", rule.keyword)
        and not function
        and (
            not category or (rule.keyword != "tag" and category.upper() in rule.text.split("=>")[-1].split())
        )
    ]


def describe(rule: ShallowRule) -> str:
    """All that a rule says, a line for each part."""
    parts = {
        "pack": rule.pack,
        "rule": rule.text,
        "reason": rule.reason,
        "example": rule.example,
        "source": rule.source(),
    }
    return "\n".join([rule.id, *(f"  {name:<8} {text}" for name, text in parts.items() if text)])
