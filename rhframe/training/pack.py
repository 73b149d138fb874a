"""Learns a pack from a treebank: words and chunker first, then rules, then the weights."""

from __future__ import annotations

import json
import re
import shutil
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from rhframe.base.errors import InputError, SetupError
from rhframe.evaluation.evaluate import evaluate
from rhframe.evaluation.gold import Gold
from rhframe.overlay.gold_guide import GoldGuide
from rhframe.packs.manifest import FORMAT, MANIFEST, read_manifest
from rhframe.packs.pack import Pack
from rhframe.parser import Parser
from rhframe.plugins.registry import registry
from rhframe.plugins.specs import ShallowTeacher
from rhframe.preference.examples import check_examples
from rhframe.preference.rule import Rule
from rhframe.preference.weights import WEIGHTS_FILE, Weights, load_weights
from rhframe.text.given import from_tokens
from rhframe.training.induction import Induced, induce_rules
from rhframe.training.perceptron import GoldLattice, Settings, train_weights
from rhframe.training.rule_files import write_induced
from rhframe.trees.treebank import penn_tree

# Longer trees teach little more than short ones, and are slow to search.
_LONGEST = 100
_LEARNED = ("models/*", "rules/induced.toml", "shallow/induced.rules")


@dataclass(frozen=True)
class TrainingPlan:
    """What to learn. `base` names the packs to build on. `keep_chunker` leaves words and chunker alone."""

    base: tuple[str | Path, ...] = ()
    rules: int = 150
    epochs: int = 2
    keep_chunker: bool = False


def train_pack(
    golds: Sequence[Gold],
    output: Path,
    plan: TrainingPlan,
    dev: Sequence[Gold] = (),
    tell: Callable[[str], None] = lambda message: None,
) -> None:
    """Write a pack to `output`. Of an existing pack, only the learned files change, and only on success."""
    with drafted(output, plan) as draft:
        _Training(draft, plan, dev, tell).run(golds)


@contextmanager
def drafted(output: Path, plan: TrainingPlan) -> Iterator[Path]:
    """A copy of the pack at `output`, or a new one, whose learned files go there if the block succeeds."""
    if output.exists() and not (output / MANIFEST).is_file() and (output.is_file() or any(output.iterdir())):
        raise InputError(f"{output} exists and has no {MANIFEST}. Name a new folder, or a pack's own.")
    try:
        output.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as scratch:
            draft = Path(scratch, "pack")
            shutil.copytree(output, draft)
            if not (draft / MANIFEST).exists():
                (draft / MANIFEST).write_text(_manifest(output, plan), encoding="utf-8")
            yield draft
            _publish(draft, output)
    except OSError as error:
        raise InputError(
            f"The pack cannot be written to {output}: {error.strerror}. Name another folder."
        ) from error


def _manifest(output: Path, plan: TrainingPlan) -> str:
    taken = [pack.name for pack in registry().setup(plan.base).packs]
    name = re.sub(r"[^a-z0-9]+", "-", output.resolve().name.lower()).strip("-")
    name = name if name[:1].isalpha() and name not in taken else f"trained-{name}".strip("-")
    return f'format = {FORMAT}\nname = {json.dumps(name)}\ndescription = "Learned from a treebank."\n'


def _publish(draft: Path, output: Path) -> None:
    for pattern in _LEARNED:
        for old in output.glob(pattern):
            if not (draft / old.relative_to(output)).exists():
                old.unlink()
    for pattern in (*_LEARNED, MANIFEST):
        for file in filter(Path.is_file, draft.glob(pattern)):
            target = output / file.relative_to(draft)
            target.parent.mkdir(exist_ok=True)
            shutil.copyfile(file, target.with_name(target.name + ".partial")).replace(target)


