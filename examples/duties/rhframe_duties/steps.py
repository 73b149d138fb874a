"""The post-parse step."""

from collections.abc import Iterator

from rhframe import Link, Phrase, Sentence


def add_duties(sentence: Sentence) -> None:
    """Link a party to each verb of a predicate that the rule `duty` has judged."""
    for clause in sentence.clauses():
        party = clause.child("SUBJ")
        for predicate in clause.children:
            if party and predicate.rule == "duty":
                for verb in _actions(predicate):
                    link = Link("duty", "SUBJ", verb.head_index, party.head_index, party.start, party.end)
                    sentence.links.append(link)


def _actions(phrase: Phrase) -> Iterator[Phrase]:
    """The verb phrases below the auxiliaries, one for each conjunct."""
    below = [child for child in phrase.children if child.fun in ("VCOMP", "CONJUNCT")]
    if not below:
        yield phrase
    for child in below:
        yield from _actions(child)
