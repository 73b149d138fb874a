"""`rh train`."""

from __future__ import annotations

import gc
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from rhframe.base.limits import FILE_NESTING
from rhframe.base.overwriting import refuse_overwriting
from rhframe.cli import options
from rhframe.evaluation.gold import read_gold
from rhframe.plugins.registry import registry
from rhframe.training.pack import TrainingPlan, train_pack
from rhframe.training.sampling import evenly


class Oracle(StrEnum):
    """Who says whether a reading is right."""

    gold = "gold"
    prompt = "prompt"


def train(
    treebank: Annotated[
        list[Path],
        typer.Argument(
            metavar="TREEBANK...",
            help="Penn Treebank files, TextTrees, or folders of them. For prules, Penn or CoNLL-U.",
        ),
    ],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="PACK_FOLDER", help="The pack to write.")],
    dev: Annotated[
        Path | None,
        typer.Option("--dev", metavar="FILE", help="Trees to report scores on. They are not learned from."),
    ] = None,
    pack: options.PackOption = None,
    rules: Annotated[
        int, typer.Option("--rules", metavar="N", min=0, help="The most rules to induce.")
    ] = TrainingPlan.rules,
    epochs: Annotated[
        int | None, typer.Option("--epochs", metavar="N", min=1, help="Passes over the trees.")
    ] = None,
    sample: Annotated[
        int | None,
        typer.Option("--sample", metavar="N", min=1, help="Take at most N trees, evenly, of each treebank."),
    ] = None,
    keep_chunker: Annotated[
        bool,
        typer.Option("--keep-chunker", help="Learn only rules and weights; leave words and chunker alone."),
    ] = False,
    encoding: options.EncodingOption = None,
    engine: options.EngineOption = options.EngineName.overlay,
    answers: Annotated[
        Oracle | None,
        typer.Option(
            "--answers",
            help="For prules: learn from right or wrong alone, as the trees say or as you say of text files.",
        ),
    ] = None,
    tries: Annotated[
        int | None, typer.Option("--tries", metavar="N", min=1, help="With --answers: readings to offer.")
    ] = None,
    fresh: Annotated[bool, typer.Option("--fresh", help="For prules: start from weights of zero.")] = False,
) -> None:
    """Learn a pack from a treebank: words, tagger and chunker, readable rules, and weights."""
    prules, base = engine == options.EngineName.prules, tuple(pack or ())
    for option, misplaced, need in (
        ("--rules", prules and rules != TrainingPlan.rules, "--engine overlay"),
        ("--keep-chunker", prules and keep_chunker, "--engine overlay"),
        ("--answers", answers and not prules, "--engine prules"),
        ("--fresh", fresh and not prules, "--engine prules"),
        ("--tries", tries and not answers, "--answers"),
        ("--epochs", epochs and answers == Oracle.prompt, "trees, and a prompt has none"),
    ):
        if misplaced:
            raise typer.BadParameter(f"it needs {need}.", param_hint=option)
    # The P-rule engine goes on from its model in the output pack, by design.
    bases = [] if prules else [registry().pack(name).folder for name in base]
    learned = (file for part in ("models", "shallow", "rules") for file in output.glob(f"{part}/*"))
    refuse_overwriting(learned, [*treebank, *([dev] if dev else []), *bases])
    # Training keeps millions of objects and makes few cycles, so frequent collections are wasted.
    gc.set_threshold(200_000, 50, 1000)
    if prules:
        from rhframe.cli.train_prules import Request, train_prules

        request = Request(treebank, output, base, dev, answers or "", fresh, epochs, tries, sample, encoding)
        train_prules(request, _tell)
    else:
        golds = [
            gold for path in treebank for gold in evenly(read_gold(path, encoding, FILE_NESTING), sample)
        ]
        held_out = read_gold(dev, encoding) if dev else []
        train_pack(
            golds,
            output,
            TrainingPlan(base, rules, epochs or TrainingPlan.epochs, keep_chunker),
            held_out,
            _tell,
        )
    _tell(f"wrote {output}; use it with {' '.join(f'--pack {name}' for name in [*base, output])}")


def _tell(message: str) -> None:
    print(f"rh: {message}", file=sys.stderr, flush=True)
