"""Registers the grammar, its tokeniser and its base pack. The parts are imported when they are used."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from rhframe import hookimpl
from rhframe.specs import AnnotationScheme, Backend, Chunker, Grammar, Pack, ShallowParser

if TYPE_CHECKING:
    from rhframe.grammar.syntax import Syntax

RH_API_VERSION = 1

# The labels are those of the AnCora treebank, and the tags are Universal Dependencies'.
_SCHEME = AnnotationScheme(
    clauses=frozenset({"S"}),
    noun_phrases=frozenset({"sn"}),
    punctuation=frozenset({"PUNCT"}),
    bracket_tags=("PUNCT", "PUNCT"),
    phrase_types={
        "sn": "noun",
        "grup.verb": "verb",
        "sp": "preposition",
        "sa": "modifier",
        "sadv": "modifier",
    },
)


def _backend(model: str | None, packs: Sequence[Pack]) -> Backend:
    from rhframe_spanish.tokeniser import Tokeniser

    return Tokeniser()


def _shallow(packs: Sequence[Pack]) -> ShallowParser:
    from rhframe_spanish.shallow import WordListChunker

    return WordListChunker(packs)


def _syntax() -> Syntax:
    from rhframe.grammar.syntax import Syntax

    return Syntax(Path(__file__).parent / "networks")


@hookimpl
def rh_grammars() -> list[Grammar]:
    return [Grammar("spanish", _shallow, _syntax, base_pack="spanish", scheme=lambda: _SCHEME)]


@hookimpl
def rh_chunkers() -> list[Chunker]:
    return [Chunker("builtin", _backend, grammar="spanish")]


@hookimpl
def rh_packs() -> list[Pack]:
    return [Pack("spanish", Path(__file__).parent)]
