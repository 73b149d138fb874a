"""Why a phrase is there: the part of `rh explain` that concerns some words."""

from __future__ import annotations

from itertools import takewhile

from rhframe.base.errors import SetupError
from rhframe.corrections.correction import Correction
from rhframe.corrections.demands import tags_of
from rhframe.corrections.labels import AS_FUNCTION
from rhframe.corrections.spelling import edges
from rhframe.evaluation.breakdown import quote
from rhframe.explanation.attachments import Attachment
from rhframe.explanation.explainer import Explanation
from rhframe.explanation.report import outcome
from rhframe.explanation.rivals import Rival
from rhframe.formats.captions import nodes, printable
from rhframe.formats.glossary import glossary_of, meaning
from rhframe.serve.cards import Json, Look, picture
from rhframe.serve.opinions import penn_phrases, punctuation
from rhframe.serve.texts import Entry
from rhframe.serve.workbench import Workbench
from rhframe.trees.brackets import trimmed
from rhframe.trees.results import Sentence

# So many of the sentence's rivals are searched for the few that concern the phrase.
_SEARCHED, _SHOWN = 12, 3


def reasons(workbench: Workbench, entry: Entry, start: int, end: int, look: Look) -> Json:
    """For the tokens from `start` up to `end`, whether or not they are a phrase."""
    workbench.seen_span(entry, start, end)
    (sentence,) = workbench.sentences([entry])
    skipped = punctuation(sentence)
    span = (*trimmed([("", start, end)], skipped), ("", start, end))[0]
    phrases = [
        n for n in nodes(sentence.tree) if n.children and trimmed([("", n.start, n.end)], skipped) == [span]
    ]
    found: Json = {
        "words": printable(sentence.text_of(start, end)),
        "isPhrase": any(set(node.penn) - {"ROOT"} for node in phrases),
        "tag": sentence.tokens[start].tag if end - start == 1 else None,
        "corrections": [_correction(workbench, entry, one) for one in workbench.corrections_of(entry)],
    }
    try:
        (explanation,) = workbench.parser.explain_segments([entry.segment], rivals=_SEARCHED)
    except SetupError as error:
        return found | {"unexplained": str(error)}
    seen, places = workbench.seen_span(entry, *span[1:]), workbench.seen_tokens(entry)
    rows = _rows(explanation, *seen)
    exact = bool(rows) and (rows[0].start, rows[0].end) == seen
    rivals = [rival for rival in explanation.rivals or () if _concerns(explanation.sentence, rival, rows)]
    return found | {
        "exact": exact,
        "function": rows[0].function if exact else None,
        "weighted": explanation.scoring == "hybrid",
        "rows": [_row(explanation.sentence, one, one.depth - rows[0].depth) for one in rows],
        "rivals": [_rival(explanation.sentence, rival, places, look) for rival in rivals[:_SHOWN]],
    }


def _rows(explanation: Explanation, start: int, end: int) -> list[Attachment]:
    """The smallest phrases around these tokens, outermost first, and their own parts."""
    attachments = explanation.attachments
    around = [at for at, one in enumerate(attachments) if one.start <= start and end <= one.end]
    if not around:
        return []
    lowest = attachments[around[-1]]
    first = next(
        at for at in around if (attachments[at].start, attachments[at].end) == (lowest.start, lowest.end)
    )
    inside = takewhile(lambda one: one.depth > attachments[first].depth, attachments[first + 1 :])
    return [attachments[first], *(one for one in inside if one.depth <= lowest.depth + 1)]


def _place(one: Attachment) -> tuple[object, ...]:
    return one.cat, one.function, one.start, one.end, one.head


def _only(own: list[Attachment], other: list[Attachment]) -> list[Attachment]:
    """Less those that differ in nothing but their scores."""
    shared = set(map(_place, other))
    return [one for one in own if _place(one) not in shared]


def _retagged(sentence: Sentence, rival: Rival) -> dict[int, str]:
    tags = zip(tags_of(sentence.tree), tags_of(rival.tree), strict=True)
    return {at: new for at, (old, new) in enumerate(tags) if new != old}


def _concerns(sentence: Sentence, rival: Rival, rows: list[Attachment]) -> bool:
    """Whether it has one of these phrases otherwise, or one of their heads with another tag."""
    lost = {_place(one) for one in _only(rival.ours, rival.theirs)}
    retagged = _retagged(sentence, rival)
    return any(_place(one) in lost or one.word in retagged for one in rows)


def _row(sentence: Sentence, one: Attachment, depth: int = 0) -> Json:
    words, glossary = [token.text for token in sentence.tokens], glossary_of(sentence.grammar)
    dependent = one.word != one.head
    return {
        "depth": depth,
        "category": [one.cat, meaning(glossary, "categories", one.cat)],
        "function": [one.function, meaning(glossary, "functions", one.function)] if dependent else None,
        "head": printable(words[one.head]),
        "words": quote(("", one.start, one.end), words)[1:-1],
        "judged": one.judged,
        "scores": [one.verdict, one.score.learned, one.score.chunker],
        "rules": [
            {
                "id": said.rule.id,
                "verdict": said.verdict,
                "reason": said.rule.reason,
                "source": f"pack {said.rule.pack}, {said.rule.source()}" if said.rule.pack else "built in",
            }
            for said in sorted(one.fired, key=lambda said: said.rule is not one.rule)
        ],
    }


def _rival(sentence: Sentence, rival: Rival, places: list[tuple[int, int]], look: Look) -> Json:
    """With the wishes that would make it the best."""
    ours, theirs = penn_phrases(sentence, sentence.tree), penn_phrases(sentence, rival.tree)
    tags, own = _retagged(sentence, rival), _only(rival.theirs, rival.ours)
    glossary = glossary_of(sentence.grammar)
    wishes = [("tag", tag, at, at + 1) for at, tag in tags.items()]
    wishes += [("phrase", *one) for one in theirs if one not in ours]
    wishes += [("no-phrase", *one) for one in ours if one not in theirs]
    dependents = [one for one in own if one.word != one.head]
    wishes = wishes or [("function", one.function, one.start, one.end) for one in dependents]
    return {
        "outcome": f"It {outcome(rival)}.",
        "rows": [_row(sentence, one) for one in (dependents or own)[:_SHOWN]],
        "tags": [
            [printable(sentence.tokens[at].text), [tag, meaning(glossary, "tags", tag)]]
            for at, tag in tags.items()
        ],
        "picture": picture(sentence, look, rival.tree),
        "wishes": [
            {"kind": kind, "label": label, "start": places[start][0], "end": places[end - 1][1]}
            for kind, label, start, end in wishes
        ],
    }


def _correction(workbench: Workbench, entry: Entry, correction: Correction) -> Json:
    text = "the whole tree"
    if correction.kind not in ("tree", "texttree"):
        label, start, end = (*correction.spans, *correction.tags)[0]
        label = label.removeprefix(AS_FUNCTION)
        words = correction.sentence.split()
        at = edges(words)
        inside = [word for index, word in enumerate(words) if at[index] < end and start < at[index + 1]]
        text = f"{f'{correction.kind} {label}'.strip()}: {quote(('', 0, len(inside)), inside)}"
    return {"text": text, "place": correction.place, "line": workbench.sources.line_of(correction)}
