"""Reads the attachments off the overlay's paths. No other module of this package looks inside them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from rhframe.corrections.steering import Attempt
from rhframe.explanation.attachments import Attachment, Score, Verdict
from rhframe.locator.locator import Locator
from rhframe.overlay.guide import Guide
from rhframe.overlay.judge import RUNNER_UP, TALLY
from rhframe.overlay.overlay import Overlay
from rhframe.overlay.states import State, Step
from rhframe.preference.rule import Rule
from rhframe.shallow.lattice import Chunk, Entry
from rhframe.trees.brackets import trimmed
from rhframe.trees.results import Node, Sentence

RUNNER_UP_RULE = Rule(RUNNER_UP, "", -1, "The chunk is not in the chunker's best segmentation.", "", pack="")


@dataclass(frozen=True)
class Setting:
    """An attachment with the words that a rule on it could name. `head` is None until the path has one."""

    attachment: Attachment
    head: Entry | None
    dep: Entry
    content: Entry
    chunk: Chunk | None


class Derivation:
    """One parse, or one row of fragments, with each attachment judged again. Parents come first."""

    def __init__(
        self, overlay: Overlay, locator: Locator, paths: Sequence[State], guide: Guide | None
    ) -> None:
        self.overlay, self.locator, self.guide = overlay, locator, guide
        self.hybrid = overlay.judge.features is not None
        overlay.searcher.begin(locator)
        self.settings = [setting for path in paths for setting in self._settings(path, 0)]
        self.attachments = [setting.attachment for setting in self.settings]

    @classmethod
    def of(cls, overlay: Overlay, attempt: Attempt) -> Derivation:
        """The derivation of a search's best tree."""
        outcome = attempt.outcome
        return cls(overlay, attempt.locator, outcome.finals[:1] or outcome.fragments, attempt.guide)

    def _settings(self, parent: State, depth: int) -> Iterator[Setting]:
        for step in parent.steps():
            child = step.child
            head = step.path.head.entry if step.path.head_at >= 0 else None
            attachment = self._attachment(parent, step, depth)
            yield Setting(attachment, head, child.head.entry, child.content.entry, child.chunk)
            yield from self._settings(child, depth + 1)

    def _attachment(self, parent: State, step: Step, depth: int) -> Attachment:
        arc, child, token = step.arc, step.child, self.locator.token_at
        ruling = self.overlay.judge.review(step)
        fired = [
            Verdict(one.rule, said, (one.weight_for if said > 0 else one.weight_against))
            if one.trained
            else Verdict(one.rule, said)
            for one, said in ruling.fired
        ]
        if ruling.rule == RUNNER_UP:
            fired.insert(0, Verdict(RUNNER_UP_RULE, -1))
        score = Score(ruling.verdict)
        if self.hybrid:
            # The chunker's part is whatever else the search added to the rank.
            added = step.result.rank - step.path.rank - (child.rank if child.chunk is None else 0)
            added -= self.guide.step(step.path, arc, child) if self.guide else 0
            chunker = added - ruling.tally * TALLY - ruling.learned
            score = Score(ruling.verdict, ruling.tally, ruling.learned, chunker)
        return Attachment(
            *(arc.child.cat, arc.function, token[child.start], token[child.end - 1] + 1, arc.parent.cat),
            word=token[max(child.head_at, child.start)],
            tag=child.head.entry.tag,
            head=token[max(parent.head_at, parent.start)],
            depth=depth,
            is_chunk=child.chunk is not None,
            score=score,
            rule=next((one.rule for one in fired if one.rule.id == ruling.rule), None),
            fired=tuple(fired),
        )


def in_tree(sentence: Sentence, derivation: Derivation | None, overlay: Overlay) -> list[Attachment]:
    """The attachments of a finished tree, which may have been changed since the search."""
    skipped = derivation.locator.lattice.skipped if derivation else [False] * len(sentence.tokens)
    waiting: dict[tuple[str, int, int], list[Attachment]] = {}
    for one in derivation.attachments if derivation else ():
        waiting.setdefault((one.cat, one.start, one.end), []).append(one)
    rules = {one.rule.id: one.rule for one in overlay.blocks.rules} | {RUNNER_UP: RUNNER_UP_RULE}
    found = []
    pending = [(node, sentence.tree, 0) for node in reversed(sentence.tree.children)]
    while pending:
        node, parent, depth = pending.pop()
        if not node.children:
            continue
        whole = (node.cat, node.start, node.end)
        key = (*trimmed([whole], skipped), whole)[0]
        same = [one for one in waiting.get(key, ()) if one.verdict == node.score]
        if same and (same[0].function == node.fun or not sentence.complete):
            waiting[key].remove(same[0])
            head = parent.head_leaf().start
            found.append(replace(same[0], function=node.fun, parent=parent.cat, head=head, depth=depth))
        else:
            is_chunk = node.cat in overlay.tables.chunks and not any(c.children for c in node.children)
            found.append(replace(_unjudged(node, parent, depth, rules.get(node.rule)), is_chunk=is_chunk))
        if not found[-1].is_chunk:
            pending += [(child, node, depth + 1) for child in reversed(node.children)]
    if sum(one.verdict for one in found) != sentence.score:
        # A post-parse step has taken a phrase away, and left its verdict in the score.
        found += [replace(one, depth=0) for group in waiting.values() for one in group if one.verdict]
    return found


def _unjudged(node: Node, parent: Node, depth: int, rule: Rule | None) -> Attachment:
    word = node.head_leaf()
    return Attachment(
        *(node.cat, node.fun, node.start, node.end, parent.cat),
        word=word.start,
        tag=word.cat,
        head=parent.head_leaf().start,
        depth=depth,
        score=Score(node.score),
        rule=rule,
        fired=(Verdict(rule, node.score),) if rule else (),
        judged=False,
    )
