"""`rh pack new` and `rh pack check`."""

from __future__ import annotations

import sys
from functools import cache
from pathlib import Path
from typing import Annotated

import typer

from rhframe.base.errors import RuleError
from rhframe.cli import options

app = typer.Typer(help="Make and check packs.", no_args_is_help=True, rich_markup_mode=None)


@app.command()
def new(name: Annotated[str, typer.Argument(metavar="NAME", help="The pack's name, such as legal.")]) -> None:
    """Write an installable pack in ./NAME, with one working rule, its example and a test."""
    from rhframe.plugins.scaffold import write_pack

    for path in write_pack(name, Path(name)):
        print(f"wrote {path}")
    print(f"Check it with `rh pack check ./{name}`, and use it with `rh parse --pack ./{name}`.")


@app.command()
def check(
    name: Annotated[str, typer.Argument(metavar="NAME", help="The pack, by name or folder.")],
    pack: Annotated[
        list[str] | None,
        typer.Option("--pack", metavar="NAME", help="A pack that it builds on. Repeatable."),
    ] = None,
    scoring: options.ScoringOption = options.Scoring.hybrid,
) -> None:
    """Load all of a pack's files and run each rule's example with and without the rule."""
    from rhframe.evaluation import shallow_checks
    from rhframe.plugins import catalogue
    from rhframe.plugins.registry import registry
    from rhframe.preference.examples import check_rules
    from rhframe.preference.loader import load_rules

    checked = registry().pack(name)
    packs = [*(pack or ()), name]
    parser_for = cache(lambda way: options.build_parser(pack=packs, scoring=options.Scoring(way)))
    parser = parser_for(str(scoring))
    _ = parser.pipeline.prules  # A parser reads these files only when it needs them.
    rules = [rule for rule in load_rules(parser.setup.packs, parser.setup.rules) if rule.pack == checked.name]
    failed = set()
    for failure in check_rules(parser_for, rules, str(scoring)):
        message = f"{failure.rule.source()}: rule '{failure.rule.id}': {failure.problem}"
        if failure.warning:
            print(f"rh: warning: {message}. Choose a sentence that needs the rule.", file=sys.stderr)
        else:
            failed.add(failure.rule.id)
            print(message)
    shallow = shallow_checks.rules_of_pack(parser, checked.name)
    for problem in shallow_checks.check(parser, shallow):
        if problem.warning:
            print(f"rh: warning: {problem.rule.source()}: {problem.text}.", file=sys.stderr)
        else:
            failed.add(problem.rule.source())
            print(f"{problem.rule.source()}: {problem.text}")
    for rule_id in catalogue.idle_disables(checked, parser.setup.packs):
        print(f"rh: warning: `disable` names '{rule_id}', which no known pack has.", file=sys.stderr)
    count = len(rules) + sum(bool(rule.example) for rule in shallow)
    summary = f"{count - len(failed)} of {count} examples pass in pack '{checked.name}' ({checked.folder})."
    if failed:
        raise RuleError(f"{summary} Change the rules above, or their examples.")
    print(summary)
