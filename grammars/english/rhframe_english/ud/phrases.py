"""Turns a phrase tree into dependencies, from the words up.

In our trees an auxiliary, a copula, a preposition or a subordinator heads its phrase. Here the content
word does, and the function word depends on it.
"""

from __future__ import annotations

from typing import Final

from rhframe.formats.captions import nodes
from rhframe.trees.results import Node, Token
from rhframe_english.postparse.gaps import Gap, find_gaps
from rhframe_english.postparse.shapes import CHUNKS, CLAUSES, INFINITIVAL, PARTICIPIAL, child_with, is_verbal
from rhframe_english.ud import relations
from rhframe_english.ud.arcs import PUNCTUATION, ROOT, Arcs
from rhframe_english.ud.chunks import join_chunk
from rhframe_english.ud.expressions import adjust_expressions
from rhframe_english.ud.punctuation import attach_punctuation
from rhframe_english.ud.relations import ADVERBIAL, PREPOSITIONAL, is_clausal, relation

_PRECONJUNCTS: Final = frozenset({"both", "either", "neither", "not"})
_EXTRAPOSED: Final = frozenset({"xcomp", "ccomp", "advcl", "acl"})
# Forms of "be", then other auxiliaries, as they are typed with no apostrophe.
_CLIPPED: Final = ("s", "m", "re", "r", "ve", "ll", "d")
# "It takes an hour to row there."
_IMPERSONAL: Final = frozenset({"take", "cost", "help", "make", "hurt", "pay", "matter"})
_BEFORE_BE: Final = ("VB", "MD", "RB", "TO")


def convert(tree: Node, tokens: list[Token]) -> Arcs:
    """One dependency tree over all the tokens, whatever the phrase tree is like."""
    converter = _Converter(Arcs(tokens))
    if tokens:
        converter.run(tree)
        adjust_expressions(converter.arcs)
        attach_punctuation(converter.arcs)
    return converter.arcs


def _is_be(arcs: Arcs, word: int) -> bool:
    return arcs.lemma(word) == "be" or (arcs.words[word] in _CLIPPED[:4] and arcs.tags[word].startswith("VB"))


def _is_perfect(arcs: Arcs, participle: Node) -> bool:
    """ "'s been" and "'s got" are "has been" and "has got"."""
    return arcs.words[participle.head_leaf().start] in ("been", "got", "gotten", "had", "become", "come")


def _is_clause(node: Node) -> bool:
    """Gaps can be sought only in phrases, and a tree from a plugin may have a bare word for a clause."""
    for below in nodes(node):
        if not below.children and (below is node or below.fun in ("VCOMP", "BODY", "CONJUNCT", "PRED")):
            return False
    return True


