"""Each verb's arguments: its own from the dependencies, and the others from the long-distance links."""

from __future__ import annotations

from rhframe.trees.phrases import Phrase
from rhframe.trees.predicates import Predicate
from rhframe.trees.results import Link, Sentence
from rhframe_english.postparse.links import PASSIVE
from rhframe_english.ud.arcs import ROOT
from rhframe_english.ud.conllu import dependencies
from rhframe_english.ud.relations import PREPOSITIONAL

# A verb form with one of these relations states nothing by itself: "has sunk", "a sunken ship".
_NO_PREDICATE = frozenset({"aux", "amod", "compound", "case", "mark", "fixed", "flat", "goeswith"})
_NEGATIONS = frozenset({"not", "n't", "nt", "never", "neither", "nor"})
_MODALS = {
    "ca": "can",
    "wo": "will",
    "'ll": "will",
    "ll": "will",
    "sha": "shall",
    "'d": "would",
    "d": "would",
}


def predicates(sentence: Sentence) -> list[Predicate]:
    """In the order of their verbs."""
    if not sentence.tokens:
        return []
    finder = _Finder(sentence)
    return [finder.predicate(verb) for verb in range(len(sentence.tokens)) if finder.is_predicate(verb)]


class _Finder:
    def __init__(self, sentence: Sentence) -> None:
        self.arcs = dependencies(sentence.tree, sentence.tokens)
        self.dependents = self.arcs.dependents()
        self.leaves: dict[int, Phrase] = {}
        # The outermost phrase over each span.
        self.spans: dict[tuple[int, int], Phrase] = {}
        for phrase in list(sentence.walk())[1:]:
            self.spans.setdefault((phrase.start, phrase.end), phrase)
            if phrase.is_word:
                self.leaves[phrase.start] = phrase
        self.links: dict[int, list[Link]] = {}
        for link in sentence.links:
            if (link.start, link.end) in self.spans:
                self.links.setdefault(link.head, []).append(link)

    def is_predicate(self, word: int) -> bool:
        arcs = self.arcs
        verbal = arcs.tags[word].startswith("VB") or arcs.tags[word] == "MD"
        return verbal and arcs.relations[word].partition(":")[0] not in _NO_PREDICATE

    def predicate(self, verb: int) -> Predicate:
        arcs, found = self.arcs, Predicate(self.leaves[verb])
        copula = arcs.relations[verb] == "cop"
        head = arcs.heads[verb] if copula else verb
        if copula:
            found.complements.append(self._phrase(head, verb))
        # What depends on a copula's predicate may be part of that phrase, or belong to the clause.
        own = [word for word in self.dependents[head] if not _within(word, found.complements)]
        if not copula and (outer := self._with(own, "cop")):
            own = [word for word in own if word > outer[-1]]
        subject = self._subject(found, head, own)
        found.objects = [
            self._argument(found, word) for name in ("iobj", "obj") for word in self._with(own, name)
        ]
        found.complements += [self._phrase(word, verb) for word in self._with(own, "xcomp", "ccomp")]
        self._add_linked(found)
        self._add_prepositional(found, own)
        self._add_auxiliaries(found, head, own)
        found.particle = next((self.leaves[word] for word in self._with(own, "compound:prt")), None)
        if found.voice == "active":
            found.subject = subject
        else:
            self._turn_round(found, subject)
        return found

    def _with(self, words: list[int], *relations: str) -> list[int]:
        return [word for word in words if self.arcs.relations[word].startswith(relations)]

    def _phrase(self, word: int, verb: int) -> Phrase:
        """The widest phrase that the word heads and that leaves out the verb."""
        phrase = self.leaves[word]
        while (parent := phrase.parent) and parent.parent and not parent.start <= verb < parent.end:
            added = (*range(parent.start, phrase.start), *range(phrase.end, parent.end))
            outside = [w for w in added if not parent.start <= self.arcs.heads[w] < parent.end]
            if parent.start <= self.arcs.heads[word] < parent.end or any(
                self.arcs.relations[w] != "punct" and self.arcs.heads[w] != word for w in outside
            ):
                break
            phrase = parent
        return phrase

    def _argument(self, found: Predicate, word: int) -> Phrase:
        """A relative pronoun stands for its noun."""
        phrase = self._phrase(word, found.verb.start)
        for link in self.links.get(word, ()):
            if link.fun == "REF" and phrase.end - phrase.start == 1:
                return self._implied(found, self.spans[link.start, link.end])
        return phrase

    def _implied(self, found: Predicate, phrase: Phrase) -> Phrase:
        if phrase not in found.implied:
            found.implied.append(phrase)
        return phrase

    def _subject(self, found: Predicate, head: int, own: list[int]) -> Phrase | None:
        arcs, verb = self.arcs, found.verb.start
        if subjects := self._with(own, "nsubj", "csubj"):
            return self._argument(found, subjects[0])
        for link in self.links.get(verb, ()):
            if link.fun == "SUBJ":
                return self._implied(found, self._resolved(link))
        above = arcs.heads[head]
        if arcs.relations[head] == "xcomp":
            # The tree shows the subject of "want [him to row]", so no link gives it.
            controllers = [word for word in self._with(self.dependents[above], "obj", "iobj") if word < head]
        elif arcs.relations[head] == "conj":
            controllers = self._with(self.dependents[above], "nsubj")
        else:
            return None
        return self._implied(found, self._argument(found, controllers[0])) if controllers else None

    def _resolved(self, link: Link) -> Phrase:
        for other in self.links.get(link.word, ()):
            if other.fun == "REF" and link.end - link.start == 1:
                link = other
        return self.spans[link.start, link.end]

    def _add_linked(self, found: Predicate) -> None:
        """The gaps of relative clauses, and the objects that conjuncts share."""
        for link in self.links.get(found.verb.start, ()):
            if link.kind != PASSIVE and link.fun in ("OBJ", "OBJ2", "PRED"):
                phrases = found.complements if link.fun == "PRED" else found.objects
                if not _within(link.word, phrases):
                    phrases.append(self._implied(found, self._resolved(link)))

    def _add_prepositional(self, found: Predicate, own: list[int]) -> None:
        for word in self._with(own, "obl", "advcl", "nmod"):
            stranded = [marker for marker in self._with(self.dependents[word], "case") if marker > word]
            phrase = self._phrase(stranded[0] if stranded else word, found.verb.start)
            if phrase.cat in PREPOSITIONAL:
                found.prepositional_phrases.append(phrase)

    def _add_auxiliaries(self, found: Predicate, head: int, own: list[int]) -> None:
        """Negation, modal and voice. In "may not sell or lend it", both verbs have those of the first."""
        arcs, verb = self.arcs, found.verb.start
        found.negated = any(map(self._negates, own))
        while arcs.relations[head] == "conj" and arcs.tags[verb] in ("VB", "VBN", "VBG"):
            if self._with(own, "aux", "nsubj", "mark"):
                break
            contrasts = any(arcs.words[word] == "but" for word in self._with(own, "cc"))
            head = arcs.heads[head]
            own = [word for word in self.dependents[head] if word < head]
            found.negated = found.negated or (not contrasts and any(map(self._negates, own)))
        helpers = self._with(own, "aux")
        for word in (*helpers, verb):
            if arcs.tags[word] == "MD":
                found.modal = _MODALS.get(arcs.words[word], arcs.words[word])
        if arcs.tags[verb] == "VBN" and arcs.relations[verb] != "cop":
            bare = not helpers and not self._with(own, "nsubj") and not self._is_perfect(head)
            linked = any(link.kind == PASSIVE for link in self.links.get(verb, ()))
            if bare or linked or self._with(helpers, "aux:pass"):
                found.voice = "passive"
        elif self._with(helpers, "aux:pass") and head == verb:
            found.voice = "passive"

    def _is_perfect(self, verb: int) -> bool:
        """A participle with an object and no auxiliary is a past tense that was taken for one."""
        return bool(self._with(self.dependents[verb], "obj")) and self.arcs.heads[verb] == ROOT

    def _negates(self, word: int) -> bool:
        arcs = self.arcs
        if not arcs.relations[word].startswith(("advmod", "cc")):
            return False
        if arcs.words[word] == "longer":
            return arcs.form(word - 1) == "no"
        return arcs.words[word] in _NEGATIONS and arcs.form(word + 1) != "only"

    def _turn_round(self, found: Predicate, subject: Phrase | None) -> None:
        if subject is not None and subject not in found.objects:
            found.objects.insert(0, subject)
        for phrase in found.prepositional_phrases:
            agent = phrase.child("PMOD")
            if self.arcs.words[phrase.start] == "by" and agent is not None and _can_be_agent(agent):
                found.subject = agent
                found.prepositional_phrases.remove(phrase)
                return


def _within(word: int, phrases: list[Phrase]) -> bool:
    return any(phrase.start <= word < phrase.end for phrase in phrases)


def _can_be_agent(phrase: Phrase) -> bool:
    """ "By Friday", "by 5%" and "by rowing" say when, how much and how."""
    if phrase.cat not in ("GNP", "GNPC", "WHNP") or phrase.head.tag in ("CD", "$"):
        return False
    return phrase.features.isdisjoint(("time", "temporal", "percent", "month", "weekday"))
