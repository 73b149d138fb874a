"""Parses sentences under a parser's corrections."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path

from rhframe.base.errors import RhError, SetupError
from rhframe.corrections.book import Book
from rhframe.corrections.correction import Correction
from rhframe.corrections.demands import Demands
from rhframe.corrections.enforce import enforce
from rhframe.corrections.labels import Labels
from rhframe.corrections.reader import read_corrections
from rhframe.corrections.steering import Attempt, Steerer, retagged
from rhframe.formats.captions import nodes, printable
from rhframe.pipeline.amended import rule_based
from rhframe.pipeline.marks import with_marks
from rhframe.pipeline.pieces import run_within_limits
from rhframe.pipeline.pipeline import Pipeline
from rhframe.pipeline.sentences import unparsed_sentence
from rhframe.text.segment import Segment
from rhframe.trees.results import Sentence

Sources = str | Path | Correction | Iterable[str | Path | Correction]


class Corrector:
    """`sources` are files, folders and single corrections."""

    def __init__(self, pipeline: Pipeline, sources: Sources) -> None:
        self.pipeline = pipeline
        self.corrections = _gathered(sources)
        shallow = rule_based(pipeline)
        self.labels = Labels(pipeline.overlay.tables, pipeline.scheme, shallow.layers if shallow else None)
        self.book = Book(self.corrections, self.labels)

    def run(self, segments: Sequence[Segment]) -> list[Sentence]:
        """One sentence for each segment. Those with no correction go the ordinary way, as one batch."""
        # A correction may quote a sentence with its marks or without them.
        seen = [self.as_quoted(segment) for segment in segments]
        found = [self.book.find(segment.tokens) for segment in seen]
        plain = [segment for segment, own in zip(segments, found, strict=True) if not own]
        parsed = iter(
            run_within_limits(self.pipeline.run, plain, self.pipeline.setup.grammar) if plain else ()
        )
        sentences = []
        for segment, quoted, own in zip(segments, seen, found, strict=True):
            sentence = self.parse(quoted, own)[0] if own else next(parsed)
            if own and quoted is not segment:
                with_marks(sentence, segment, self.pipeline.setup.grammar.mark_tag)
            sentences.append(sentence)
        return sentences

    def as_quoted(self, segment: Segment) -> Segment:
        """The segment without its marks, unless a correction quotes it with them."""
        return segment if segment.plain is None or self.book.find(segment.tokens) else segment.plain

    def parse(self, segment: Segment, corrections: list[Correction]) -> tuple[Sentence, Attempt | None]:
        """A sentence that obeys, and the search that it came from if the overlay parsed it in one piece."""
        demands = Demands.of(corrections, segment.tokens, self.labels)
        segment = retagged(segment, demands.tags)
        attempts: list[Attempt] = []

        def run(pieces: Sequence[Segment]) -> list[Sentence]:
            if self.pipeline.options.engine != "overlay" or not pieces or pieces[0] is not segment:
                return self.pipeline.run(pieces)
            try:
                attempts.append(Steerer(self.pipeline, segment, demands).best())
            except (RhError, MemoryError):
                raise
            except Exception as error:
                # As in the pipeline, a fault in one sentence must not end the run.
                return [unparsed_sentence(segment, error, self.pipeline.setup.grammar)]
            # The pipeline may still get there by taking a long list an item at a time.
            if not attempts[0].sentence.complete and (plain := self.pipeline.run(pieces))[0].complete:
                attempts.clear()
                return plain
            self.pipeline.post_parse(attempts[0].sentence)
            return [attempts[0].sentence]

        (sentence,) = run_within_limits(run, [segment], self.pipeline.setup.grammar)
        if _obey(sentence, demands):
            # The links must be those of the new tree, and no step may undo a correction.
            sentence.links = []
            self.pipeline.post_parse(sentence)
            _obey(sentence, demands)
            sentence.score = sum(node.score for node in nodes(sentence.tree))
            if not demands.hold(sentence.tree, sentence.tokens):
                places = ", ".join(correction.place for correction in corrections[:5])
                demands.warnings.append(f"the corrections cannot all hold in one tree. Check {places}")
        sentence.alternatives = [r for r in sentence.alternatives if demands.hold(r.tree, sentence.tokens)]
        sentence.warnings += demands.warnings
        return sentence, attempts[0] if attempts else None

    def unmatched(self) -> list[str]:
        """A message for each correction whose sentence has not been parsed so far."""
        return [
            f"{one.place}: this correction matches no sentence: {printable(one.sentence)[:100]}"
            for one in self.book.unmatched()
        ]


def _obey(sentence: Sentence, demands: Demands) -> bool:
    """Enforces the demands, and says whether that changed the tree."""
    tree = enforce(sentence.tree, sentence.tokens, demands)
    if demands.tree is not None:
        sentence.complete = True
    if tree is sentence.tree:
        return False
    sentence.tree, sentence.ties, sentence.alternatives = tree, 1, []
    return True


def _gathered(sources: Sources) -> tuple[Correction, ...]:
    found: list[Correction] = []
    for source in [sources] if isinstance(sources, str | Path | Correction) else sources:
        if isinstance(source, Correction):
            found.append(source)
        elif isinstance(source, str | Path):
            found += read_corrections(source)
        else:
            raise SetupError(f"corrections must be paths or Correction objects, not {type(source).__name__}.")
    return tuple(found)