class _Converter:
    def __init__(self, arcs: Arcs) -> None:
        self.arcs = arcs
        # The word that heads each finished node.
        self.tops: dict[int, int] = {}

    def run(self, tree: Node) -> None:
        order = nodes(tree)
        in_chunks: set[int] = set()
        for node in order:
            if node.cat in CHUNKS or id(node) in in_chunks:
                in_chunks.update([id(child) for child in node.children])
        for node in reversed(order):
            if not node.children:
                top = node.start
            elif len(node.children) == 1:
                top = self._top(node.children[0])
            elif id(node) in in_chunks or node.cat in CHUNKS:
                top = self._chunk(node)
            elif child_with(node, "CONJUNCT") is not None:
                top = self._coordination(node)
            else:
                top = self._phrase(node)
            self.tops[id(node)] = top
        for node in order:
            if node.fun == "GOESWITH" and not node.children:
                self._join_broken(node.start)

    def _join_broken(self, part: int) -> None:
        arcs, first = self.arcs, part - 1
        if first < 0 or arcs.heads[part] == ROOT or part in arcs.heads:
            return
        arcs.attach(part, arcs.heads[first] if arcs.relations[first] == "goeswith" else first, "goeswith")

    def _top(self, node: Node) -> int:
        return self.tops[id(node)]

    def _chunk(self, node: Node) -> int:
        """Markup and the later parts of a broken word take no part in the chunk's own relations."""
        arcs = self.arcs
        kept = [c for c in node.children if c.fun != "GOESWITH" and (c.cat != "NFP" or c.fun != "PUNCT")]
        kept = kept or node.children[:1]
        head = node.head_child() if node.head_child() in kept else kept[-1]
        top = join_chunk(arcs, node.cat, [self._top(child) for child in kept], self._top(head))
        if len(kept) < len(node.children):
            for child in node.children:
                if child not in kept:
                    arcs.attach(self._top(child), top, "goeswith" if child.fun == "GOESWITH" else "dep")
        return top

    def _coordination(self, node: Node) -> int:
        arcs = self.arcs
        conjuncts = [child for child in node.children if child.fun == "CONJUNCT"]
        first = self._top(conjuncts[0])
        joined = [c.start for c in node.children if c.fun == "COORD" and arcs.words[c.start] != "so"]
        for child in node.children:
            word = self._top(child)
            following = next((self._top(later) for later in conjuncts if later.start > child.start), first)
            if child.fun == "COORD":
                opens = following == first and arcs.words[word] in _PRECONJUNCTS
                arcs.attach(
                    word, following, "cc:preconj" if opens else relation(arcs, node, child, word, first)
                )
            elif child.fun != "CONJUNCT":
                self._depend(node, child, following)
            elif word != first:
                listed = node.cat != "SC" or (bool(joined) and joined[-1] > conjuncts[0].start)
                arcs.attach(word, first, "conj" if listed else "parataxis")
        return first

    def _phrase(self, node: Node) -> int:
        head = self._ordinary_head(node)
        wh = head if node.cat == "SBARW" else child_with(node, "WH")
        content, role = self._content(node, head)
        top = self._top(content)
        if content is not head and head is not wh:
            self._mark(head, top, role)
        label = self._label(node)
        for child in node.children:
            if child is not content and child is not head and child is not wh and child is not label:
                self._depend(node, child, top)
        if label is not None:
            self.arcs.attach(top, self._top(label), "parataxis")
            return self._top(label)
        if wh is not None and wh is not content:
            return self._fill_gap(node, wh, content)
        return self._here_is(node, top)

    def _here_is(self, clause: Node, top: int) -> int:
        """In "here is the map", "here" is the predicate and the map is the subject."""
        arcs, subject = self.arcs, child_with(clause, "SUBJ")
        if subject is None or subject.end - subject.start > 1:
            return top
        here = subject.start
        participle = arcs.tags[here] == "VBN" or arcs.words[here] in ("attached", "enclosed")
        if not participle and arcs.words[here] not in ("here", "below", "above"):
            return top
        copula = arcs.dependent(top, "cop", here, top)
        if copula < 0 or arcs.heads[here] != top:
            return top
        self._hand_over(top, here, clause.start, copula + 1)
        arcs.attach(top, here, "nsubj:pass" if participle else "nsubj")
        if participle:
            arcs.relations[copula] = "aux:pass"
        return here

    def _hand_over(self, old: int, new: int, start: int, end: int) -> None:
        """Give the dependents between two tokens to a new head, which is freed from its own."""
        for word in range(start, end):
            if self.arcs.heads[word] == old:
                self.arcs.heads[word] = new
        self.arcs.heads[new], self.arcs.relations[new] = ROOT, "root"

    def _label(self, node: Node) -> Node | None:
        """In "Note: the ice is thin", the noun comes first and so heads the whole."""
        first = node.children[0]
        if node.cat != "S" or first.fun != "SMOD" or first.head or first.cat not in relations.NOMINAL:
            return None
        return first if self.arcs.tags[first.end] == ":" else None

    def _ordinary_head(self, node: Node) -> Node:
        """A mark may head a fragment of the phrase tree, but here only if there is nothing else."""
        arcs, head = self.arcs, node.head_child()
        words = [child for child in node.children if arcs.tags[self._top(child)] not in PUNCTUATION]
        if words and head not in words:
            head = words[0]
        return self._fragment_head(words, head) if node.cat == "FRAG" and len(words) > 1 else head

    def _fragment_head(self, pieces: list[Node], head: Node) -> Node:
        """A greeting heads a name, and a label what its colon introduces. An adverb heads nothing."""
        arcs, first = self.arcs, pieces[0]
        if relations.is_greeting(arcs, self._top(first)) and pieces[1].cat in relations.NOMINAL:
            return first
        if first.cat in ("WHADV", "WHNP"):
            return first if arcs.form(first.end) in (":", "about") else head
        if head.cat in ADVERBIAL and arcs.form(head.end) != ":":
            later = [piece for piece in pieces if piece.start > head.start and piece.cat not in CHUNKS]
            return next((piece for piece in later if piece.cat not in ADVERBIAL and piece.cat != "PRN"), head)
        return head

    def _content(self, node: Node, head: Node) -> tuple[Node, str]:
        """The child whose word heads the phrase, and the relation that the old head then has to it."""
        arcs, word = self.arcs, self._top(head)
        below = child_with(node, "BODY") or (child_with(node, "PMOD") if head.cat == "P" else None)
        if below is not None:
            clausal = is_clausal(below) and arcs.tags[self._top(below)] not in ("WP", "WRB")
            return below, "mark" if clausal or (
                head.cat == "SUB" and below.cat not in relations.NOMINAL
            ) else "case"
        if (
            node.cat == "SINV"
            and _is_be(arcs, word)
            and not self._is_existential(word)
            and head.end - head.start == 1
        ):
            fronted = [child for child in node.children if child.fun == "SMOD" and child.end <= head.start]
            if fronted:
                return fronted[-1], "aux:pass" if fronted[-1].cat in PARTICIPIAL else "cop"
        if head.cat not in CHUNKS:
            return head, ""
        below = child_with(node, "VCOMP")
        if below is not None:
            if head.cat == "TO":
                return below, "mark"
            if below.cat in PARTICIPIAL and arcs.words[word] in ("'s", "s") and _is_perfect(arcs, below):
                return below, "aux"
            if below.cat in PARTICIPIAL and (_is_be(arcs, word) or arcs.lemma(word) == "get"):
                return below, "aux:pass"
            if below.cat in ("VPBASE", "VPBASEC") and arcs.words[word] in ("is", "was"):
                return below, "cop"
            helps = arcs.has(word, "aux") or arcs.tags[word] == "MD" or arcs.words[word] in _CLIPPED
            return (below, "aux") if helps else (head, "")
        if _is_be(arcs, word) and not self._is_existential(word):
            below = child_with(node, "XCOMP")
            if below is not None and arcs.words[word] in _CLIPPED and is_verbal(below):
                return below, "aux:pass" if below.cat in PARTICIPIAL else "aux"
            return self._predicate(node, head) or head, "cop"
        return head, ""

    def _is_existential(self, verb: int) -> bool:
        tags, before = self.arcs.tags, verb - 1
        while before > 0 and tags[before].startswith(_BEFORE_BE):
            before -= 1
        return "EX" in (tags[max(before, 0)], tags[min(verb + 1, len(tags) - 1)])

    def _predicate(self, node: Node, copula: Node) -> Node | None:
        later = [child for child in node.children if child.start > copula.start and child.fun != "SUBJ"]
        predicate = child_with(node, "PRED")
        # In "was there ten years" the time is not what is said of the subject.
        if predicate is not None and not relations.is_adverbial_noun(self.arcs, predicate):
            return predicate
        for child in later:
            word = self._top(child)
            place = self.arcs.has(word, "locative") or self.arcs.has(word, "directional")
            if child.cat in ("SBAR", "SBARW") and child.start == copula.end and child.fun == "VMOD":
                return child
            if child.cat in PREPOSITIONAL or child.fun in ("XCOMP", "CCOMP", "PRT", "OBJ"):
                return child
            if child is predicate or (child.cat in ADVERBIAL and place):
                return child
        return None

    def _mark(self, marker: Node, head: int, role: str) -> None:
        """Attach a function word. Each word of "even if" or "out of" goes to the head by itself."""
        arcs, word = self.arcs, self._top(marker)
        arcs.attach(word, head, role)
        if role == "case" or role == "mark":
            for other in range(marker.start, word):
                if arcs.heads[other] == word:
                    arcs.attach(other, head, role if arcs.relations[other] == "case" else "advmod")

    def _depend(self, parent: Node, child: Node, head: int) -> None:
        arcs, word = self.arcs, self._top(child)
        name = relation(arcs, parent, child, word, head)
        if name == "appos" and (sign := self._slash_before(parent, child)) >= 0:
            arcs.attach(sign, word, "cc")
            name = "conj"
        if child.fun == "SUBJ" and name != "expl":
            name = "expl" if self._extraposes(word, head, parent) else self._subject(name, head, parent)
        elif child.fun == "XCOMP":
            self._raise_object(child, head)
        elif name == "obl" and arcs.words[child.start] == "by" and arcs.tags[head] == "VBN":
            name = "obl:agent"
        elif child.cat in INFINITIVAL and arcs.words[max(child.start - 2, 0) : child.start] == [
            "in",
            "order",
        ]:
            self._in_order_to(child.start - 2, word)
        arcs.attach(word, head, name)

    def _slash_before(self, parent: Node, child: Node) -> int:
        sign = child.start - 1
        return (
            sign
            if sign > parent.start and self.arcs.words[sign] == "/" and self.arcs.tags[sign] == "SYM"
            else -1
        )

    def _in_order_to(self, first: int, verb: int) -> None:
        """The tree has "in order" as a phrase beside the infinitive, and here it is that verb's marker."""
        arcs = self.arcs
        if arcs.heads[first] == first + 1 and arcs.heads[first + 1] != ROOT:
            arcs.attach(first, verb, "mark")
            arcs.attach(first + 1, first, "fixed")

    def _extraposes(self, subject: int, head: int, clause: Node) -> bool:
        """In "it is hard to steer" the clause is the subject, and this renames it so."""
        arcs = self.arcs
        if arcs.words[subject] != "it":
            return False
        if arcs.lemma(head) in ("seem", "appear", "turn"):
            return arcs.dependent(head, "ccomp", head, clause.end) >= 0
        if arcs.dependent(head, "aux:pass", clause.start, head) >= 0:
            said = arcs.dependent(head, "ccomp", head, clause.end)
            if said >= 0:
                arcs.relations[said] = "csubj:pass"
            return said >= 0
        impersonal = arcs.tags[head].startswith("JJ") or arcs.lemma(head) in _IMPERSONAL
        if not impersonal and arcs.dependent(head, "cop", clause.start, head) < 0:
            return False
        for word in range(head + 1, clause.end):
            if arcs.heads[word] == head and arcs.relations[word] in _EXTRAPOSED:
                marker = arcs.dependent(word, "mark", head, word)
                if self._is_subject_clause(word, marker, head):
                    arcs.relations[word] = "csubj"
                    return True
        return False

    def _is_subject_clause(self, verb: int, marker: int, head: int) -> bool:
        """ "It is dark when we leave" and "it is too dark to leave" have no such clause."""
        arcs = self.arcs
        if arcs.form(head - 1) in ("too", "so") or arcs.form(head + 1) == "enough":
            return False
        if marker >= 0:
            return arcs.words[marker] in ("to", "that", "for", "whether")
        for word in range(head + 1, verb):
            if arcs.heads[word] == verb and arcs.words[word] in (
                "when",
                "whenever",
                "where",
                "wherever",
                ",",
            ):
                return False
        return arcs.relations[verb] != "acl" or arcs.tags[verb] != "VBN"

    def _subject(self, name: str, head: int, clause: Node) -> str:
        if self.arcs.dependent(head, "aux:pass", clause.start, head) >= 0:
            return name + ":pass"
        copula = self.arcs.dependent(head, "cop", clause.start, head)
        if copula >= 0 and self.arcs.tags[head].startswith("VB"):
            return name + ":outer"
        return name

    def _raise_object(self, clause: Node, verb: int) -> None:
        """In "wanted him to row", "him" is the object of the higher verb."""
        subject = child_with(clause, "SUBJ") if clause.cat in CLAUSES else None
        if subject is not None and self.arcs.heads[self._top(subject)] != ROOT:
            self.arcs.attach(self._top(subject), verb, relations.object_before_clause(self.arcs, verb))

    def _fill_gap(self, node: Node, wh: Node, body: Node) -> int:
        """Attach a wh-phrase where its gap is, and return the head of the clause."""
        arcs, word, top = self.arcs, self._top(wh), self._top(body)
        gaps = find_gaps(body, wh, None, arcs.tokens) if _is_clause(body) else []
        if not gaps and arcs.words[word] == "that" and arcs.tags[word] == "IN":
            arcs.attach(word, top, "mark")
            return top
        gap = gaps[0] if gaps else Gap("VMOD", top)
        if node.fun not in ("NMOD", "SMOD", "CONJUNCT") and self._is_free_relative(node, wh):
            arcs.attach(top, word, "advcl:relcl" if wh.cat == "WHADV" else "acl:relcl")
            return word
        if gap.fun == "SUBJ" and node.cat == "SBARQ" and self._asks_identity(word, top, node):
            self._hand_over(top, word, node.start, arcs.dependent(top, "cop", word, top) + 1)
            arcs.attach(top, word, "nsubj")
            return word
        if self._is_predicate(gap, word, top) and node.fun != "NMOD":
            for other in range(node.start, node.end):
                if arcs.heads[other] == top and arcs.relations[other] != "conj":
                    arcs.heads[other] = word
            arcs.attach(top, word, "cop")
            return word
        head = gap.head
        if gap.fun == "PMOD" and head != top:
            arcs.attach(word, arcs.heads[head], "obl")
            arcs.attach(head, word, "case")
            return top
        while head != top and arcs.relations[head] in ("cop", "aux", "aux:pass", "mark"):
            head = arcs.heads[head]
        if gap.fun == "OBJ2" and (told := arcs.dependent(head, "obj", head, node.end)) >= 0:
            arcs.relations[told] = "iobj"
        name = "advmod" if wh.cat == "WHADV" else "obl" if gap.fun == "VMOD" else "obj"
        arcs.attach(word, head, self._subject("nsubj", head, node) if gap.fun == "SUBJ" else name)
        return top

    def _asks_identity(self, wh: int, top: int, question: Node) -> bool:
        """In "what is the time", the time is the subject."""
        arcs = self.arcs
        if arcs.words[wh] not in ("what", "who") or not arcs.tags[top].startswith("NN"):
            return False
        return (
            arcs.dependent(top, "cop", wh, top) >= 0 and arcs.dependent(top, "case", question.start, top) < 0
        )

    def _is_free_relative(self, node: Node, wh: Node) -> bool:
        if (
            node.cat == "SBARW"
            and wh.cat == "WHADV"
            and node.start > 0
            and node.fun in ("CCOMP", "VMOD", "PMOD")
        ):
            # "That is why we left", "near where we live".
            after = _is_be(self.arcs, node.start - 1) or (
                node.fun == "PMOD" and self.arcs.words[wh.start] == "where"
            )
            return after and wh.end - wh.start == 1
        if node.cat != "SBARW" or wh.end - wh.start > 1 or not self.arcs.words[wh.start].startswith("what"):
            return False
        asked = node.fun == "CCOMP" and node.start > 0 and self.arcs.has(node.start - 1, "takes:wh")
        return not asked and not is_verbal(node.children[-1])

    def _is_predicate(self, gap: Gap, word: int, top: int) -> bool:
        """In "where is it" and "what it is", the wh-word is the predicate of a copula that has no other."""
        bare = gap.head == top and self.arcs.lemma(top) == "be" and not self._is_existential(top)
        return bare and gap.fun != "SUBJ" and self.arcs.words[word] != "why"
