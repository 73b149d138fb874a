"""The complements that words have in Universal Dependencies."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from rhframe.trees.conllu import parse_conllu
from rhframe_english.lexicon.build.counts import Use
from rhframe_english.lexicon.dictionary import PARTS

_PARTS = {"VERB": "v", "NOUN": "n", "ADJ": "a"}
_WH_TAGS = ("WDT", "WP", "WP$", "WRB")


@dataclass
class _Word:
    position: int
    form: str
    universal: str
    tag: str
    relation: str
    dependents: list[_Word] = field(default_factory=list)

    def having(self, *relations: str) -> list[_Word]:
        return [word for word in self.dependents if word.relation in relations]

    def first(self) -> _Word:
        """The first word of the phrase that this word heads."""
        word = self
        while word.dependents and word.dependents[0].position < word.position:
            word = word.dependents[0]
        return word


def dependency_uses(text: str, source: str = "<text>") -> Iterator[Use]:
    """Each main verb, and each common noun and adjective that heads a phrase, with its complements."""
    for sentence in parse_conllu(text, source):
        columns = zip(sentence.words, sentence.universal_tags, sentence.tags, sentence.relations, strict=True)
        words = [
            _Word(at, form.lower(), universal, tag, relation)
            for at, (form, universal, tag, relation) in enumerate(columns)
        ]
        for word, head in zip(words, sentence.heads, strict=True):
            if head >= 0:
                words[head].dependents.append(word)
        for word in words:
            part = PARTS.get(word.tag)
            if part is not None and part == _PARTS.get(word.universal):
                if word.relation in ("amod", "compound", "case", "fixed"):
                    continue
                yield word.form, word.tag, _verb(word) if part == "v" else _nominal(word)


def _prepositions(head: _Word) -> set[str]:
    frame: set[str] = set()
    for word in head.having("obl", "nmod", "advcl", "acl"):
        if word.position > head.position:
            marks = word.having("case") or (
                word.having("mark") if word.tag == "VBG" and not word.having("nsubj") else []
            )
            frame.update(
                "prep:" + mark.form for mark in marks[:1] if mark.tag in ("IN", "TO") and mark.form.isalpha()
            )
    return frame


def _nominal(head: _Word) -> set[str]:
    frame = _prepositions(head)
    for clause in head.having("acl", "ccomp", "xcomp"):
        marks = [mark.form for mark in clause.having("mark")]
        if marks == ["to"]:
            frame.add("takes:to")
        elif marks == ["that"] or clause.relation == "ccomp":
            frame.add("takes:that")
    return frame


def _verb(head: _Word) -> set[str]:
    frame = _prepositions(head)
    frame.update("prt:" + word.form for word in head.having("compound:prt") if word.form.isalpha())
    passive = bool(head.having("aux:pass", "nsubj:pass")) or (head.tag == "VBN" and not head.having("aux"))
    objects = len(head.having("obj", "iobj")) + passive
    if passive:
        frame.discard("prep:by")
    clauses = {_clause(head, clause, objects > 0) for clause in head.having("ccomp", "xcomp")}
    frame |= clauses
    if objects and not any(name.startswith("takes:obj-") for name in clauses):
        frame.update(("takes:obj", "takes:obj2")[:objects])
    # A relative clause may have a gap for its object: "the tools we use".
    gap = head.relation == "acl:relcl" and any(word.tag not in _WH_TAGS for word in head.having("nsubj"))
    if not (objects or clauses or gap):
        frame.add("takes:none")
    return frame


def _clause(head: _Word, clause: _Word, after_object: bool) -> str:
    marks = [mark.form for mark in clause.having("mark")]
    if clause.relation == "ccomp":
        first = clause.first()
        if clause.position < head.position or first.tag == "``":
            return "takes:quote"
        if first.tag in _WH_TAGS or first.form in ("whether", "if"):
            return "takes:wh"
        return "takes:obj-that" if after_object else "takes:that"
    if "to" in marks:
        return "takes:obj-to" if after_object else "takes:to"
    if clause.tag == "VBG":
        return "takes:ing"
    if clause.tag == "VB":
        return "takes:obj-base"
    return "takes:obj-pred" if after_object else "takes:pred"
