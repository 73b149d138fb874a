"""`rh rules`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rhframe.base.errors import SetupError
from rhframe.cli import options
from rhframe.formats.captions import printable
from rhframe.plugins import catalogue, shallow_catalogue
from rhframe.preference.rule import BLOCKS, Rule
from rhframe.shallow.listing import ShallowRule

if TYPE_CHECKING:
    from rhframe.parser import Parser


def rules(
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[ID | TEXT...]", help="A rule to show in full or, with --try, files of text."
        ),
    ] = None,
    pack: Annotated[
        list[str] | None,
        typer.Option("--pack", metavar="NAME", help="Only this pack's, by name or folder. Repeatable."),
    ] = None,
    block: Annotated[
        str, typer.Option("--block", metavar="NAME", help="Only this block's, as FN1, tag or shallow.")
    ] = "",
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
    trial: Annotated[
        Path | None,
        typer.Option(
            "--try", metavar="RULE_FILE", help="Show what this .toml or .rules file does to the text."
        ),
    ] = None,
    text: Annotated[str | None, typer.Option("--text", metavar="TEXT", help="Try it on this text.")] = None,
    limit: Annotated[
        int,
        typer.Option(
            "--limit", metavar="N", min=0, help="Changed sentences to show; 0 for all that are kept."
        ),
    ] = 5,
    no_judge: Annotated[
        bool, typer.Option("--no-judge", help="Do not compare the changes with the roberta chunker's trees.")
    ] = False,
    chunker: options.ChunkerOption = "builtin",
    model: options.ModelOption = None,
    input: options.InputOption = options.Input.auto,
    field: options.FieldOption = None,
    sheet: options.SheetOption = None,
    encoding: options.EncodingOption = None,
) -> None:
    """List the packs' rules, show one in full, audit them on a treebank, or try new ones on text."""

    def build(packs: list[str] | None) -> Parser:
        return options.build_parser(chunker, model, packs, scoring)

    if trial is not None:
        from rhframe.cli import sources
        from rhframe.cli.try_rules import try_rules

        if audit or block or category or function or (names and text is not None):
            raise typer.BadParameter(
                "it takes files or --text, and no --audit or filter.", param_hint="--try"
            )
        reading = options.reading(input, encoding, field, sheet=sheet)
        documents = sources.documents([Path(name) for name in names or ()], text, reading)
        try_rules(trial, documents, pack or [], build, limit, judge=not no_judge)
        return
    if text is not None or len(names or ()) > 1:
        raise typer.BadParameter("give one id. Text goes with --try RULE_FILE.", param_hint="ID")
    # An audit covers all that is in force together, which is the base pack and the named ones.
    parser = build(pack) if audit else None
    rule_id = names[0] if names else None
    found, shallow = _chosen(parser, pack or [], rule_id, block, category, function)
    if not found and not shallow:
        print("rh: no rule matches.", file=sys.stderr)
    elif parser and audit:
        from rhframe.evaluation import audit as auditor
        from rhframe.evaluation import shallow_checks
        from rhframe.evaluation.gold import read_gold

        golds = [sentence for path in audit for sentence in read_gold(path, encoding)]
        if found:
            print(auditor.audit_table(auditor.audit(parser, golds, found)))
        else:
            print(shallow_checks.audit_table(shallow_checks.audit(parser, golds, shallow)))
    elif rule_id is not None:
        print("\n\n".join([*map(catalogue.describe, found), *map(shallow_catalogue.describe, shallow)]))
    else:
        _print_table(
            [(r.id, r.pack, r.block, catalogue.verdict_text(r), catalogue.summary(r)) for r in found]
        )
        _print_table([(rule.id, rule.pack, printable(rule.short())) for rule in shallow])


def _chosen(
    parser: Parser | None, packs: list[str], rule_id: str | None, block: str, category: str, function: str
) -> tuple[list[Rule], list[ShallowRule]]:
    """The preference rules and the shallow rules. An audit takes the latter only if they are asked for."""
    only_shallow = block.lower() in shallow_catalogue.BLOCKS or ".rules:" in (rule_id or "")
    found: list[Rule] = []
    if not only_shallow:
        if block and block.lower() not in map(str.lower, BLOCKS):
            known = ", ".join([*BLOCKS, *shallow_catalogue.BLOCKS])
            raise SetupError(f"There is no block named '{block}'. The blocks are {known}.")
        found = parser.pipeline.rules if parser else catalogue.rules_of(packs)
        found = found if rule_id is None else catalogue.with_id(found, rule_id)
        found = catalogue.select(found, block, category, function)
        if parser or block or function or rule_id is not None:
            return found, []
    if parser:
        from rhframe.pipeline.amended import shallow_rules

        shallow = shallow_rules(parser.pipeline)
        # The lexicon's rules match in nearly every sentence, and each would cost a pass over the treebank.
        shallow = [rule for rule in shallow if block.lower() != "shallow" or not rule.in_lexicon]
    else:
        shallow = shallow_catalogue.rules_of(packs)
    if rule_id is not None:
        shallow = [rule for rule in shallow if rule.id == rule_id]
        if not shallow:
            raise SetupError(f"No shallow rule starts at {rule_id}. `rh rules --block shallow` lists them.")
    return found, shallow_catalogue.select(shallow, block, category, function)


def _print_table(rows: list[tuple[str, ...]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for *cells, last in rows:
        print(*map(str.ljust, cells, widths), last, sep="  ")
