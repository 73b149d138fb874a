"""The complements that words have in Universal Dependencies."""

from __future__ import annotations

from collections.abc import Iterator

from rhframe.evaluation.conllu import Dependencies, parse_conllu
from rhframe_english.lexicon.build.counts import Use

_NOT_HEADS = ("aux", "cop", "compound", "amod", "flat", "case", "fixed")
_PASSIVE = frozenset({"aux:pass", "nsubj:pass", "obl:agent"})


def dependency_uses(text: str, source: str = "<text>") -> Iterator[Use]:
    """Each main verb, and each noun and adjective that heads a phrase, with its complements."""
    for sentence in parse_conllu(text, source):
        yield from _Sentence(sentence).uses()


class _Sentence:
    def __init__(self, sentence: Dependencies) -> None:
        self._words = [word.lower() for word in sentence.words]
        self._tags, self._relations = sentence.tags, sentence.relations
        self._under: list[list[int]] = [[] for _ in sentence.words]
        for at, head in enumerate(sentence.heads):
            if head >= 0:
                self._under[head].append(at)

    def uses(self) -> Iterator[Use]:
        for at, tag in enumerate(self._tags):
            if self._relations[at].startswith(_NOT_HEADS):
                continue
            if tag.startswith("VB"):
                yield self._words[at], tag, self._prepositions(at, "obl") | self._complements(at)
            elif tag.startswith(("NN", "JJ")):
                noun = tag.startswith("NN")
                links = ("acl",) if noun else ("ccomp", "xcomp")
                clauses = {self._clause(child) for child in self._children(at, *links)}
                phrases = self._prepositions(at, "nmod" if noun else "obl")
                yield self._words[at], tag, phrases | clauses & {"takes:that", "takes:to"}

    def _children(self, at: int, *relations: str) -> list[int]:
        return [child for child in self._under[at] if self._relations[child] in relations]

    def _prepositions(self, at: int, relation: str) -> set[str]:
        # A phrase before its head is an adjunct, or has been moved.
        cases = (self._children(child, "case") for child in self._children(at, relation) if child > at)
        return {
            f"prep:{self._words[case[0]]}" for case in cases if case and self._tags[case[0]] in ("IN", "TO")
        }

    def _complements(self, at: int) -> set[str]:
        relations = {self._relations[child] for child in self._under[at]}
        passive = bool(relations & _PASSIVE) or (self._tags[at] == "VBN" and "aux" not in relations)
        objects = len(self._children(at, "obj", "iobj")) + passive
        features = set(("takes:obj", "takes:obj2")[:objects])
        for child in self._children(at, "ccomp", "xcomp"):
            kind = "takes:quote" if child < at and self._relations[child] == "ccomp" else self._clause(child)
            if objects and kind in ("takes:to", "takes:that", "takes:pred", "takes:base"):
                kind = kind.replace(":", ":obj-")
            features.add(kind)
        features -= {"", "takes:base"}
        particles = {f"prt:{self._words[child]}" for child in self._children(at, "compound:prt")}
        return (features or {"takes:none"}) | particles

    def _clause(self, at: int) -> str:
        marks = {self._words[child] for child in self._children(at, "mark")}
        before = [child for child in self._under[at] if child < at]
        if marks & {"whether", "if"} or any(self._tags[child][:1] == "W" for child in (*before, at)):
            return "takes:wh"
        if marks:
            return "takes:to" if marks == {"to"} else "takes:that" if "that" in marks else ""
        if self._relations[at] == "ccomp":
            return "takes:quote" if any(self._tags[child] == "``" for child in before) else "takes:that"
        return {"VBG": "takes:ing", "VB": "takes:base"}.get(self._tags[at], "takes:pred")
