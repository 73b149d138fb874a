"""Tokens, sentences, tags, lemmas, entities and noun chunks from a spaCy pipeline."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import spacy
from rhframe_english import backends
from rhframe_english.shallow.labels import standard_tag
from spacy.language import Language
from spacy.tokens import Doc

from rhframe.errors import SetupError
from rhframe.specs import Pack
from rhframe.text.abbreviations import Abbreviations
from rhframe.text.segment import Segment
from rhframe_spacy.annotations import copy_annotations

DEFAULT_MODEL = "en_core_web_sm"

_BATCH = 64
_NO_SPACE_BEFORE = frozenset({",", ".", ";", ":", "?", "!", "%", ")", "]", "'s", "n't", "'re", "'ve", "'ll"})
_NO_SPACE_AFTER = frozenset({"(", "[", "$"})


class SpacyBackend:
    """`model` is an installed pipeline's name or a pipeline's folder."""

    def __init__(self, model: str | None, packs: Sequence[Pack]) -> None:
        self._nlp = nlp = _load(model)
        self._abbreviations = Abbreviations(packs)
        # The small recogniser that trained pipelines carry, switched off, spares a second run of the parser.
        finders = [name for name in ("senter", "sentencizer") if name in nlp.component_names]
        if not finders and "parser" not in nlp.pipe_names:
            finders.append("sentencizer")
            nlp.add_pipe("sentencizer")
        self._finder: Any = nlp.get_pipe(finders[0]) if finders else nlp
        # A pipeline may itself hold the rh component, whose work would be done twice.
        for name in nlp.pipe_names:
            if name in finders or nlp.get_pipe_meta(name).factory == "rh":
                nlp.disable_pipe(name)

    def split(self, texts: Sequence[str], *, lines: bool) -> list[list[Segment]]:
        """The sentences of each text, in tokens."""
        tokenised = [self._nlp.make_doc(backends.library_text(text)) for text in texts]
        words = [[token for token in doc if not token.is_space] for doc in tokenised]
        # The models take a token of white space for the end of a sentence, so they are shown none.
        docs = [self._doc([(t.text, t.idx, t.idx + len(t)) for t in tokens]) for tokens in words]
        results = []
        for text, tokens, doc in zip(
            texts, words, docs if lines else self._with_sentences(docs), strict=True
        ):
            offsets = [(token.idx, token.idx + len(token)) for token in tokens]
            sentences = [offsets] if lines else [offsets[sent.start : sent.end] for sent in doc.sents]
            results.append(backends.segments_from(text, sentences, self._abbreviations, lines=lines))
        return results

    def annotate(self, segments: Sequence[Segment]) -> None:
        """Add what the pipeline finds in the segments' own tokens."""
        segments = backends.worth_annotating(segments)
        docs = self._nlp.pipe(map(self._sentence, segments), batch_size=_BATCH)
        for segment, doc in zip(segments, docs, strict=True):
            # A pipeline that merges tokens says nothing that fits ours.
            if len(doc) == len(segment.tokens):
                copy_annotations(doc[:], segment)

    def _with_sentences(self, docs: list[Doc]) -> Iterable[Doc]:
        found: Iterable[Doc] = self._finder.pipe(docs, batch_size=_BATCH)
        return found

    def _sentence(self, segment: Segment) -> Doc:
        pairs = zip(backends.library_words(segment), segment.tokens, strict=True)
        doc = self._doc([(word, token.start, token.end) for word, token in pairs])
        for token, given in zip(doc, segment.tokens, strict=True):
            token.is_sent_start = token.i == 0
            token.tag_ = standard_tag(given.tag)
        return doc

    def _doc(self, words: list[tuple[str, int, int]]) -> Doc:
        """The models read spacing, so text that came in tokens gets the spacing of prose."""
        spaces = [
            end < start and word not in _NO_SPACE_AFTER and following not in _NO_SPACE_BEFORE
            for (word, _, end), (following, start, _) in pairwise(words)
        ]
        return Doc(self._nlp.vocab, [word for word, _, _ in words], [*spaces, False][: len(words)])


def _load(model: str | None) -> Language:
    name = model or DEFAULT_MODEL
    is_path = os.path.exists(name) or os.path.basename(name) != name
    try:
        nlp = spacy.load(name)
    # Any installed package passes for a model until it is called, so the errors are of every kind.
    except Exception as error:
        if is_path or spacy.util.is_package(name):
            raise SetupError(
                f"spaCy cannot load a pipeline from '{name}': {error}\n"
                f"Name another with --model, or run: python -m spacy download {DEFAULT_MODEL}"
            ) from error
        others = [other for other in spacy.util.get_installed_models() if other.startswith("en_")]
        choice = f"Choose one with --model ({', '.join(others)}), or run" if others else "Run"
        raise SetupError(
            f"spaCy's model '{name}' is not installed. {choice}: python -m spacy download {name}"
        ) from error
    if nlp.lang != "en":
        raise SetupError(f"spaCy's model '{name}' is for the language '{nlp.lang}'. Name an English one.")
    return nlp
