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
from rhframe.shallow.tracing import Firing
from rhframe.trees.treebank import Bracket

_WIDTH = 100
_EDGE_WORDS = 3
_PLACES = {
    "shallow rule": "a new file shallow/NAME.rules of your pack",
    "rule": "a file rules/NAME.toml of your pack",
    "correction": "a file that you pass with --corrections",
}
_CAUSES = {
    "present": "The best tree is already so.",
    "correction": "A correction rules it out. Change or remove that.",
    "post-parse": "The search chose it, and a post-parse step or a correction then changed the tree.",
    "too long": "The sentence is too long to be searched for it.",
    "lost": "It lost. The grammar builds it, and the best parse that has it does not come first.",
}


_WISHES = {
    "phrase": "[{label} {words}]",
    "no-phrase": "no phrase [{label} {words}]",
    "tag": "[{words}] tagged {label}",
    "function": "[{words}] as {label}",
}


def write(explanation: Findings, *, key: bool = True) -> str:
    """The best tree, the `key` to its columns, its rivals, the diagnosis, the rules named, and the fixes."""
    return "\n\n".join("\n".join(part) for part in _Report(explanation).parts(key)) + "\n"


def reason(explanation: Findings, diagnosis: Diagnosis) -> str:
    """The cause of a diagnosis, in words."""
    return _Report(explanation).cause(diagnosis)


class _Report:
    def __init__(self, explanation: Findings) -> None:
        self.explanation = explanation
        self.hybrid = explanation.scoring == "hybrid"
        self.words = [printable(token.text) for token in explanation.sentence.tokens]
        self.named: dict[str, Rule] = {}

    def parts(self, key: bool) -> Iterator[Iterable[str]]:
        explanation, diagnosis = self.explanation, self.explanation.diagnosis
        yield self._heading()
        yield self._tree()
        if key:
            yield self._key()
        if explanation.shallow:
            yield self._shallow()
        for number, rival in enumerate(explanation.rivals or (), 1):
            yield [f"Rival {number} {outcome(rival)}.", *self._comparison(rival, "the rival")]
        if explanation.rivals == []:
            yield ["The search found no rival. Ask for a phrase with --want."]
        if diagnosis:
            yield self._diagnosis(diagnosis)
        if self.named:
            yield ["Rules named above:", *(line for rule in self.named.values() for line in _source(rule))]
        if diagnosis:
            yield from _fixes(diagnosis)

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

    def _key(self) -> Iterator[str]:
        yield "Higher is better."
        yield "  verdict  What the rules say of a phrase in its place: -1 against, +1 for."
        if not self.hybrid:
            yield "The best sum wins, and of equal sums the lower attachment."
            return
        yield "  learned  The trained weights, of those rules and of the phrase's words and context."
        yield (
            "  chunker  What the network's doubt takes away, in the same unit. "
            f"At -{self.explanation.nat} it finds a join 2.7 times less likely."
        )
        yield "The best sum of learned and chunker wins, unless the verdicts of untrained rules differ."

    def _shallow(self) -> Iterator[str]:
        """The grammar's own entries, which nearly every function word has, are only named."""
        firings = self.explanation.shallow
        plain = [one for one in firings if one.rule.in_lexicon and one.rule.built_in and not one.binds]
        plain = [one for one in plain if not one.overruled_by]
        yield "Shallow rules that fired:"
        for one in firings:
            if one not in plain:
                yield f"  [{self._quote(one.start, one.end)}] {one.rule.id}{self._effect(one)}"
                yield f"      {printable(one.rule.short())}"
        by_word: dict[str, dict[str, None]] = {}
        for one in plain:
            by_word.setdefault(self.words[one.start], {})[one.rule.id] = None
        for word, ids in by_word.items():
            yield f"  [{word}] has features from {', '.join(ids)}"

    def _effect(self, firing: Firing) -> str:
        pack = "" if firing.rule.built_in else f", pack {firing.rule.pack}"
        if firing.overruled_by:
            return f"{pack}, overruled by {firing.overruled_by}"
        if firing.rule.keyword == "offer":
            offered = (firing.rule.text.rpartition(" ")[2], firing.start, firing.end)
            taken = any((one.cat, one.start, one.end) == offered for one in self.explanation.attachments)
            return f"{pack}, {'taken' if taken else 'not taken'}"
        return pack + f", in place of {firing.replaced}" * bool(firing.replaced)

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
        for kind, label, start, end in diagnosis.wishes:
            shape = _WISHES[kind] if label else _WISHES[kind].replace("{label} ", "")
            yield "Wanted: " + shape.format(label=printable(label), words=" ".join(self.words[start:end]))
        yield _filled(diagnosis.reason)
        if diagnosis.rival:
            yield f"The wanted parse {outcome(diagnosis.rival, diagnosis.tried)}."
            yield from self._comparison(diagnosis.rival, "the wanted parse")

    def cause(self, diagnosis: Diagnosis) -> str:
        if diagnosis.blamed:
            rule = diagnosis.blamed
            return f"A shallow rule stands in the way, at {rule.source()}: {printable(rule.short())}"
        tokens = self.explanation.sentence.tokens
        tags = [
            f'"{self.words[at]}" is tagged {printable(tokens[at].tag)}, and must be {printable(tag)}.'
            for at, tag in diagnosis.tags.items()
        ]
        return " ".join(tags if diagnosis.cause == "tag" else [self._stage(diagnosis), *tags])

    def _stage(self, diagnosis: Diagnosis) -> str:
        chunks = self._chunks(diagnosis.chunks)
        if diagnosis.cause == "chunker" and diagnosis.needed:
            needed = self._chunks(diagnosis.needed)
            return f"The chunker split the words otherwise. It chose {chunks}, where {needed} is needed."
        if diagnosis.cause == "chunker":
            return f"The chunker split the words otherwise. The phrase starts or ends inside {chunks}."
        if diagnosis.cause == "grammar":
            return f"No network allows it: the grammar has no such full parse over {chunks}."
        if diagnosis.cause == "pruned" and diagnosis.tried:
            return "It was pruned: a part of it lost to another before the whole was scored. Try --no-prune."
        if diagnosis.cause == "pruned":
            return "It was pruned before it was scored, because the chunker finds it unlikely."
        return _CAUSES[diagnosis.cause]

    def _chunks(self, chunks: list[Bracket]) -> str:
        return " ".join(f"[{cat} {self._quote(start, end)}]" for cat, start, end in chunks) or "these words"


