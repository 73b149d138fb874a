"""Tries each drafted fix on the sentence, so that only what works is offered."""

from __future__ import annotations

import re
from collections.abc import Sequence

from rhframe.base.errors import RhError
from rhframe.corrections.corrector import Corrector
from rhframe.corrections.reader import HEADER
from rhframe.corrections.spelling import mark, sentence_key
from rhframe.explanation.diagnosis import Case, Diagnosis, Goal
from rhframe.explanation.drafts import as_file
from rhframe.explanation.fixes import Fix, FixKind, Remedy, applied
from rhframe.explanation.plans import Plan, plans
from rhframe.explanation.want import Wish
from rhframe.formats.captions import nodes
from rhframe.shallow.statements import FORMAT
from rhframe.trees.results import Sentence
from rhframe.trees.treebank import Bracket

_SUMMARIES: dict[FixKind, str] = {
    "lexicon": "a lexicon entry, which gives the word this tag everywhere",
    "tag": "a tag rule, which gives the word this tag between such neighbours",
    "chunk": "a rule that groups these words so between such neighbours",
    "hint": "a hint, which decides only close calls",
    "rule": "a rule, which outranks all learned weights",
    "correction": "a correction, which changes this sentence alone",
}
_ON_WORDS: tuple[FixKind, ...] = ("lexicon", "tag", "chunk")
# The plans of one kind may parse about this many tokens, so a long sentence gets only the likeliest.
_TRIAL_TOKENS = 160


def add_fixes(case: Case, diagnosis: Diagnosis, goal: Goal | None) -> None:
    """Adds the first plan of each kind that works, and the correction.

    If words were misread and a shallow rule is enough, no preference rule is offered.
    """
    tried: list[Plan] = []
    for plan in plans(case, diagnosis, goal):
        found = [fix.kind for fix in diagnosis.fixes]
        if any(kind in _ON_WORDS for kind in found) and plan.kind not in ("lexicon", "tag"):
            break
        spent = len(case.segment.tokens) * sum(one.kind == plan.kind for one in tried)
        if plan.kind in found or plan in tried or spent >= _TRIAL_TOKENS:
            continue
        tried.append(plan)
        fix = _checked(case, plan.kind, _remedies(case, plan))
        if fix and fix.sentence.complete and (plan.kind in ("lexicon", "tag") or _nears(case, goal, fix)):
            diagnosis.fixes.append(fix)
            words = [word for draft in plan.drafts for word in draft.words]
            diagnosis.features |= {word.lemma: sorted(word.features) for word in words}
    correction = _checked(case, "correction", (_correction(case.sentence, case.wishes),))
    offered = diagnosis.fixes[:1] + ([correction] if correction else [])
    diagnosis.remedies = [remedy for fix in offered for remedy in fix.remedies]
    diagnosis.fixes += [correction] if correction else []


def _checked(case: Case, kind: FixKind, remedies: tuple[Remedy, ...]) -> Fix | None:
    """The fix, if its texts load and the sentence is then parsed as wished."""
    try:
        pipeline, corrections = applied(case.pipeline, remedies)
        (sentence,) = Corrector(pipeline, [*case.corrections, *corrections]).run([case.segment])
    except RhError:
        return None
    return None if case.unmet(sentence) else Fix(kind, _SUMMARIES[kind], remedies, sentence)


def _nears(case: Case, goal: Goal | None, fix: Fix) -> bool:
    """Whether a fix leads to the parse that was found, and does not meet the wishes by breaking the rest."""
    if goal is None:
        return True
    wanted = _brackets(goal.sentence)
    return 2 * len(wanted ^ _brackets(fix.sentence)) <= len(wanted ^ _brackets(case.sentence))


def _brackets(sentence: Sentence) -> set[Bracket]:
    return {(label, node.start, node.end) for node in nodes(sentence.tree) for label in node.penn}


def _remedies(case: Case, plan: Plan) -> tuple[Remedy, ...]:
    example = _example(case.sentence, case.wishes)
    remedies = []
    if plan.shallow:
        # In a file of shallow rules, these would start a comment or another rule's result.
        usable = not any(item.startswith("#") or item == "=>" for item in example.split())
        lines = "".join(f"{line}\n" + f"    example {example}\n" * usable for line in plan.shallow)
        remedies.append(Remedy("shallow rule", f"format {FORMAT}\n{lines}"))
    if plan.drafts:
        remedies.append(Remedy("rule", as_file(plan.drafts, example, {r.id for r in case.pipeline.rules})))
    return tuple(remedies)


def _example(sentence: Sentence, wishes: Sequence[Wish]) -> str:
    """The sentence with the wishes marked in it. One that crosses another cannot be written."""
    marked: list[Wish] = []
    for wish in sorted(wishes, key=lambda wish: wish.kind == "no-phrase"):
        if not any(a.start < b.start < a.end < b.end for m in marked for a, b in ((m, wish), (wish, m))):
            marked.append(wish)
    marked.sort(key=lambda wish: (wish.start, -wish.end))
    text = ""
    for at, token in enumerate(sentence.tokens):
        apart = at > 0 and sentence.tokens[at - 1].end != token.start
        opening = "".join("![" if w.kind == "no-phrase" else "[" for w in marked if w.start == at)
        word = re.sub(r"([\[\]\\])", r"\\\1", token.text)
        if not apart and not opening and re.search(r"\](_\S+)?$", text) and re.match(r"[\w$]", word):
            word = "\\" + word
        if not apart and opening and text.endswith("!"):
            text = text[:-1] + "\\!"
        closing = "".join("]" + f"_{w.label}" * bool(w.label) for w in reversed(marked) if w.end == at + 1)
        text += " " * apart + opening + word + closing
    return _visible(text)


def _correction(sentence: Sentence, wishes: Sequence[Wish]) -> Remedy:
    words = [token.text for token in sentence.tokens]
    text = sentence.text_of(0, len(words))
    lines = [HEADER, "= " + (text if sentence_key([text]) == sentence_key(words) else " ".join(words))]
    lines += [f"{f'{kind} {label}'.strip()}: {mark(words, start, end)}" for kind, label, start, end in wishes]
    return Remedy("correction", "".join(f"{_visible(line)}\n" for line in lines))


def _visible(text: str) -> str:
    """On one line, and without the characters that a correction ignores and a terminal might obey."""
    return "".join(filter(str.isprintable, " ".join(text.split())))
