"""`rh rules`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from rhframe.cli import options
from rhframe.plugins import catalogue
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
    audit: Annotated[
        list[Path] | None,
        typer.Option(
            "--audit", metavar="GOLD", help="Measure each rule on this treebank or folder. Repeatable."
        ),
    ] = None,
    scoring: options.ScoringOption = options.Scoring.hybrid,
    encoding: options.EncodingOption = None,
) -> None:
    """List the preference rules of the installed packs, show one in full, or audit them on a treebank."""
    # An audit covers all that is in force together, which is the base pack and the named ones.
    parser = options.build_parser(pack=pack, scoring=scoring) if audit else None
    found = parser.pipeline.rules if parser else catalogue.rules_of(pack or ())
    if rule_id is not None:
        found = catalogue.with_id(found, rule_id)
    found = catalogue.select(found, block, category, function)
    if not found:
        print("rh: no rule matches.", file=sys.stderr)
    elif parser and audit:
        from rhframe.evaluation import audit as auditor
        from rhframe.evaluation.gold import read_gold

        golds = [sentence for path in audit for sentence in read_gold(path, encoding)]
        print(auditor.audit_table(auditor.audit(parser, golds, found)))
    elif rule_id is not None:
        print("\n\n".join(map(catalogue.describe, found)))
    else:
        _print_table(found)


def _print_table(found: list[Rule]) -> None:
    rows = [(rule.id, rule.pack, rule.block, catalogue.verdict_text(rule)) for rule in found]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row, rule in zip(rows, found, strict=True):
        print(*map(str.ljust, row, widths), rule.reason, sep="  ")
