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
from rhframe.explanation.remedies import add_fixes
from rhframe.explanation.report import reason, write
from rhframe.explanation.rivals import closest
from rhframe.explanation.want import Wish, find_want
from rhframe.pipeline.amended import rule_based, shallow_rules, sharing_setup
from rhframe.pipeline.pipeline import Pipeline
from rhframe.shallow.lattice import COST_UNIT
from rhframe.shallow.listing import ShallowRule
from rhframe.shallow.tracing import trace
from rhframe.text.segment import Segment
from rhframe.trees.treebank import Bracket

RIVALS = 2
Wants = str | Wish | Sequence[str | Wish] | None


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
        wants = [want] if isinstance(want, str | Wish) else list(want or ())
        if rivals is None:
            rivals = 0 if wants else RIVALS
        found = False
        for segment in map(self.corrector.as_quoted, segments):
            wishes = [
                wish for one in wants if (wish := find_want(one, segment.tokens, self.corrector.labels))
            ]
            if len(wishes) == len(wants):
                found = True
                yield self._explanation(segment, list(dict.fromkeys(wishes)), rivals)
        if wants and not found:
            named = " with ".join(repr(one[:80] if isinstance(one, str) else one) for one in wants)
            raise InputError(
                f"{named} is in no sentence. Copy whole words from one sentence, as in [a soup]."
            )

    @cached_property
    def _lister(self) -> Pipeline:
        return Pipeline(sharing_setup(self.pipeline), replace(self.pipeline.options, all=True))

    @cached_property
    def _shallow_rules(self) -> list[ShallowRule]:
        return shallow_rules(self.pipeline)

    def _explanation(self, segment: Segment, wishes: list[Wish], rivals: int) -> Explanation:
        pipeline, corrector = self.pipeline, self.corrector
        corrections = corrector.book.find(segment.tokens)
        sentence, attempt = corrector.parse(segment, corrections)
        best = Derivation.of(pipeline.overlay, attempt) if attempt else None
        explanation = Explanation(
            sentence, pipeline.options.scoring, in_tree(sentence, best, pipeline.overlay)
        )
        explanation.corrections = [correction.place for correction in corrections]
        explanation.nat = COST_UNIT * pipeline.overlay.searcher.join_price
        demands = Demands.of(corrections, segment.tokens, corrector.labels)
        segment = retagged(segment, demands.tags)
        if attempt and (shallow := rule_based(pipeline)):
            (explanation.shallow,) = trace(shallow, self._shallow_rules, [segment])
        if rivals > 0 and attempt and best and attempt.outcome.finals:
            explanation.rivals = closest(self._lister, attempt, best, demands, rivals)
        if wishes:
            firings = explanation.shallow
            case = Case(pipeline, segment, corrections, demands, sentence, attempt, best, firings, wishes)
            diagnosis = explanation.diagnosis = self._diagnosis(case)
            diagnosis.wishes, diagnosis.wants = wishes, [wish[1:] for wish in wishes]
            diagnosis.reason = reason(explanation, diagnosis)
        return explanation

    def _diagnosis(self, case: Case) -> Diagnosis:
        unmet = case.unmet(case.sentence)
        if not unmet:
            return Diagnosis(case.wishes[0][1:], "present")
        if clash := self._clash(case, []):
            raise InputError(clash.splitlines()[0])
        if self._clash(case, case.corrections):
            return Diagnosis(unmet[0][1:], "correction")
        diagnosis, goal = diagnose(case, unmet[0])
        add_fixes(case, diagnosis, goal)
        return diagnosis

    def _clash(self, case: Case, corrections: list[Correction]) -> str:
        """Why the wishes, if they were corrections too, would be refused, or ""."""
        words = [token.text for token in case.segment.tokens]
        at, text = edges(words), " ".join(words)
        wished = []
        for number, wish in enumerate(case.wishes, 1):
            span: tuple[Bracket, ...] = ((wish.bracket[0], at[wish.start], at[wish.end]),)
            spans, tags = ((), span) if wish.kind == "tag" else (span, ())
            wished.append(Correction(wish.kind, text, spans, tags, f"want {number}"))
        try:
            Book([*corrections, *wished], self.corrector.labels)
        except InputError as error:
            return str(error)
        return ""
