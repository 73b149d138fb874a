"""Tries drafted rules as a user would, in a pack of their own, so that only what works is suggested."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from rhframe.base.errors import RhError
from rhframe.corrections.reader import HEADER
from rhframe.corrections.spelling import mark
from rhframe.corrections.steering import Steerer
from rhframe.explanation.derivation import Derivation
from rhframe.explanation.diagnosis import Case, Diagnosis, Remedy
from rhframe.explanation.drafts import Plan, plans
from rhframe.formats.captions import nodes
from rhframe.packs.manifest import FORMAT, MANIFEST
from rhframe.packs.pack import Pack
from rhframe.pipeline.pipeline import Pipeline
from rhframe.trees.results import Node, Sentence
from rhframe.trees.treebank import Bracket

_FILES = {"rule": "rules/trial.toml", "shallow rule": "shallow/trial.rules"}
_PACK = "rh-explain-trial"


def add_remedies(case: Case, diagnosis: Diagnosis, wanted: Derivation | None) -> None:
    """Adds the simplest rules that give the phrase, if any do, and the correction, which always does."""
    plan = _working_plan(case, diagnosis, wanted) if case.best else None
    if plan is not None:
        diagnosis.remedies += plan.remedies(case, diagnosis.want)
        words = [word for draft in plan.drafts for word in draft.words]
        diagnosis.features = {word.lemma: sorted(word.features) for word in words}
    diagnosis.remedies.append(_correction(case.sentence, case.wants))


def _working_plan(case: Case, diagnosis: Diagnosis, wanted: Derivation | None) -> Plan | None:
    """The first plan that gives the very parse that was found, or else the closest that has the phrase."""
    goal = _brackets((diagnosis.rival or case.sentence).tree)
    working: list[tuple[int, Plan]] = []
    tried: list[Plan] = []
    for plan in plans(case, diagnosis, wanted):
        if plan in tried:
            continue
        tried.append(plan)
        sentence = _trial(case, plan.remedies(case, diagnosis.want))
        if sentence is not None and sentence.complete and not case.absent(sentence):
            working.append((len(goal ^ _brackets(sentence.tree)), plan))
            if working[-1][0] == 0 or diagnosis.rival is None:
                break
    return min(working, key=lambda pair: pair[0])[1] if working else None


def _trial(case: Case, remedies: list[Remedy]) -> Sentence | None:
    """The parse with these rules, or None if they do not load: no rule can name a word with a space in it."""
    setup = case.pipeline.setup
    with TemporaryDirectory() as name:
        folder = Path(name)
        try:
            (folder / MANIFEST).write_text(f'format = {FORMAT}\nname = "{_PACK}"\n', encoding="utf-8")
            for remedy in remedies:
                path = folder / _FILES[remedy.kind]
                path.parent.mkdir()
                path.write_text(remedy.text, encoding="utf-8")
            packs = (*setup.packs, Pack(_PACK, folder))
            pipeline = Pipeline(replace(setup, packs=packs), case.pipeline.options)
        except (RhError, UnicodeError):
            return None
        sentence = Steerer(pipeline, case.segment, case.demands).best().sentence
        pipeline.post_parse(sentence)
    return sentence


def _brackets(tree: Node) -> set[Bracket]:
    return {(label, node.start, node.end) for node in nodes(tree) for label in node.penn}


def _correction(sentence: Sentence, wants: list[Bracket]) -> Remedy:
    words = [token.text for token in sentence.tokens]
    lines = [HEADER, "= " + sentence.text_of(0, len(words))]
    lines += [f"{f'phrase {label}'.strip()}: {mark(words, start, end)}" for label, start, end in wants]
    return Remedy("correction", "".join(f"{_visible(line)}\n" for line in lines))


def _visible(text: str) -> str:
    """On one line, and without the characters that a correction ignores and a terminal might obey."""
    return "".join(filter(str.isprintable, " ".join(text.split())))
