"""Sentences from Punkt, Treebank tokens, perceptron tags and regular-expression chunks, all from NLTK."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import nltk
from nltk.tag import PerceptronTagger
from nltk.tokenize import NLTKWordTokenizer
from nltk.tokenize.punkt import PunktSentenceTokenizer, PunktTokenizer
from rhframe_english import backends

from rhframe.errors import SetupError
from rhframe.specs import Pack
from rhframe.text.abbreviations import NEVER, NUMBER, Abbreviations
from rhframe.text.segment import Segment
from rhframe.trees.escapes import ESCAPES

DEFAULT_MODEL = "averaged_perceptron_tagger_eng"

_WEIGHTS = "averaged_perceptron_tagger_*.weights.json"
_CHUNKS = r"""
NP: {<PDT>?<DT|PRP\$>?<\$|\#>?<CD|JJ.?|NN.*>*<NN.*|CD>}
    {<PRP|EX>}
AP: {<RB.?>?<JJ.?>}
"""


class NltkBackend:
    """`model` is the name of a tagger in NLTK's data, or the folder of a saved `PerceptronTagger`."""

    def __init__(self, model: str | None, packs: Sequence[Pack]) -> None:
        self._abbreviations = Abbreviations(packs)
        self._tagger = _load_tagger(model or DEFAULT_MODEL)
        self._punkt = _load_punkt(self._abbreviations)
        self._tokeniser = NLTKWordTokenizer()
        self._chunker = nltk.RegexpParser(_CHUNKS)

    def split(self, texts: Sequence[str], *, lines: bool) -> list[list[Segment]]:
        """The sentences of each text, in tokens."""
        results = []
        for text in texts:
            plain = backends.library_text(text)
            # Even within a line: the tokeniser splits off only the full stop that ends its text.
            bounds = self._punkt.span_tokenize(plain)
            sentences = (self._tokens(plain, start, end) for start, end in bounds)
            results.append(backends.segments_from(text, sentences, self._abbreviations, lines=lines))
        return results

    def annotate(self, segments: Sequence[Segment]) -> None:
        """Add tags and chunks."""
        for segment in backends.worth_annotating(segments):
            words = _treebank_words(segment)
            backends.give_tags(segment, [tag for _, tag in self._tagger.tag(words)])
            # The chunker joins the tags into one string, which a user's own tag could break.
            tags = [token.tag if token.tag.strip("$#").isalpha() else "" for token in segment.tokens]
            tree = self._chunker.parse([(at, tag or "X") for at, tag in enumerate(tags)])
            chunks = (chunk for chunk in tree if isinstance(chunk, nltk.Tree))
            segment.chunks = [(chunk.label(), chunk[0][0], chunk[-1][0] + 1) for chunk in chunks]

    def _tokens(self, text: str, start: int, end: int) -> list[tuple[int, int]]:
        try:
            return [(start + a, start + b) for a, b in self._tokeniser.span_tokenize(text[start:end])]
        except (ValueError, RuntimeError, TimeoutError):
            # NLTK rewrites quotes and cannot always find them again. The sentence is then cut at spaces.
            return [(start, end)]


def _treebank_words(segment: Segment) -> list[str]:
    """The tagger knows brackets and quotes only as the Penn Treebank writes them."""
    words, inside = [], False
    for word in backends.library_words(segment):
        if word == '"':
            word, inside = "''" if inside else "``", not inside
        words.append(ESCAPES.get(word, word))
    return words


def _load_punkt(abbreviations: Abbreviations) -> Any:
    """The English model if it is installed. Without it, Punkt still works from the packs' abbreviations."""
    try:
        punkt = PunktTokenizer("english")
    except LookupError:
        punkt = PunktSentenceTokenizer()
    known = punkt._params.abbrev_types
    for word, kind in abbreviations.kinds.items():
        if kind == NEVER:
            known.discard(word.lower().removesuffix("."))
        elif kind != NUMBER:
            known.add(word.lower().removesuffix("."))
    return punkt


def _load_tagger(model: str) -> Any:
    try:
        if os.path.isdir(model) or os.path.basename(model) != model:
            return _tagger_in(Path(model).resolve())
        return PerceptronTagger(lang=model.rpartition("_")[2], loc=nltk.data.find(f"taggers/{model}/"))
    except LookupError as error:
        raise SetupError(
            f"NLTK's tagger '{model}' is not installed. Run: python -m nltk.downloader {model}"
        ) from error
    except (OSError, ValueError, TypeError) as error:
        raise SetupError(
            f"NLTK cannot load the tagger '{model}': {error}\n"
            f"Name another with --model, or run: python -m nltk.downloader {DEFAULT_MODEL}"
        ) from error


def _tagger_in(folder: Path) -> Any:
    found = sorted(folder.glob(_WEIGHTS)) or sorted(folder.glob(f"taggers/{DEFAULT_MODEL}/{_WEIGHTS}"))
    if not found:
        raise FileNotFoundError(f"there is no {_WEIGHTS} in {folder}.")
    # NLTK reads only from its data path, and by naming the folder the user has asked for it to be read.
    if str(folder) not in nltk.data.path:
        nltk.data.path.append(str(folder))
    language = found[0].name.partition(".")[0].rpartition("_")[2]
    return PerceptronTagger(lang=language, loc=str(found[0].parent))
