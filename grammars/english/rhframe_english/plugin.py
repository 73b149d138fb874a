"""Registers English. The parts are imported when a parser asks for them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from rhframe.packs.pack import Pack
from rhframe.plugins.hooks import hookimpl
from rhframe.plugins.specs import (
    Analyzer,
    Backend,
    Chunker,
    DomainLearner,
    Format,
    Grammar,
    PostParseStep,
    ShallowParser,
    ShallowTeacher,
)

if TYPE_CHECKING:
    from rhframe.grammar.syntax import Syntax
    from rhframe.prules.engine import Language
    from rhframe.shallow.encoder import Encoder
    from rhframe.trees.results import Sentence
    from rhframe.trees.scheme import AnnotationScheme

RH_API_VERSION = 1


def _backend(model: str | None, packs: Sequence[Pack]) -> Backend:
    from rhframe_english.text.backend import load

    return load(model, packs)


def _shallow(packs: Sequence[Pack]) -> ShallowParser:
    from rhframe_english.shallow.parser import load

    return load(packs)


def _encoded(packs: Sequence[Pack], encoder: Encoder) -> ShallowParser:
    from rhframe_english.shallow.parser import load_encoded

    return load_encoded(packs, encoder)


def _syntax() -> Syntax:
    from rhframe_english.syntax import load

    return load()


def _prules() -> Language:
    from rhframe_english.prules.language import ENGLISH

    return ENGLISH


def _teacher() -> ShallowTeacher:
    from rhframe_english.teacher import EnglishTeacher

    return EnglishTeacher()


def _learner(packs: Sequence[Pack]) -> DomainLearner:
    from rhframe_english.adaptation.learner import EnglishLearner

    return EnglishLearner(packs)


def _analyzers() -> list[Analyzer]:
    from rhframe_english.analyzers import coordination, heads, punctuation

    return [
        Analyzer("punctuation", punctuation.punctuation),
        Analyzer("commas", punctuation.commas),
        Analyzer("competing-heads", heads.competing_heads),
        Analyzer("verbs-ahead", heads.verbs_ahead),
        Analyzer("coordination", coordination.coordination),
        Analyzer("lists", coordination.lists),
    ]


def _rules_analyzers(packs: Sequence[Pack]) -> list[Analyzer]:
    from rhframe_english.analyzers import anticipation, clauses
    from rhframe_english.analyzers.attachment import Attachment
    from rhframe_english.lexicon.heads import HeadCounts

    attachment = Attachment(HeadCounts(packs))
    return [
        Analyzer("next-chunks", clauses.next_chunks),
        Analyzer("subjects", clauses.subjects),
        Analyzer("finite-verbs", clauses.finite_verbs),
        Analyzer("paired-marks", clauses.paired_marks),
        Analyzer("expletives", anticipation.expletives),
        Analyzer("degree-words", anticipation.degree_words),
        Analyzer("frames", attachment.frames),
        Analyzer("likeliest-heads", attachment.likeliest_heads),
    ]


def _steps() -> list[PostParseStep]:
    from rhframe_english.postparse import coordination, links

    return [
        PostParseStep("coordination", coordination.adjust, order=10),
        PostParseStep("links", links.add_links, order=20),
    ]


def _scheme() -> AnnotationScheme:
    from rhframe_english.penn.scheme import PENN

    return PENN


def _is_foreign(text: str) -> bool:
    from rhframe_english.text.language import is_foreign

    return is_foreign(text)


def _conllu(sentence: Sentence) -> str:
    from rhframe_english.ud.conllu import write

    return write(sentence)


@hookimpl
def rh_chunkers() -> list[Chunker]:
    return [Chunker("builtin", _backend, grammar="english")]


@hookimpl
def rh_grammars() -> list[Grammar]:
    return [
        Grammar(
            "english",
            _shallow,
            _syntax,
            _prules,
            _teacher,
            base_pack="general",
            analyzers=_analyzers,
            steps=_steps,
            scheme=_scheme,
            default=True,
            encoded=_encoded,
            is_foreign=_is_foreign,
            mark_tag="NFP",
            learner=_learner,
            rules_analyzers=_rules_analyzers,
        )
    ]


@hookimpl
def rh_formats() -> list[Format]:
    return [Format("conllu", _conllu, suffix=".conllu", grammar="english")]
