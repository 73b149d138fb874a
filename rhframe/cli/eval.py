"""`rh eval`."""

from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import Annotated

import typer

from rhframe.cli import options
from rhframe.evaluation.evaluate import evaluate, evaluate_parses, read_parses
from rhframe.evaluation.gold import read_gold
from rhframe.evaluation.report import as_data, as_text
from rhframe.trees.error_kinds import Kind


def eval_(
    gold: Annotated[
        list[Path],
        typer.Argument(metavar="GOLD...", help="Penn Treebank files, TextTrees, or folders of them."),
    ],
    parsed: Annotated[
        Path | None,
        typer.Option("--parsed", metavar="FILE", help="Score these parses (ptb or json) instead of parsing."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the figures as one JSON object.")] = False,
    examples: Annotated[
        Kind | None,
        typer.Option("--examples", metavar="KIND", help=f"Show errors of one kind: {', '.join(Kind)}."),
    ] = None,
    limit: Annotated[
        int, typer.Option("--limit", metavar="N", min=0, help="Examples to show; 0 for all.")
    ] = 20,
    reachable: Annotated[
        bool, typer.Option(help="Parse again, for the best F1 that the grammar and lattice allow. Slow.")
    ] = False,
    encoding: options.EncodingOption = None,
    chunker: options.ChunkerOption = "builtin",
    model: options.ModelOption = None,
    pack: options.PackOption = None,
    scoring: options.ScoringOption = options.Scoring.hybrid,
    engine: options.EngineOption = options.EngineName.overlay,
    no_prune: options.NoPruneOption = False,
    corrections: options.CorrectionsOption = None,
) -> None:
    """Parse a treebank's sentences, and score the trees against it."""
    if examples and as_json:
        raise typer.BadParameter("give --examples or --json, not both.", param_hint="--examples")
    if parsed and corrections:
        raise typer.BadParameter("the trees of --parsed are scored as they are.", param_hint="--corrections")
    golds = [sentence for path in gold for sentence in read_gold(path, encoding)]
    if parsed:
        evaluation = evaluate_parses(golds, read_parses(parsed, encoding))
    else:
        parser = options.build_parser(
            chunker, model, pack, scoring, engine, no_prune, corrections=corrections
        )
        guided = reachable and not examples and engine == options.EngineName.overlay
        evaluation = evaluate(parser, golds, reachable=guided)
        options.warn_of_unused_corrections(parser)
    for warning in evaluation.warnings:
        print(f"rh: warning: {warning}", file=sys.stderr)
    if examples:
        found = evaluation.breakdown.examples(examples)
        print(*found[: limit or None], f"Sentences with {examples} errors: {len(found)}", sep="\n\n")
    else:
        print(json.dumps(as_data(evaluation)) if as_json else as_text(evaluation))
