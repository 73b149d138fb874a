"""An explanation as text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from textwrap import fill

from rhframe.explanation.attachments import Attachment, Score, Verdict
from rhframe.explanation.derivation import RUNNER_UP_RULE
from rhframe.explanation.diagnosis import Diagnosis
from rhframe.explanation.findings import Findings
from rhframe.explanation.rivals import Rival
from rhframe.formats.captions import printable, readings, signed
from rhframe.preference.rule import Rule
from rhframe.trees.treebank import Bracket

_WIDTH = 100
_EDGE_WORDS = 3
_PLACES = {
    "shallow rule": "a shallow rule, for a new file shallow/NAME.rules in your pack",
    "rule": "a rule, for a file rules/NAME.toml in your pack",
    "correction": "a correction of this sentence alone, for a file that you pass with --corrections",
}
_CAUSES = {
    "present": "It is in the best tree.",
    "correction": "A correction rules it out. Change or remove that.",
    "post-parse": "The search chose it, and a post-parse step or a correction then changed the tree.",
    "too long": "The sentence is too long to be searched for it.",
    "lost": "It lost. The grammar builds it, and the best parse that has it does not come first.",
}


def write(explanation: Findings) -> str:
    """The best tree, its rivals, the diagnosis, the rules that were named, and the remedies."""
    return "\n\n".join("\n".join(part) for part in _Report(explanation).parts()) + "\n"


class _Report:
    def __init__(self, explanation: Findings) -> None:
        self.explanation = explanation
        self.hybrid = explanation.scoring == "hybrid"
        self.words = [printable(token.text) for token in explanation.sentence.tokens]
        self.named: dict[str, Rule] = {}

    def parts(self) -> Iterator[Iterable[str]]:
        explanation, diagnosis = self.explanation, self.explanation.diagnosis
        yield self._heading()
        yield self._tree()
        for number, rival in enumerate(explanation.rivals or (), 1):
            yield [f"Rival {number} {_outcome(rival)}.", *self._comparison(rival, "the rival")]
        if explanation.rivals == []:
            yield ["The search found no rival. Ask for a phrase with --want."]
        if diagnosis:
            yield self._diagnosis(diagnosis)
        if self.named:
            yield ["Rules named above:", *(line for rule in self.named.values() for line in _source(rule))]
        if diagnosis:
            yield from _remedies(diagnosis)

    def _heading(self) -> Iterator[str]:
        sentence, corrections = self.explanation.sentence, self.explanation.corrections
        yield "# " + printable(sentence.text)
        notes = [readings(sentence)[0][1] or "score 0", *sentence.warnings]
        if corrections:
            more = f" and {len(corrections) - 3} more" if len(corrections) > 3 else ""
            notes.append(f"corrected by {', '.join(corrections[:3])}{more}")
        yield from ("# " + printable(note) for note in notes)

    def _tree(self) -> Iterator[str]:
        yield self._titles()
        for one in self.explanation.attachments:
            yield from self._attachment(one, "  " * one.depth, in_tree=True)
        yield f"{self._figures(self.explanation.score)}  in all"

    def _titles(self) -> str:
        return "verdict learned chunker" if self.hybrid else "verdict"

    def _figures(self, score: Score, judged: bool = True) -> str:
        weights = [signed(n) if judged else "" for n in (score.learned, score.chunker)] if self.hybrid else []
        return " ".join(f"{figure:>7}" for figure in (signed(score.verdict), *weights))

    def _attachment(self, one: Attachment, indent: str, in_tree: bool) -> Iterator[str]:
        name = one.cat + ("*" if one.word == one.head else "")
        role = "" if one.function in ("HEAD", "") else f" {one.function}"
        if one.word != one.head:
            role += f' of "{self.words[one.head]}"'
        elif not in_tree:
            role += f" in {one.parent}"
        words = self._quote(one.start, one.end, (one.word, one.tag) if one.is_chunk else None)
        remark = "" if one.judged else "  (not from the search)"
        yield f"{self._figures(one.score, one.judged)}  {indent}{name} [{words}]{role}{remark}"
        for verdict in sorted(one.fired, key=lambda verdict: verdict.rule is not one.rule):
            self.named[verdict.rule.id] = verdict.rule
            yield f"{' ' * len(self._titles())}  {indent}    {self._verdict(verdict, one.judged)}"

    def _verdict(self, verdict: Verdict, judged: bool) -> str:
        line = f"{signed(verdict.verdict)} {verdict.rule.id}"
        if not self.hybrid or not judged or verdict.rule is RUNNER_UP_RULE:
            return line
        return f"{line}, {'untrained' if verdict.weight is None else 'weight ' + signed(verdict.weight)}"

    def _quote(self, start: int, end: int, tagged: tuple[int, str] | None = None) -> str:
        words = self.words[start:end]
        if tagged:
            words[tagged[0] - start] += "/" + printable(tagged[1])
        elif len(words) > 2 * _EDGE_WORDS + 1:
            words[_EDGE_WORDS:-_EDGE_WORDS] = ["…"]
        return " ".join(words)

    def _comparison(self, rival: Rival, name: str) -> Iterator[str]:
        titles = self._titles()
        for title, attachments in (("the best parse", rival.ours), (name, rival.theirs)):
            if attachments:
                yield f"{titles}  Only in {title}:"
                titles = " " * len(titles)
            for one in attachments:
                yield from self._attachment(one, "  ", in_tree=False)
        if rival.elsewhere != Score():
            yield f"{self._figures(rival.elsewhere)}  What it changes in the attachments that both have"
        yield f"{self._figures(rival.margin)}  {name.capitalize()} less the best"

    def _diagnosis(self, diagnosis: Diagnosis) -> Iterator[str]:
        for label, start, end in diagnosis.wants:
            yield f"Wanted: [{' '.join([label, *self.words[start:end]]).strip()}]"
        yield fill(self._cause(diagnosis), _WIDTH, break_long_words=False, break_on_hyphens=False)
        if diagnosis.rival:
            yield f"The wanted parse {_outcome(diagnosis.rival, diagnosis.tried)}."
            yield from self._comparison(diagnosis.rival, "the wanted parse")

    def _cause(self, diagnosis: Diagnosis) -> str:
        chunks = self._chunks(diagnosis.chunks)
        if diagnosis.cause == "chunker" and diagnosis.needed:
            needed = self._chunks(diagnosis.needed)
            return f"The chunker split the words otherwise. It chose {chunks}, and the phrase needs {needed}."
        if diagnosis.cause == "chunker":
            return f"The chunker split the words otherwise. The phrase starts or ends inside {chunks}."
        if diagnosis.cause == "grammar":
            return f"No network allows it: the grammar has no full parse with such a phrase over {chunks}."
        if diagnosis.cause == "pruned" and diagnosis.tried:
            return "It was pruned: a part of it lost to another before the whole was scored. Try --no-prune."
        if diagnosis.cause == "pruned":
            return "It was pruned before it was scored, because the chunker finds it unlikely."
        return _CAUSES[diagnosis.cause]

    def _chunks(self, chunks: list[Bracket]) -> str:
        return " ".join(f"[{cat} {self._quote(start, end)}]" for cat, start, end in chunks) or "these words"


def _outcome(rival: Rival, tried: bool = True) -> str:
    margin, loses = rival.margin, "loses" if tried else "would lose"
    return {
        "verdicts": f"{loses} by {-margin.verdict} on verdicts",
        "untrained rules": f"{loses} by {-margin.untrained} on the verdicts of untrained rules",
        "weights": f"{loses} by {-margin.weight} on learned weights and chunker costs",
        "low attachment": "has the same score, and of equals the lower attachment wins",
        "pruning": "scores higher, but the ordinary search prunes it",
    }[rival.lost_by]


def _source(rule: Rule) -> list[str]:
    home = "built in" if rule is RUNNER_UP_RULE else f"block {rule.block}, pack {rule.pack}, {rule.source()}"
    return [f"  {rule.id}: {printable(rule.reason)}", f"      {home}"]


def _remedies(diagnosis: Diagnosis) -> Iterator[list[str]]:
    """Each text stands alone and unindented, so that it can be copied as it is."""
    remedies = diagnosis.remedies
    for number, remedy in enumerate(remedies):
        opening = "To get it, add" if number == 0 else "Or add" if remedy.kind == "correction" else "And"
        yield [f"{opening} {_PLACES[remedy.kind]}:"]
        yield [remedy.text.rstrip("\n")]
        if remedy.kind == "rule":
            yield [
                "To widen a rule, drop a slot of `when`, or name a feature in place of a lemma:",
                *(f"  {printable(word)}: {' '.join(names)}" for word, names in diagnosis.features.items()),
            ]
    if len(remedies) > 1:
        yield ["`rh pack new NAME` makes a pack, and --pack ./NAME uses it."]
    elif remedies:
        yield ["No rule that was tried gives it."]
