"""Long-distance links, found in one walk down the tree that hands each verb phrase its subject."""

from __future__ import annotations

from typing import Final

from rhframe.trees.results import Link, Node, Sentence, Token
from rhframe_english.postparse import antecedents, control
from rhframe_english.postparse.gaps import find_gaps, is_setting, lacks_subject
from rhframe_english.postparse.shapes import (
    CHUNKS,
    CLAUSES,
    FINITE,
    INFINITIVAL,
    PARTICIPIAL,
    VERB_LISTS,
    VERB_PHRASES,
    child_with,
    is_passive,
    is_verbal,
    main_verb_phrase,
)

RELATIVE: Final = "relative"
WH: Final = "wh"
CONTROL: Final = "control"
RAISING: Final = "raising"
PASSIVE: Final = "passive"
SHARED: Final = "shared"
# The kind of a subject that the tree shows already.
_OVERT: Final = ""

_WH_CLAUSES: Final = frozenset({"SBARW", "SBARWC"})
_PASSIVE_AUXILIARIES: Final = frozenset({"be", "get"})


def add_links(sentence: Sentence) -> None:
    """The post-parse step."""
    sentence.links.extend(find_links(sentence.tree, sentence.tokens))


def find_links(tree: Node, tokens: list[Token]) -> list[Link]:
    """The links of a tree, from the top down."""
    finder = _Finder(tokens)
    finder.visit(tree, None, _OVERT)
    return finder.links


