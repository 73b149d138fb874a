"""Parses a sentence as the parser does, and says why it came out that way."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from rhframe.corrections.book import Book
from rhframe.corrections.correction import Correction
from rhframe.corrections.corrector import Corrector
from rhframe.corrections.demands import Demands
from rhframe.corrections.spelling import edges
from rhframe.corrections.steering import retagged
from rhframe.errors import InputError, SetupError
from rhframe.evaluation.brackets import Bracket
from rhframe.explanation.attachments import Attachment, Score, total
from rhframe.explanation.derivation import Derivation, in_tree
from rhframe.explanation.diagnosis import Case, Diagnosis, diagnose
from rhframe.explanation.remedies import add_remedies
from rhframe.explanation.rivals import Rival, closest
from rhframe.explanation.want import find_want
from rhframe.pipeline import Pipeline
from rhframe.results import Sentence
from rhframe.text.segment import Segment

RIVALS = 2


@dataclass
class Explanation:
    """The attachments of a sentence's best tree, parents first. `str` gives what `rh explain` prints."""

    sentence: Sentence
    scoring: str
    attachments: list[Attachment]
    # None if they were not looked for.
    rivals: list[Rival] | None = None
    diagnosis: Diagnosis | None = None
    # Where the sentence's corrections are written.
    corrections: list[str] = field(default_factory=list)

    @property
    def score(self) -> Score:
        """The sum over the attachments. Its `verdict` is the sentence's score."""
        return total(self.attachments)

    def __str__(self) -> str:
        from rhframe.explanation.report import write

        return write(self)


class Explainer:
    """Explains the parses of one pipeline, under its corrections if it has any."""

    def __init__(self, pipeline: Pipeline, corrector: Corrector | None) -> None:
        if pipeline.options.engine != "overlay":
            raise SetupError("Only the overlay's parses can be explained. Leave out engine='prules'.")
        self.pipeline = pipeline
        self.corrector = corrector or Corrector(pipeline, ())

    def explain(
        self, segments: Iterable[Segment], want: str | None = None, rivals: int | None = None
    ) -> Iterator[Explanation]:
        """One explanation for each segment or, with `want`, for each that has the wanted words."""
        if rivals is None:
            rivals = RIVALS if want is None else 0
        found = False
        for segment in segments:
            phrase = None if want is None else find_want(want, segment.tokens, self.corrector.labels)
            if want is None or phrase is not None:
                found = True
                yield self._explanation(segment, phrase, rivals)
        if want is not None and not found:
            raise InputError(
                f"{want[:80]!r} is in no sentence. Copy whole words from one sentence, as in [a soup]."
            )

    @cached_property
    def _lister(self) -> Pipeline:
        return Pipeline(self.pipeline.setup, replace(self.pipeline.options, all=True))

    def _explanation(self, segment: Segment, want: Bracket | None, rivals: int) -> Explanation:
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
        if want is not None:
            case = Case(pipeline, retagged(segment, demands.tags), demands, sentence, attempt, best)
            explanation.diagnosis = self._diagnosis(case, want, corrections)
        return explanation

    def _diagnosis(self, case: Case, want: Bracket, corrections: list[Correction]) -> Diagnosis:
        if case.has(case.sentence, want):
            return Diagnosis(want, "present")
        if self._ruled_out(case, want, corrections):
            return Diagnosis(want, "correction")
        diagnosis, wanted = diagnose(case, want)
        add_remedies(case, diagnosis, wanted)
        return diagnosis

    def _ruled_out(self, case: Case, want: Bracket, corrections: list[Correction]) -> bool:
        words = [token.text for token in case.segment.tokens]
        at, (label, start, end) = edges(words), want
        wish = Correction("phrase", " ".join(words), ((label, at[start], at[end]),))
        try:
            Book([*corrections, wish], self.corrector.labels)
        except InputError:
            return True
        return False
