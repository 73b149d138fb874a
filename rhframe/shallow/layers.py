"""The layers of rules that follow the tagger: tags in context, multiwords and chunks."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from rhframe.shallow.lattice import Entry
from rhframe.shallow.lexicon import CACHE_SIZE, Lexicon
from rhframe.shallow.pattern import Choice, Focus
from rhframe.shallow.rules import CHUNK, MULTIWORD, OFFER, TAG, PatternRule, RuleSet

_NO_RULES: Final[list[PatternRule]] = []


class Findings:
    """What the rules say of one sentence. Spans are (label, start, end), ordered by start."""

    def __init__(self) -> None:
        # Tokens whose tag a rule has settled.
        self.retagged: list[int] = []
        # Disjoint spans that no chunk boundary may cut. The label is an inner Penn label, or "".
        self.multiwords: list[tuple[str, int, int]] = []
        # Disjoint chunks that belong to the best segmentation. They cut no multiword.
        self.forced: list[tuple[str, int, int]] = []
        # Runner-up chunks. They cut no multiword and overlap no forced chunk.
        self.offered: list[tuple[str, int, int]] = []


class Match:
    """A rule and the words in its focus."""

    def __init__(self, rule: PatternRule, start: i64, end: i64) -> None:
        self.rule = rule
        self.start = start
        self.end = end


class Run:
    """The record of one application of the rules to a sentence."""

    def __init__(self, words: list[str], entries: list[Entry], found: Findings) -> None:
        self.words = words
        self.before = entries.copy()
        self.found = found
        # The matches that the tag layer saw, then the multiword layer, then the chunk layer.
        self.matches: list[list[Match]] = []


class Layers:
    """Applies the rules. Each entry remembers the rules that it anchors, so the others cost nothing."""

    def __init__(self, lexicon: Lexicon, rules: RuleSet) -> None:
        self.lexicon = lexicon
        self.rules = rules
        # While it is a list, it collects a record of each sentence.
        self.log: list[Run] | None = None
        self.heads = rules.heads
        self.categories = frozenset(rules.heads)
        self._index: dict[str, list[PatternRule]] = {}
        self._anchored: dict[Entry, list[PatternRule]] = {}
        self._by_features: dict[frozenset[str], list[PatternRule]] = {}
        for rule in rules.patterns:
            for key in _keys(rule.pattern.anchor.choices):
                self._index.setdefault(key, []).append(rule)

    def apply(self, words: list[str], entries: list[Entry], retag: bool) -> Findings:
        """Run the layers in order. `entries` is updated with new tags and the features of multiwords."""
        found = Findings()
        # Nearly always no rule changes an entry, and then one search serves all layers.
        matches = self.matches(words, entries)
        log = self.log
        if log is not None:
            log.append(Run(words, entries, found))
        if not matches:
            return found
        for_tags = matches
        if retag and self._retag(winners(matches, TAG), words, entries, found):
            matches = self.matches(words, entries)
        for_multiwords = matches
        if self._join(winners(matches, MULTIWORD), words, entries, found):
            matches = self.matches(words, entries)
        if log is not None:
            log[-1].matches = [for_tags, for_multiwords, matches]
        matches = [match for match in matches if match.rule.layer >= CHUNK]
        if matches:
            _chunk(matches, found)
        return found

    def matches(self, words: list[str], entries: list[Entry]) -> list[Match]:
        """Every match of every rule, before conflicts are settled."""
        matches: list[Match] = []
        span = Focus()
        for at in range(i64(len(entries))):
            for rule in self._rules_at(words[at], entries[at]):
                if rule.pattern.match(words, entries, at, span):
                    matches.append(Match(rule, span.start, span.end))
        return matches

    def may_head(self, cat: str, tag: str) -> bool:
        """Whether a word with this tag may head a chunk of this category."""
        return self.head(cat, [tag], 0, 1) == 0

    def head(self, cat: str, tags: list[str], start: int, end: int) -> int:
        """The head of a chunk among the sentence's `tags`, or -1 if none of its words may head it."""
        rules = self.heads.get(cat)
        if rules is not None:
            for rule in rules:
                for offset in range(end - start):
                    at = end - 1 - offset if rule.from_right else start + offset
                    if tags[at] in rule.tags:
                        return at
        return -1

    def _retag(self, matches: list[Match], words: list[str], entries: list[Entry], found: Findings) -> bool:
        changed = False
        for match in matches:
            for at in range(match.start, match.end):
                found.retagged.append(at)
                if entries[at].tag != match.rule.label:
                    entries[at] = self.lexicon.entry(words[at], match.rule.label)
                    changed = True
        return changed

    def _join(self, matches: list[Match], words: list[str], entries: list[Entry], found: Findings) -> bool:
        """Record the multiwords, and say whether any gave features, which chunk rules may test."""
        changed = False
        for match in matches:
            found.multiwords.append((match.rule.label, match.start, match.end))
            if match.rule.features:
                # Every word gets them, because the chunk, and so the head, is not yet known.
                for at in range(match.start, match.end):
                    entries[at] = self.lexicon.enriched(entries[at], match.rule.features)
                changed = True
        return changed

    def _rules_at(self, word: str, entry: Entry) -> list[PatternRule]:
        rules = self._anchored.get(entry)
        if rules is not None:
            return rules
        rules = []
        for key in ["", word, entry.word, entry.lemma, entry.tag]:
            listed = self._index.get(key)
            if listed is not None:
                _add_fitting(listed, word, entry, rules)
        listed = self._by_features.get(entry.features)
        if listed is None:
            listed = [rule for name in entry.features for rule in self._index.get(name, _NO_RULES)]
            listed = self._by_features[entry.features] = listed or _NO_RULES
        _add_fitting(listed, word, entry, rules)
        if len(self._anchored) >= CACHE_SIZE:
            self._anchored.clear()
            self._by_features.clear()
        self._anchored[entry] = rules if rules else _NO_RULES
        return rules


