"""`rh rules --try`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path

from rhframe.base.errors import RhError
from rhframe.cli.runs import segments_of
from rhframe.cli.sources import tell
from rhframe.evaluation import shallow_checks
from rhframe.evaluation.diff import Change
from rhframe.evaluation.trial import Trial, judged, parsers_for, try_on
from rhframe.parser import Parser
from rhframe.pipeline.amended import shallow_rules
from rhframe.plugins.registry import registry
from rhframe.plugins.specs import Chunker
from rhframe.readers.document import Document

JUDGE = "roberta"


def try_rules(
    file: Path,
    documents: Iterable[Document],
    packs: list[str],
    build: Callable[[list[str]], Parser],
    limit: int,
    judge: bool,
) -> None:
    """Print a sample of the sentences that the file changes, and the counts."""
    with parsers_for(file, packs, build) as (before, after):
        _warn_of_idle_rules(file, before, after)
        trial = try_on(before, after, chain.from_iterable(segments_of(one, before) for one in documents))
        verdict = _judge(trial, before) if judge and trial.changed else ""
    for change in sorted(trial.sample[: limit or None], key=lambda change: change.number):
        print(*_lines(change), sep="\n", end="\n\n")
    shown = min(limit or trial.changed, len(trial.sample))
    print(f"{trial.changed:,} of {trial.sentences:,} sentences change.", end="")
    print(f" Shown: {shown}. --limit shows more." if shown < trial.changed else "")
    if verdict:
        print(verdict)


def _warn_of_idle_rules(file: Path, before: Parser, after: Parser) -> None:
    if file.suffix.lower() == ".toml":
        if {(rule.id, rule.pack) for rule in after.pipeline.rules} <= {
            (rule.id, rule.pack) for rule in before.pipeline.rules
        }:
            tell(f"warning: {file} has no rule that is in force under this scoring.")
        return
    old = {(rule.pack, rule.id) for rule in shallow_rules(before.pipeline)}
    new = [rule for rule in shallow_rules(after.pipeline) if (rule.pack, rule.id) not in old]
    for problem in shallow_checks.check(after, new):
        tell(f"warning: {file}:{problem.rule.line}: {problem.text}.")


def _judge(trial: Trial, before: Parser) -> str:
    """Gives the sample its verdicts, and returns their sum in words."""
    if before.recipe.chunker == JUDGE or not before.setup.grammar.default:
        return ""
    if JUDGE not in registry().names(Chunker):
        return f"With the {JUDGE} chunker installed, its trees would tell which changes are likely gains."
    try:
        trial.sample = judged(trial.sample, Parser(JUDGE, before.recipe.packs))
    except RhError as error:
        tell(f"warning: the changes are not judged. {error}")
        return ""
    toward, away = (sum(change.gain * sign > 0 for change in trial.sample) for sign in (1, -1))
    which = "these" if len(trial.sample) == trial.changed else f"a sample of {len(trial.sample)}"
    return (
        f"Of {which}, toward the {JUDGE} chunker's trees: {toward}; away from them: {away}; "
        f"neither: {len(trial.sample) - toward - away}."
    )


def _lines(change: Change) -> Iterator[str]:
    heading, *rest = str(replace(change, errors=None)).split("\n")
    yield heading
    if change.errors:
        way = "toward" if change.gain > 0 else "away from" if change.gain < 0 else "no nearer to"
        yield f"  {way} {JUDGE}: brackets that differ {change.errors[0]} -> {change.errors[1]}"
    yield from rest
