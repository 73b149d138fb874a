"""Long-distance links, found in one walk down the tree that hands each verb phrase its subject."""

from __future__ import annotations

from typing import Final

from rhframe.results import Link, Node, Sentence, Token
from rhframe_english.postparse.gaps import find_gaps, lacks_subject
from rhframe_english.postparse.shapes import (
    CHUNKS,
    CLAUSES,
    FINITE,
    INFINITIVAL,
    PARTICIPIAL,
    VERB_LISTS,
    VERB_PHRASES,
    child_with,
    is_verbal,
    main_verb_phrase,
)

RELATIVE: Final = "relative"
QUESTION: Final = "question"
CONTROL: Final = "control"
RAISING: Final = "raising"
PASSIVE: Final = "passive"
SHARED: Final = "shared"
# The kind of a subject that the tree shows already.
_OVERT: Final = ""

_WH_CLAUSES: Final = frozenset({"SBARW", "SBARWC"})
# In "used a pole to steer" the object is the means, and the subject steers.
_INSTRUMENTAL: Final = frozenset({"use", "make", "take", "have", "need", "call"})
# What a noun must be for each pronoun to refer to it.
_ANTECEDENTS: Final = {"that": "noun", "who": "person", "when": "time", "where": "place"}
_PASSIVE_AUXILIARIES: Final = frozenset({"be", "get"})


def add_links(sentence: Sentence) -> None:
    """The post-parse step."""
    sentence.links.extend(find_links(sentence.tree, sentence.tokens))


def find_links(tree: Node, tokens: list[Token]) -> list[Link]:
    """The links of a tree, from the top down."""
    finder = _Finder(tokens)
    finder.visit(tree, None, _OVERT)
    return finder.links


def _object_controls(verb: Token, complement: Node) -> bool:
    if complement.cat in INFINITIVAL and verb.lemma in _INSTRUMENTAL:
        return False
    return "object-control" in verb.features or "subject-control" not in verb.features


