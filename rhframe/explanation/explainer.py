"""Parses a sentence as the parser does, and says why it came out that way."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from rhframe.base.errors import InputError, SetupError
from rhframe.corrections.book import Book
from rhframe.corrections.correction import Correction
from rhframe.corrections.corrector import Corrector
from rhframe.corrections.demands import Demands
from rhframe.corrections.spelling import edges
from rhframe.corrections.steering import retagged
from rhframe.explanation.derivation import Derivation, in_tree
from rhframe.explanation.diagnosis import Case, Diagnosis, diagnose
from rhframe.explanation.findings import Findings
from rhframe.explanation.remedies import add_remedies
from rhframe.explanation.report import write
from rhframe.explanation.rivals import closest
from rhframe.explanation.want import find_want
from rhframe.pipeline.pipeline import Pipeline
from rhframe.text.segment import Segment
from rhframe.trees.treebank import Bracket

RIVALS = 2
Wants = str | Sequence[str] | None


class Explanation(Findings):
    """`str` gives what `rh explain` prints."""

    def __str__(self) -> str:
        return write(self)


class Explainer:
    """Explains the parses of one pipeline, under its corrections if it has any."""

    def __init__(self, pipeline: Pipeline, corrector: Corrector | None) -> None:
        if pipeline.options.engine != "overlay":
            raise SetupError("Only the overlay's parses can be explained. Leave out engine='prules'.")
        self.pipeline = pipeline
        self.corrector = corrector or Corrector(pipeline, ())

    def explain(
        self, segments: Iterable[Segment], want: Wants = None, rivals: int | None = None
    ) -> Iterator[Explanation]:
        """One explanation for each segment or, with `want`, for each that has all the wanted words."""
        wants = [want] if isinstance(want, str) else list(want or ())
        if rivals is None:
            rivals = 0 if wants else RIVALS
        found = False
        for segment in map(self.corrector.as_quoted, segments):
            phrases = [
                span for one in wants if (span := find_want(one, segment.tokens, self.corrector.labels))
            ]
            if len(phrases) == len(wants):
                found = True
                yield self._explanation(segment, phrases, rivals)
        if wants and not found:
            named = " with ".join(repr(one[:80]) for one in wants)
            raise InputError(
                f"{named} is in no sentence. Copy whole words from one sentence, as in [a soup]."
            )

    @cached_property
    def _lister(self) -> Pipeline:
        return Pipeline(self.pipeline.setup, replace(self.pipeline.options, all=True))

    def _explanation(self, segment: Segment, wants: list[Bracket], rivals: int) -> Explanation:
        pipeline, corrector = self.pipeline, self.corrector
        corrections = corrector.book.find(segment.tokens)
        sentence, attempt = corrector.parse(segment, corrections)
        best = Derivation.of(pipeline.overlay, attempt) if attempt else None
        explanation = Explanation(
            sentence, pipeline.options.scoring, in_tree(sentence, best, pipeline.overlay)
        )
        explanation.corrections = [correction.place for correction in corrections]
        demands = Demands.of(corrections, segment.tokens, corrector.labels)
        if rivals > 0 and attempt and best and attempt.outcome.finals:
            explanation.rivals = closest(self._lister, attempt, best, demands, rivals)
        if wants:
            case = Case(pipeline, retagged(segment, demands.tags), demands, sentence, attempt, best, wants)
            explanation.diagnosis = replace(self._diagnosis(case, corrections), wants=wants)
        return explanation

    def _diagnosis(self, case: Case, corrections: list[Correction]) -> Diagnosis:
        absent = case.absent(case.sentence)
        if not absent:
            return Diagnosis(case.wants[0], "present")
        if self._clash(case, []):
            raise InputError(
                "Two of the wanted phrases overlap, and neither lies inside the other. Drop one."
            )
        if self._clash(case, corrections):
            return Diagnosis(absent[0], "correction")
        diagnosis, wanted = diagnose(case, absent[0])
        add_remedies(case, diagnosis, wanted)
        return diagnosis

    def _clash(self, case: Case, corrections: list[Correction]) -> bool:
        """Whether the wanted phrases, if they were corrections too, would be refused."""
        words = [token.text for token in case.segment.tokens]
        at, text = edges(words), " ".join(words)
        wishes = [Correction("phrase", text, ((label, at[a], at[b]),)) for label, a, b in case.wants]
        try:
            Book([*corrections, *wishes], self.corrector.labels)
        except InputError:
            return True
        return False
