"""The pipeline component `rh`. spaCy imports this module for every pipeline, so the parser loads late."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc, Span
from spacy.util import minibatch

from rhframe.errors import SetupError
from rhframe.results import Sentence, Token
from rhframe.text.segment import Segment
from rhframe_spacy.constituents import install_extensions
from rhframe_spacy.storage import store


class RhComponent:
    """Parses each sentence of a document, with the tokens, tags and entities that the document has."""

    def __init__(
        self, packs: Sequence[str], scoring: str, chunker: str = "builtin", model: str | None = None
    ) -> None:
        from rhframe.parser import Parser

        self.parser = Parser(chunker, packs, model=model, scoring=scoring)
        install_extensions()

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        install_extensions()

    def __call__(self, doc: Doc) -> Doc:
        return next(self.pipe([doc]))

    def pipe(self, docs: Iterable[Doc], *, batch_size: int = 64) -> Iterator[Doc]:
        """The documents, in order, each with its constituents."""
        for batch in minibatch(docs, batch_size):
            spans = [_sentences(doc) for doc in batch]
            parsed = iter(self._parse([span for group in spans for span in group]))
            for doc, group in zip(batch, spans, strict=True):
                store(doc, [next(parsed) for _ in group])
                yield doc

    def _parse(self, sentences: list[Span]) -> list[Sentence]:
        from rhframe.scaling.threads import exclusive
        from rhframe_spacy.annotations import copy_annotations

        segments = list(map(_segment, sentences))
        # A chunker that was asked for by name is trusted over the pipeline's tagger.
        if self.parser.recipe.chunker == "builtin":
            for sentence, segment in zip(sentences, segments, strict=True):
                copy_annotations(sentence, segment)
        with exclusive():
            self.parser.backend.annotate(segments)
        return self.parser.parse_segments(segments)


def _sentences(doc: Doc) -> list[Span]:
    if not doc.has_annotation("SENT_START"):
        raise SetupError('The rh component needs sentences. Before it, call nlp.add_pipe("sentencizer").')
    return [sentence for sentence in doc.sents if not all(token.is_space for token in sentence)]


def _segment(sentence: Span) -> Segment:
    tokens = [Token(word.text, word.idx, word.idx + len(word)) for word in sentence if not word.is_space]
    return Segment(sentence.text, sentence.start_char, sentence.end_char, tokens)


@Language.factory(
    "rh",
    default_config={"packs": [], "scoring": "hybrid", "chunker": "builtin", "model": None},
    requires=["token.is_sent_start"],
)
def make_component(
    nlp: Language,
    name: str,
    packs: list[str],
    scoring: str,
    chunker: str = "builtin",
    model: str | None = None,
) -> RhComponent:
    """What `nlp.add_pipe("rh", config={"packs": ["wsj"]})` calls."""
    return RhComponent(packs, scoring, chunker, model)