def outcome(rival: Rival, tried: bool = True) -> str:
    """How a rival fares against the best parse, as the end of a sentence."""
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


def _fixes(diagnosis: Diagnosis) -> Iterator[list[str]]:
    """Each text stands alone and unindented, so that it can be copied as it is."""
    fixes = diagnosis.fixes
    for number, fix in enumerate(fixes):
        for part, remedy in enumerate(fix.remedies):
            opening = "And" if part else f"{'Or' if number else 'To get it,'} add {fix.summary}."
            yield [_filled(f"{opening} {'in' if part else 'In'} {_PLACES[remedy.kind]}:")]
            yield [remedy.text.rstrip("\n")]
    if diagnosis.features:
        yield [
            "To widen a rule, drop a slot of `when`, or name a feature in place of a lemma:",
            *(f"  {printable(word)}: {' '.join(names)}" for word, names in diagnosis.features.items()),
        ]
    if any(fix.kind != "correction" for fix in fixes):
        yield [
            "Each was checked on this sentence. `rh rules --try FILE TEXT` shows what it does to others.",
            "`rh pack new NAME` makes a pack, and --pack ./NAME uses it.",
        ]
    elif fixes:
        yield ["No rule on the words that matter was found to give it."]
    elif diagnosis.cause not in ("present", "correction"):
        yield ["Nothing that was tried gives it, not even a correction."]


def _filled(text: str) -> str:
    return fill(text, _WIDTH, break_long_words=False, break_on_hyphens=False)