class _Training:
    def __init__(
        self, folder: Path, plan: TrainingPlan, dev: Sequence[Gold], tell: Callable[[str], None]
    ) -> None:
        self.folder = folder
        self.plan = plan
        self.dev = dev
        self.tell = tell
        self.name = read_manifest(Pack("", folder)).name
        self.base = Parser(packs=plan.base)
        if self.base.setup.grammar.teacher is None:
            raise SetupError(f"The {self.base.setup.grammar.name} grammar cannot be trained.")
        self.teacher: ShallowTeacher = self.base.setup.grammar.teacher()
        # A pack that is trained anew must not build on its own earlier self.
        self.under = [pack for pack in self.base.setup.packs if pack.name != self.name]

    def parser(self, scoring: str = "hybrid") -> Parser:
        return Parser(packs=[*self.plan.base, self.folder], scoring=scoring)

    def run(self, golds: Sequence[Gold]) -> None:
        self.report("before training", self.base)
        golds = self.completed(golds)
        self.tell(f"{len(golds):,} trees, {sum(len(gold.tokens) for gold in golds):,} tokens")
        write_induced(self.folder, [])
        (self.folder / WEIGHTS_FILE).unlink(missing_ok=True)
        if not self.plan.keep_chunker:
            self.teacher.learn([gold.tree for gold in golds if gold.tree], self.under, self.folder, self.tell)
        parser = self.parser("symbolic")
        examples = self.examples(parser, golds)
        induced = (
            induce_rules(parser.pipeline, examples, self.plan.rules, self.name, self.tell)
            if self.plan.rules
            else []
        )
        write_induced(self.folder, [replace(found.rule, example=found.examples[0]) for found in induced])
        settings = Settings(epochs=self.plan.epochs)
        train_weights(self.parser().pipeline, examples, load_weights(self.under), settings, self.after_epoch)
        self.settle_examples(induced)
        self.report("symbolic scoring", self.parser("symbolic"))

    def completed(self, golds: Sequence[Gold]) -> list[Gold]:
        """A TextTree has only some brackets and no labels, so the best parse with them adds the rest."""
        pipeline = self.base.pipeline
        full = []
        for gold in golds:
            if gold.partial:
                segment = from_tokens(gold.tokens, None)
                locator = pipeline.locate(pipeline.shallow.lattices([segment])[0])
                outcome = pipeline.overlay.parse(
                    locator,
                    GoldGuide(locator, pipeline.scheme.scored_as, gold.brackets),
                    pipeline.overlay.beams[::-1],
                )
                sentence = pipeline.sentence_of(segment, locator, outcome)
                gold = Gold.of(penn_tree(sentence.tree, sentence.tokens))
            full.append(gold.for_grammar(pipeline.setup.grammar.stored_name))
        return full

    def examples(self, parser: Parser, golds: Sequence[Gold]) -> list[GoldLattice]:
        """Lattices as doubtful as those of new text: the chunker knows its own training text too well."""
        golds = [gold for gold in golds if len(gold.tokens) <= _LONGEST]
        lattices = self.teacher.unsure(parser.setup.packs, 1).lattices(
            [from_tokens(g.tokens, None) for g in golds]
        )
        return [GoldLattice(lattice, gold.brackets) for lattice, gold in zip(lattices, golds, strict=True)]

    def after_epoch(self, epoch: int, weights: Weights) -> None:
        weights.save(self.folder / WEIGHTS_FILE)
        stage = f"weights: pass {epoch} of {self.plan.epochs}"
        if self.dev:
            self.report(stage, self.parser())
        else:
            self.tell(stage)

    def settle_examples(self, induced: list[Induced]) -> None:
        """Give each rule an example that holds under both ways of scoring. Drop those that have none."""
        while True:
            parsers = [self.parser(), self.parser("symbolic")]
            settled = [(found, _with_example(found, parsers)) for found in induced]
            write_induced(self.folder, [rule for _, rule in settled if rule is not None])
            if all(rule is not None for _, rule in settled):
                return
            induced = [found for found, rule in settled if rule is not None]

    def report(self, stage: str, parser: Parser) -> None:
        if self.dev:
            figures = evaluate(parser, self.dev).figures()
            kind = "labelled" if "labelled_f1" in figures else "texttree"
            self.tell(f"{stage}: dev {kind} F1 {figures[kind + '_f1']:.2f}")


def _with_example(found: Induced, parsers: list[Parser]) -> Rule | None:
    for example in found.examples:
        rule = replace(found.rule, example=example)
        if not any(next(check_examples(parser, [rule]), None) for parser in parsers):
            return rule
    return None
