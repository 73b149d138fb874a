"""Tokens, sentences and tags from Stanza, and lemmas and entities if its models for them are there."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import stanza
import torch
from rhframe_english import backends
from stanza.resources.common import DEFAULT_MODEL_DIR

from rhframe.errors import SetupError
from rhframe.specs import Pack
from rhframe.text.abbreviations import Abbreviations
from rhframe.text.segment import Segment

_SPLITTING = ("tokenize", "mwt")
_OPTIONAL = ("lemma", "ner")


class StanzaBackend:
    """`model` is a resources folder, or the name of a package in the default one, such as `default_fast`."""

    def __init__(self, model: str | None, packs: Sequence[Pack]) -> None:
        self._abbreviations = Abbreviations(packs)
        self._process_id = os.getpid()
        self._pipeline = _load(model)
        self._splitting = [name for name in self._pipeline.processors if name in _SPLITTING]
        self._annotating = [name for name in self._pipeline.processors if name not in _SPLITTING]

    def split(self, texts: Sequence[str], *, lines: bool) -> list[list[Segment]]:
        """The sentences of each text, in tokens."""
        plain = [backends.library_text(text) for text in texts]
        shown = [stanza.Document([], text=text) for text in plain if text.strip()]
        docs = iter(self._process(shown, self._splitting) if shown else ())
        results = []
        for text, seen in zip(texts, plain, strict=True):
            sentences = map(_offsets, next(docs).sentences if seen.strip() else ())
            results.append(backends.segments_from(text, sentences, self._abbreviations, lines=lines))
        return results

    def annotate(self, segments: Sequence[Segment]) -> None:
        """Add what the models find in the segments' own tokens."""
        segments = backends.worth_annotating(segments)
        if not segments:
            return
        doc = self._process(_document(segments), self._annotating)
        for segment, sentence in zip(segments, doc.sentences, strict=True):
            words = sentence.words
            backends.give_tags(
                segment, [word.xpos or "" for word in words], [word.lemma or "" for word in words]
            )
            segment.entities = backends.entity_classes(
                (entity.type, entity.words[0].id - 1, entity.words[-1].id) for entity in sentence.ents
            )

    def _process(self, documents: Any, processors: list[str]) -> Any:
        """On one thread unless the user asked for more, and always after a fork, where more would hang."""
        before = torch.get_num_threads()
        if "OMP_NUM_THREADS" not in os.environ or os.getpid() != self._process_id:
            torch.set_num_threads(1)
        try:
            return self._pipeline.process(documents, processors=processors)
        finally:
            torch.set_num_threads(before)


def _offsets(sentence: Any) -> Iterator[tuple[int, int]]:
    """The words of a token such as "don't" may have no offsets. If they do not spell it, it stays whole."""
    for token in sentence.tokens:
        start = token.start_char
        if "".join(word.text for word in token.words) == token.text:
            for word in token.words[:-1]:
                yield start, start + len(word.text)
                start += len(word.text)
        yield start, token.end_char


def _document(segments: Sequence[Segment]) -> Any:
    """The entity recogniser wants offsets into a text, so the words are joined into one."""
    sentences, words, start = [], [], 0
    for segment in segments:
        tokens = []
        for number, word in enumerate(backends.library_words(segment), 1):
            tokens.append({"id": (number,), "text": word, "start_char": start, "end_char": start + len(word)})
            words.append(word)
            start += len(word) + 1
        sentences.append(tokens)
    return stanza.Document(sentences, text=" ".join(words))


def _load(model: str | None) -> Any:
    is_folder = model is not None and (os.path.isdir(model) or os.path.basename(model) != model)
    folder = Path(model if model and is_folder else DEFAULT_MODEL_DIR)
    package = model if model and not is_folder else "default"
    try:
        offered = json.loads((folder / "resources.json").read_bytes())["en"]["packages"].get(package, {})
        extras = [name for name in _OPTIONAL if (folder / "en" / name / f"{offered.get(name)}.pt").exists()]
        return stanza.Pipeline(
            "en",
            dir=str(folder),
            package=package,
            processors=",".join(["tokenize", "pos", *extras]),
            download_method=None,
            use_gpu=False,
            logging_level="ERROR",
        )
    # A damaged model raises whatever torch or pickle makes of it.
    except Exception as error:
        cause = "is missing" if isinstance(error, FileNotFoundError) else f"cannot be loaded ({error!r})"
        arguments = f", model_dir={str(folder)!r}" if is_folder else f", package={package!r}" if model else ""
        raise SetupError(
            f"Stanza's English model in {folder} {cause}. "
            f"Run: python -c \"import stanza; stanza.download('en'{arguments})\""
        ) from error
