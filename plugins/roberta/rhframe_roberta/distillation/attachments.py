"""Short sentences in which only the words' meanings say where a prepositional phrase attaches."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from random import Random

from rhframe_english.lexicon import load as load_lexicon

from rhframe.shallow.costs import Labelled
from rhframe_roberta.distillation.templates import AUXILIARIES, tagged, tagged_line

_NOUN_PHRASE = r"((?:(?:the|an?)/DT |[a-z]+/PRP\$ )?(?:[a-z]+/JJ )?([a-z]+)/(NNS?) )(?!\S+/(?:NN|POS))"
_VERB_AND_OBJECT = re.compile(rf"(?<= )([a-z]+)/(VB[DP]?) {_NOUN_PHRASE}")
_PREPOSITIONAL = re.compile(rf"(?<= )(about|at|by|for|from|in|on|to|with|without)/(?:IN|TO) {_NOUN_PHRASE}")
_SUBJECTS = {
    "VBD": ["I", "We", "He", "She", "They"],
    "VBP": ["I", "We", "They"],
    "VB": ["I want to", "We will", "She could", "They did n't", "Please"],
}


def _words(phrase: str) -> list[str]:
    return [item.rpartition("/")[0] for item in phrase.split()]


def attachments(labelled: Iterable[Labelled], count: int) -> Iterator[list[str]]:
    """A verb with one of its objects in the text, a preposition, and a noun phrase from elsewhere.

    Text has few such sentences for most kinds of noun, so all the lexicon's classes get the same share.
    """
    lexicon, random = load_lexicon([]), Random(0)
    acts: dict[str, list[tuple[str, str, str]]] = defaultdict(list)
    phrases: dict[str, list[str]] = defaultdict(list)
    governed: dict[str, list[str]] = defaultdict(list)
    for sentence in labelled:
        line = tagged_line(tagged(sentence))
        for verb, form, phrase, noun, tag in _VERB_AND_OBJECT.findall(line):
            features = lexicon.entry(noun, tag).features
            for kind in sorted(name for name in features if name.startswith("class:")):
                phrases[kind].append(phrase)
                if not AUXILIARIES.match(f"{verb}/"):
                    acts[kind].append((verb, form, phrase))
        for preposition, phrase, *_ in _PREPOSITIONAL.findall(line):
            governed[preposition].append(phrase)
    if not acts or not governed:
        return
    # The square root evens out the counts.
    weights = [len(each) ** 0.5 for each in governed.values()]
    for preposition in random.choices(list(governed), weights, k=count):
        kind = random.choice(list(acts))
        verb, form, phrase = random.choice(acts[kind])
        source = random.choice([governed[preposition], phrases[kind], phrases[random.choice(list(acts))]])
        subject = random.choice(_SUBJECTS[form]).split()
        yield [*subject, verb, *_words(phrase), preposition, *_words(random.choice(source)), "."]