def _add_fitting(listed: list[PatternRule], word: str, entry: Entry, rules: list[PatternRule]) -> None:
    for rule in listed:
        if rule.pattern.anchor.fits(word, entry) and rule not in rules:
            rules.append(rule)


def _keys(choices: list[Choice]) -> set[str]:
    """Strings of which every word that fits the choices has one. All words have the empty string."""
    best: Choice | None = None
    for choice in choices:
        if (
            not choice.negated
            and not choice.shapes
            and (best is None or choice.commonness() < best.commonness())
        ):
            best = choice
    return {""} if best is None else best.words | best.lemmas | best.tags | set(best.features)


def _precedence(match: Match) -> tuple[int, int, int, int]:
    return (-match.rule.strength, int(match.start - match.end), match.rule.order, int(match.start))


def _start(match: Match) -> int:
    return match.start


def winners(matches: list[Match], layer: int) -> list[Match]:
    """The winners among a layer's matches: the stronger pack, then the longer, then the earlier rule."""
    rivals = [match for match in matches if match.rule.layer == layer]
    if len(rivals) < 2:
        return rivals
    rivals.sort(key=_precedence)
    taken: set[int] = set()
    kept = []
    for match in rivals:
        covered = range(match.start, match.end)
        if taken.isdisjoint(covered):
            taken.update(covered)
            kept.append(match)
    kept.sort(key=_start)
    return kept


def _chunk(matches: list[Match], found: Findings) -> None:
    inside = {gap for _, start, end in found.multiwords for gap in range(start + 1, end)}
    matches = [match for match in matches if match.start not in inside and match.end not in inside]
    taken: set[int] = set()
    for match in winners(matches, CHUNK):
        found.forced.append((match.rule.label, match.start, match.end))
        taken.update(range(match.start, match.end))
    offers = {
        (int(match.start), int(match.end), match.rule.label)
        for match in matches
        if match.rule.layer == OFFER and taken.isdisjoint(range(match.start, match.end))
    }
    found.offered = [(label, start, end) for start, end, label in sorted(offers)]