class _Finder:
    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.links: list[Link] = []
        # The fronted object of each verb that has one, by the verb's token.
        self.fronted: dict[int, Node] = {}
        # The noun phrases that are being visited, outermost first.
        self.around: list[Node] = []

    def visit(self, node: Node, subject: Node | None, kind: str) -> None:
        """`subject` serves any verb in the node that has none of its own, through a link of this kind."""
        cat = node.cat
        if not node.children or cat in CHUNKS:
            return
        if cat == "GNP":
            self._noun_phrase(node)
        elif cat in VERB_PHRASES or cat in VERB_LISTS:
            controlled = kind in (CONTROL, RAISING)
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
                self.visit(child, subject if self._is_about(child, subject) else None, CONTROL)

    def _is_about(self, modifier: Node, subject: Node | None) -> bool:
        """ "Seeing land, we cheered"; but "To be fair, the ice was thin"."""
        if subject is None or modifier.fun != "SMOD":
            return False
        if modifier.cat in INFINITIVAL:
            return modifier.end <= subject.start and control.can_act(subject, self.tokens)
        return not control.is_dummy(subject, self.tokens)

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
                controller = target or self.fronted.get(node.head_leaf().start)
                self._open_complement(child, verb, subject, controller, passive)
            elif child.fun == "PRED" and child.cat == "ADJP":
                self._adjective(child, subject)
            elif child.cat in INFINITIVAL:
                self._infinitive(node, child, None if passive else subject)
            elif child.cat == "SBARW":
                self._wh_clause(child, antecedents.noun_before(node, child, self.tokens), subject)
            elif (
                target is not None
                and child.cat == "PP"
                and control.object_controls_gerund(child, self.tokens)
            ):
                self.visit(child, target, CONTROL)
            elif not child.head:
                self.visit(child, subject, CONTROL)

    def _infinitive(self, phrase: Node, infinitive: Node, agent: Node | None) -> None:
        """An infinitive that modifies a verb phrase. The aim of a passive is its unnamed agent's."""
        noun = antecedents.noun_of_infinitive(phrase, infinitive, self.tokens)
        if noun is not None:
            self._infinitival_relative(infinitive, noun)
        else:
            aims = agent is not None and control.states_purpose(phrase, infinitive, agent, self.tokens)
            self.visit(infinitive, agent if aims else None, CONTROL)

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
        target, last = child_with(node, "OBJ"), node.children[-1]
        for child in node.children:
            if child.fun != "CONJUNCT":
                self.visit(child, subject if child.fun == "VMOD" else None, CONTROL)
                continue
            shared = kind if kind or child.head else SHARED
            self._verb_phrase(child, subject, shared, passive and child.cat in PARTICIPIAL)
            if target is not None and not child.head:
                self._link(SHARED, "OBJ", main_verb_phrase(child).head_leaf().start, target)
            elif target is None and child is not last and not passive:
                self._share_object(child, last)

    def _share_object(self, conjunct: Node, last: Node) -> None:
        """In "built and [then sold the boat]", a lone verb that needs an object has the last one's."""
        target = child_with(last, "OBJ")
        lone = conjunct.end - conjunct.start == 1
        if lone and target is not None and "mostly-transitive" in self._token(conjunct).features:
            self._link(SHARED, "OBJ", conjunct.start, target)

    def _open_complement(
        self, node: Node, verb: Token, subject: Node | None, target: Node | None, passive: bool
    ) -> None:
        features = verb.features
        if "be" in features and verb.tag != "VBN":
            # "The aim is to win" does not say that the aim wins, but "We are to be paid" is about us.
            about = subject is not None and (control.can_act(subject, self.tokens) or is_passive(node))
            self.visit(node, subject if about else None, RAISING)
        elif passive and verb.lemma == "use":
            self.visit(node, None, CONTROL)
        elif target is not None and control.object_controls(verb, node):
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
            passes = passes and subject is not None and not control.is_dummy(subject, self.tokens)
            self.visit(node, subject if passes else None, CONTROL)

    def _noun_phrase(self, node: Node) -> None:
        if len(node.children) == 1:
            self.visit(node.children[0], None, _OVERT)
            return
        noun = node.head_child()
        self.around.append(node)
        for child in node.children:
            if child.cat == "SBAR" and (child.fun == "NMOD" or child.fun == "NCOMP"):
                self._that_clause(child, noun)
            elif child.fun != "NMOD":
                self.visit(child, None, _OVERT)
            elif child.cat in _WH_CLAUSES:
                self._wh_clause(child, antecedents.antecedent(child, self.around, self.tokens), None)
            elif child.cat in INFINITIVAL:
                self._infinitival_relative(child, noun)
            elif child.cat in CLAUSES or is_verbal(child):
                self._gapped(child, None, noun, noun, RELATIVE, None)
            elif child.cat == "ADJP":
                self._adjective(child, noun)
            else:
                self.visit(child, None, _OVERT)
        self.around.pop()

    def _that_clause(self, node: Node, noun: Node) -> None:
        """A subordinate clause after a noun is a relative one after all if it has a gap."""
        body = child_with(node, "BODY")
        word = self._token(node).lemma
        if body is None or not antecedents.hides_relative(word, body, noun, self.tokens):
            self.visit(node, None, _OVERT)
            return
        if word == "that":
            self._link(RELATIVE, "REF", node.head_leaf().start, noun)
        self._gapped(body, None, noun, noun, RELATIVE, None)

    def _infinitival_relative(self, body: Node, noun: Node) -> None:
        """ "A place to land", "a rope to pull", "the first to land"; but "a plan to sail" has no gap."""
        features = self._token(noun).features
        if "takes:to" in features and not is_setting(noun, self.tokens):
            self.visit(body, None, CONTROL)
            return
        gaps = find_gaps(body, None, noun, self.tokens)
        singled = antecedents.is_singled_out(noun, self.tokens) and not is_setting(noun, self.tokens)
        if singled or (not gaps and (is_passive(body) or antecedents.can_serve(noun, body, self.tokens))):
            self.visit(body, noun, RELATIVE)
            return
        for gap in gaps:
            self._link(RELATIVE, gap.fun, gap.head, noun)
        self.visit(body, None, CONTROL)

    def _wh_clause(self, node: Node, noun: Node | None, subject: Node | None) -> None:
        """A relative clause on a noun, or else a question, a free relative or an adverbial clause."""
        question = node.cat == "SBARQ"
        wh = child_with(node, "WH") if question else node.head_child()
        body = node.head_child() if question else child_with(node, "BODY")
        for child in node.children:
            if child is body and wh is not None:
                if noun is None or not antecedents.refers(wh, noun, self.tokens):
                    self._gapped(child, wh, None, wh, WH, subject)
                    continue
                self._link(RELATIVE, "REF", antecedents.wh_word(wh, self.tokens), noun)
                # The noun fills the gap, unless more than the pronoun moved.
                self._gapped(child, wh, noun, noun if wh.end - wh.start == 1 else wh, RELATIVE, subject)
            elif child.cat == "SBARW" and child.fun == "CONJUNCT":
                self._wh_clause(child, noun, subject)
            else:
                self.visit(child, None, _OVERT)

    def _gapped(
        self, body: Node, wh: Node | None, noun: Node | None, filler: Node, kind: str, subject: Node | None
    ) -> None:
        if lacks_subject(body, wh):
            if wh is not None and is_verbal(body):
                # In "who called", a verb that was taken for a participle is still no passive.
                self._verb_phrase(body, filler, kind, False)
            else:
                self.visit(body, filler, kind)
            return
        for gap in find_gaps(body, wh, noun, self.tokens):
            self._link(kind, gap.fun, gap.head, filler)
            if gap.fun == "OBJ":
                self.fronted[gap.head] = filler
        self.visit(body, subject, CONTROL)
