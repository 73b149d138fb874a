"""The steps of an adaptation: choose sentences, label them, learn, and compare."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from rhframe.base.errors import InputError, SetupError
from rhframe.corrections.corrector import Corrector
from rhframe.evaluation.diff import Diff, diff
from rhframe.evaluation.gold import Gold
from rhframe.parser import Parser
from rhframe.plugins.registry import registry
from rhframe.scaling.digests import digests
from rhframe.text.given import from_tokens
from rhframe.text.segment import Segment
from rhframe.training.adaptation.folder import MODEL, PackFolder
from rhframe.training.adaptation.labelling import digest, label, learner_of
from rhframe.training.adaptation.sample import Sample, Words, most_doubtful, sample, size
from rhframe.trees.treebank import Tree, penn_tree

# The sentences to label are chosen from this many words, or from three times their own size.
_POOL = 1_000_000


@dataclass(frozen=True)
class AdaptationPlan:
    """`base` names the packs to build on, and `chunker` the teacher."""

    base: tuple[str, ...] = ()
    words: int = 200_000
    corrections: tuple[Path, ...] = ()
    chunker: str = "roberta"
    model: str | None = None
    jobs: int = 1


class Adaptation:
    """`progress` is told a step's name, and the words that are done and planned."""

    def __init__(
        self,
        output: Path,
        plan: AdaptationPlan,
        tell: Callable[[str], None],
        progress: Callable[[str, int, int], None],
    ) -> None:
        self._plan, self._tell, self._progress = plan, tell, progress
        self._folder = PackFolder(output)
        setup = registry().setup(plan.base)
        if setup.grammar.learner is None:
            raise SetupError(
                f"The {setup.grammar.name} grammar cannot be adapted. Train it on trees: rh train"
            )
        self._base = [pack.name for pack in setup.packs]
        if self._folder.name in self._base:
            raise InputError(f"The pack '{self._folder.name}' cannot build on itself. Name another --output.")
        registry().chunker(plan.chunker, setup.grammar.name)

    def run(self, read: Callable[[Parser], Iterable[Segment]]) -> Diff:
        """Writes the pack. Returns the sentences set aside, before and after, with the teacher's as gold."""
        try:
            return self._run(read)
        finally:
            self._folder.tidy()

    def _run(self, read: Callable[[Parser], Iterable[Segment]]) -> Diff:
        plan, draft = self._plan, self._folder.draft()
        packs: list[str | Path] = [*plan.base, draft]
        before = Parser(packs=packs)
        corrector = Corrector(before.pipeline, plan.corrections)
        text = sample(read(before), max(_POOL, 3 * plan.words), before.setup.grammar)
        chosen, aside = self._choose(text, before, corrector)

        teacher = Parser(plan.chunker, packs, model=plan.model)
        if teacher.setup.encoder is None:
            raise SetupError(f"The chunker '{plan.chunker}' has no scores of its own to teach. Use roberta.")
        work = self._folder.work / digest(
            plan.chunker, plan.model, digests(teacher.recipe), registry().versions()
        )
        self._tell(f"until the pack is written, {self._folder.work} holds the work, with whole sentences.")
        labelled, trees = label(
            teacher, aside + chosen, work, plan.jobs, lambda *done: self._progress("labelling", *done)
        )
        corrected = _corrected_trees(Corrector(teacher.pipeline, corrector.corrections), teacher)

        learner = learner_of(before)
        learner.chunker(
            labelled[len(aside) :],
            [learner.labels_of(tree) for tree in corrected],
            draft / MODEL,
            work / f"{digest(chosen, corrected)}.checkpoint",
            lambda done, total, _: self._progress("training", done, total),
        )
        texts = learner.words([*trees[len(aside) :], *corrected], text.everything)
        files = {MODEL: (draft / MODEL).read_bytes()} | {file: each.encode() for file, each in texts.items()}
        for file, content in files.items():
            if not (draft / file).exists():
                (draft / file).parent.mkdir(exist_ok=True)
                (draft / file).write_bytes(content)
        old, new = (list(parser.pipe_tokens(aside)) for parser in (before, Parser(packs=packs)))
        self._folder.publish(files, self._base, self._tell)
        return diff(old, new, [Gold.of(tree) for tree in trees[: len(aside)]])

    def _choose(self, text: Sample, parser: Parser, corrector: Corrector) -> tuple[list[Words], list[Words]]:
        """The sentences to learn from, and those set aside. The teacher must not contradict a correction."""
        prose, aside = (
            [
                words
                for words in group
                if not (corrector.corrections and corrector.book.find(from_tokens(words).tokens))
            ]
            for group in (text.prose, text.aside)
        )
        if not prose or not aside:
            raise InputError("Nearly every sentence has a correction. Give more text, or use `rh train`.")

        def doubts(batch: Sequence[Words]) -> Iterable[float]:
            return map(
                learner_of(parser).doubt, parser.pipeline.shallow.lattices(list(map(from_tokens, batch)))
            )

        chosen = most_doubtful(prose, self._plan.words, doubts)
        self._tell(
            f"read {text.sentences_read:,} sentences. Of {len(prose) + len(aside):,} different ones "
            f"of prose, learning from {len(chosen):,} ({size(chosen):,} words), "
            f"and setting {len(aside):,} aside."
        )
        return chosen, aside


def _corrected_trees(corrector: Corrector, teacher: Parser) -> list[Tree]:
    """Each corrected sentence, with the teacher's choices where the corrections leave any."""
    is_split = {one.sentence: one.kind in ("tree", "texttree") for one in corrector.corrections}
    segments = [
        segment.plain or segment
        for sentence, split in is_split.items()
        for segment in teacher.segments(" ".join(sentence.split()), "tokens" if split else "lines")
    ]
    return [penn_tree(sentence.tree, sentence.tokens) for sentence in corrector.run(segments)]