class _Finder:
    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.links: list[Link] = []

    def visit(self, node: Node, subject: Node | None, kind: str) -> None:
        """`subject` serves any verb in the node that has none of its own, through a link of this kind."""
        cat = node.cat
        if not node.children or cat in CHUNKS:
            return
        if cat == "GNP":
            self._noun_phrase(node)
        elif cat in VERB_PHRASES or cat in VERB_LISTS:
            controlled = kind == CONTROL or kind == RAISING
            self._verb_phrase(
                node, None if controlled and cat in FINITE else subject, kind, cat in PARTICIPIAL
            )
        elif cat in CLAUSES:
            self._clause(node, subject, kind)
        elif cat == "SBARW" or cat == "SBARQ":
            self._wh_clause(node, None, subject)
        else:
            for child in node.children:
                self.visit(child, subject, kind)

    def _link(self, kind: str, function: str, head: int, phrase: Node) -> None:
        self.links.append(Link(kind, function, head, phrase.head_leaf().start, phrase.start, phrase.end))

    def _token(self, node: Node) -> Token:
        return self.tokens[node.head_leaf().start]

    def _clause(self, node: Node, subject: Node | None, kind: str) -> None:
        own = child_with(node, "SUBJ")
        if own is not None:
            subject, kind = own, _OVERT
        for child in node.children:
            if child.fun == "VCOMP":
                self._verb_phrase(child, subject, kind, self._makes_passive(node, child))
            elif child.head:
                self.visit(child, subject, kind)
            else:
                self.visit(child, subject if child.fun == "SMOD" else None, CONTROL)

    def _makes_passive(self, auxiliary: Node, complement: Node) -> bool:
        return complement.cat in PARTICIPIAL and self._token(auxiliary).lemma in _PASSIVE_AUXILIARIES

    def _verb_phrase(self, node: Node, subject: Node | None, kind: str, passive: bool) -> None:
        if node.cat in VERB_LISTS:
            self._verb_list(node, subject, kind, passive)
            return
        if not node.children:
            return
        complement = child_with(node, "VCOMP")
        target = child_with(node, "OBJ")
        verb = self._token(node)
        if complement is None and verb.tag != "TO":
            self._arguments(node.head_child(), subject, kind, passive, target)
        for child in node.children:
            if child is complement:
                self._verb_phrase(child, subject, kind, self._makes_passive(node, child))
            elif child.fun == "XCOMP":
                self._open_complement(child, verb, subject, target, passive)
            elif child.fun == "PRED" and child.cat == "ADJP":
                self._adjective(child, subject)
            elif child.cat in INFINITIVAL:
                self.visit(child, subject if self._states_purpose(child, subject, passive) else None, CONTROL)
            elif child.cat == "SBARW":
                self._wh_clause(child, self._noun_before(node, child), subject)
            elif not child.head:
                self.visit(child, subject, CONTROL)

    def _noun_before(self, parent: Node, clause: Node) -> Node | None:
        """The noun that a clause on the verb is about, as in "left in May, when the ice broke"."""
        needed = _ANTECEDENTS.get(self.tokens[clause.start].lemma)
        if needed is None or (clause.fun == "CCOMP" and needed != "noun"):
            return None
        noun = None
        below = [child for child in parent.children if child.end <= clause.start and child.fun != "PUNCT"]
        while below:
            if below[-1].cat == "NP":
                noun = below[-1]
                break
            below = [child for child in below[-1].children if child.fun != "PUNCT"]
        if noun is None:
            return None
        token = self._token(noun)
        set_off = noun.end < clause.start
        fits = needed in token.features or (needed == "time" and token.tag == "CD")
        return noun if fits and (set_off or needed != "time") else None

    def _states_purpose(self, infinitive: Node, subject: Node | None, passive: bool) -> bool:
        """Whether a modifying infinitive tells the subject's aim. That of a passive is the unnamed agent's."""
        before = self.tokens[infinitive.start - 1].features
        return not (passive or ("noun" in before and "takes:to" in before) or self._is_expletive(subject))

    def _is_expletive(self, subject: Node | None) -> bool:
        return subject is not None and self._token(subject).tag == "EX"

    def _arguments(
        self, group: Node, subject: Node | None, kind: str, passive: bool, target: Node | None
    ) -> None:
        """Link the main verb, and the other verbs of a flat group such as "bought and sold"."""
        head = group.head_leaf().start
        for index in range(head, group.end):
            if index > head and not self.tokens[index].tag.startswith("VB"):
                continue
            if subject is not None:
                if kind or index > head:
                    self._link(kind or SHARED, "SUBJ", index, subject)
                if passive:
                    self._link(PASSIVE, "OBJ", index, subject)
            if target is not None and index > head:
                self._link(SHARED, "OBJ", index, target)

    def _verb_list(self, node: Node, subject: Node | None, kind: str, passive: bool) -> None:
        target = child_with(node, "OBJ")
        for child in node.children:
            if child.fun != "CONJUNCT":
                self.visit(child, subject if child.fun == "VMOD" else None, CONTROL)
                continue
            shared = kind if kind or child.head else SHARED
            self._verb_phrase(child, subject, shared, passive and child.cat in PARTICIPIAL)
            if target is not None and not child.head:
                self._link(SHARED, "OBJ", main_verb_phrase(child).head_leaf().start, target)

    def _open_complement(
        self, node: Node, verb: Token, subject: Node | None, target: Node | None, passive: bool
    ) -> None:
        features = verb.features
        if "be" in features and verb.tag != "VBN":
            # "The aim is to win" does not say that the aim wins.
            self.visit(node, None, CONTROL)
        elif target is not None and _object_controls(verb, node):
            self.visit(node, target, CONTROL)
        else:
            raises = "raising" in features or (passive and "takes:that" in features)
            self.visit(node, subject, RAISING if raises else CONTROL)

    def _adjective(self, node: Node, subject: Node | None) -> None:
        """ "Likely to sink" and "eager to sail" pass on their subject; "easy to steer" does not."""
        features = self._token(node).features
        if "raising" in features:
            self.visit(node, subject, RAISING)
        else:
            passes = "subject-control" in features or "takes:to" not in features
            self.visit(node, subject if passes and not self._is_dummy(subject) else None, CONTROL)

    def _is_dummy(self, subject: Node | None) -> bool:
        return subject is not None and self._token(subject).lemma == "it"

    def _noun_phrase(self, node: Node) -> None:
        if len(node.children) == 1:
            self.visit(node.children[0], None, _OVERT)
            return
        noun = node.head_child()
        for child in node.children:
            if child.fun != "NMOD":
                self.visit(child, None, _OVERT)
            elif child.cat in _WH_CLAUSES:
                self._wh_clause(child, noun, None)
            elif child.cat in CLAUSES or is_verbal(child):
                self._gapped(child, None, noun, noun, RELATIVE, None)
            else:
                self.visit(child, None, _OVERT)

    def _wh_clause(self, node: Node, noun: Node | None, subject: Node | None) -> None:
        """A relative clause on a noun, or else a question or a free relative."""
        question = node.cat == "SBARQ"
        wh = child_with(node, "WH") if question else node.head_child()
        body = node.head_child() if question else child_with(node, "BODY")
        for child in node.children:
            if child is body and wh is not None:
                filler = wh if noun is None else self._antecedent(wh, noun)
                self._gapped(child, wh, noun, filler, QUESTION if noun is None else RELATIVE, subject)
            elif child.cat == "SBARW" and child.fun == "CONJUNCT":
                self._wh_clause(child, noun, subject)
            else:
                self.visit(child, None, _OVERT)

    def _antecedent(self, wh: Node, noun: Node) -> Node:
        """Link the relative pronoun to its noun. The noun fills the gap, unless more than the pronoun moved."""
        for index in range(wh.start, wh.end):
            if self.tokens[index].tag.startswith("W"):
                self._link(RELATIVE, "REF", index, noun)
                break
        return noun if wh.end - wh.start == 1 else wh

    def _gapped(
        self, body: Node, wh: Node | None, noun: Node | None, filler: Node, kind: str, subject: Node | None
    ) -> None:
        if lacks_subject(body, wh):
            self.visit(body, filler, kind)
            return
        bare_infinitive = wh is None and body.cat in INFINITIVAL
        if bare_infinitive and "takes:to" in self._token(filler).features:
            # "A plan to sail" is a complement, with no gap.
            self.visit(body, None, CONTROL)
            return
        gaps = find_gaps(body, wh, noun, self.tokens)
        if bare_infinitive and not gaps:
            self.visit(body, filler, kind)
            return
        for gap in gaps:
            self._link(kind, gap.fun, gap.head, filler)
        self.visit(body, subject, CONTROL)
