"""`rh rules`."""

from __future__ import annotations

import sys
from typing import Annotated

import typer

from rhframe import catalogue
from rhframe.preference.rule import Rule


def rules(
    rule_id: Annotated[str | None, typer.Argument(metavar="[ID]", help="A rule to show in full.")] = None,
    pack: Annotated[
        list[str] | None,
        typer.Option("--pack", metavar="NAME", help="Only this pack's, by name or folder. Repeatable."),
    ] = None,
    block: Annotated[str, typer.Option("--block", metavar="NAME", help="Only this block's.")] = "",
    category: Annotated[
        str, typer.Option("--category", metavar="NAME", help="Only those on it, as PP.")
    ] = "",
    function: Annotated[
        str, typer.Option("--function", metavar="NAME", help="Only those on it, as OBJ.")
    ] = "",
) -> None:
    """List the preference rules of the installed packs, or show one with its reason and example."""
    found = catalogue.select(catalogue.rules_of(pack or ()), block, category, function)
    if rule_id is not None:
        print("\n\n".join(map(catalogue.describe, catalogue.with_id(found, rule_id))))
    elif found:
        _print_table(found)
    else:
        print("rh: no rule matches.", file=sys.stderr)


def _print_table(found: list[Rule]) -> None:
    rows = [(rule.id, rule.pack, rule.block, catalogue.verdict_text(rule)) for rule in found]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row, rule in zip(rows, found, strict=True):
        print(*map(str.ljust, row, widths), rule.reason, sep="  ")
