"""The dependencies inside a chunk, which the phrase tree leaves flat.

Each function takes the heads of a chunk's parts, in order, joins them, and returns the head of all.
"""

from __future__ import annotations

from itertools import pairwise
from typing import Final

from rhframe_english.ud.arcs import PUNCTUATION, Arcs
from rhframe_english.ud.names import GIVEN_NAMES
from rhframe_english.ud.table import BY_TAG, IN_NOUN_PHRASE

_NAMES: Final = frozenset({"NNP", "NNPS"})
_NOUNS: Final = frozenset({"NN", "NNS", "NNP", "NNPS", "PRP", "EX", "FW", "ADD"})
_ADJECTIVES: Final = frozenset({"JJ", "JJR", "JJS", "VBN", "VBG", "VBD"})
_ADVERBS: Final = frozenset({"RB", "RBR", "RBS", "WRB"})
_DETERMINERS: Final = frozenset({"DT", "PDT", "WDT", "WP", "PRP$", "WP$"})
_CURRENCIES: Final = frozenset({"$", "#"})
_HALF_DAYS: Final = frozenset({"am", "pm", "a.m.", "p.m."})
_DAYS: Final = frozenset(
    {"today", "tonight", "tomorrow", "yesterday", "monday", "tuesday", "wednesday", "thursday", "friday"}
)
_SCALES: Final = frozenset({"hundred", "thousand", "million", "billion", "trillion", "m", "bn", "k"})
_ADJECTIVE_ENDINGS: Final = ("al", "ic", "ian", "can", "ed", "ese", "ish", "ern", "ive", "ous", "ary")
_NAME_ADJECTIVES: Final = frozenset(
    {"new", "old", "great", "grand", "high", "little", "big", "white", "red", "middle", "supreme", "prime"}
    | {"royal", "blue", "green", "holy", "first", "second", "daily", "good", "saudi", "iraqi", "arab"}
)
# A chunk is flat, and its tags may be wrong, so more kinds of word stand before a noun than in a treebank.
_BEFORE_NOUN: Final = {
    **BY_TAG,
    **IN_NOUN_PHRASE,
    **{"VBD": "amod", "WP": "det", "PRP": "nmod:poss", "IN": "advmod", "TO": "advmod", "LS": "discourse"},
    "UH": "discourse",
}
# The first word of each heads the rest.
_FIXED_PHRASES: Final = """
    as_well as_well_as due_to because_of according_to so_that such_as of_course more_than less_than
    fewer_than in_order instead_of rather_than prior_to kind_of sort_of as_of each_other one_another
    as_to whether_or_not up_to as_for as_many_as as_much_as in_case as_opposed_to let_alone in_that
    so_as as_if as_though in_between
"""
_FIXED: Final = frozenset([tuple(phrase.split("_")) for phrase in _FIXED_PHRASES.split()])


def join_chunk(arcs: Arcs, cat: str, parts: list[int], head: int) -> int:
    """Join the parts of a chunk, or of a phrase inside one, whose head in the phrase tree is `head`."""
    if len(parts) == 1:
        return parts[0]
    parts = _join_fixed(arcs, parts, whole_only=cat not in ("QP", "P", "SUB"))
    if cat in ("P", "SUB", "CONJ", "TO"):
        return _join_marker(arcs, parts)
    parts = _join_hyphens(arcs, parts)
    if cat == "QP":
        return _join_quantity(arcs, parts)
    if len(parts) > 1 and arcs.tags[parts[-1]] == "POS":
        owner = join_chunk(arcs, cat, parts[:-1], parts[-2])
        arcs.attach(parts[-1], owner, "case")
        return owner
    nominal = cat in ("NP", "WHNP", "NML", "NX", "NAC")
    if nominal:
        parts = _join_names(arcs, _join_adjectives(arcs, parts))
        parts = _join_modifiers(arcs, parts)
    groups, markers = _conjuncts(arcs, parts)
    heads = [_join_nominal(arcs, group) if nominal else _join_plain(arcs, group, head) for group in groups]
    return _coordinate(arcs, heads, markers)


def _join_fixed(arcs: Arcs, parts: list[int], whole_only: bool) -> list[int]:
    for size in (3, 2):
        for first in range(len(parts) - size + 1):
            run = parts[first : first + size]
            if (size == len(parts) or not whole_only) and tuple([arcs.words[w] for w in run]) in _FIXED:
                for word in run[1:]:
                    arcs.attach(word, run[0], "fixed")
                return parts[: first + 1] + parts[first + size :]
    return parts


def _join_marker(arcs: Arcs, parts: list[int]) -> int:
    """All hang on the last word for now. `phrases` moves them to the word that the marker introduces."""
    for word in parts[:-1]:
        arcs.attach(word, parts[-1], "advmod" if arcs.tags[word] in _ADVERBS else "case")
    return parts[-1]


def _join_hyphens(arcs: Arcs, parts: list[int]) -> list[int]:
    """Make one part of "well - known" or "sea - going"."""
    joined: list[int] = []
    for word in parts:
        if len(joined) > 1 and arcs.tags[joined[-1]] == "HYPH":
            hyphen, left = joined.pop(), joined.pop()
            if arcs.tags[word] in ("RP", "IN") or arcs.tags[left] == arcs.tags[word] == "CD":
                arcs.attach(word, left, "nmod" if arcs.tags[word] == "CD" else "compound")
                word = left
            else:
                arcs.attach(left, word, _before(arcs, left, word))
            arcs.attach(hyphen, left, "punct")
        joined.append(word)
    return joined


def _join_quantity(arcs: Arcs, parts: list[int]) -> int:
    """Join "about $ 5 million" or "two or three"."""
    numbers = [word for word in parts if arcs.tags[word] == "CD"]
    for left, right in pairwise(list(numbers)):
        if right == left + 1 and arcs.words[right] in _SCALES:
            arcs.attach(left, right, "compound")
            numbers.remove(left)
            parts = [word for word in parts if word != left]
    signs = [word for word in parts if arcs.tags[word] in _CURRENCIES]
    head = (signs or numbers or parts[-1:])[0]
    for index, word in enumerate(parts):
        if word == head:
            continue
        if word > head and index + 1 < len(parts) and arcs.tags[word] in ("CC", "TO", "IN", "SYM"):
            arcs.attach(word, parts[index + 1], "cc" if arcs.tags[word] == "CC" else "case")
        elif word > head and arcs.tags[parts[index - 1]] in ("CC", "TO", "IN", "SYM"):
            arcs.attach(word, head, "conj" if arcs.tags[parts[index - 1]] == "CC" else "nmod")
        else:
            arcs.attach(word, head, "nummod" if word in numbers else "advmod")
    return head


def _join_adjectives(arcs: Arcs, parts: list[int]) -> list[int]:
    """Make one part of "very old" and of "red and green" before a noun."""
    joined: list[int] = []
    for word in parts:
        tag = arcs.tags[word]
        if tag in _ADJECTIVES or (tag == "CD" and word != parts[-1]):
            while joined and arcs.tags[joined[-1]] in _ADVERBS and arcs.words[joined[-1]] != "not":
                arcs.attach(joined.pop(), word, "advmod")
            if len(joined) > 1 and arcs.tags[joined[-1]] == "CC" and _alike(arcs, joined[-2], word):
                arcs.attach(joined.pop(), word, "cc")
                arcs.attach(word, joined[-1], "conj")
                continue
        joined.append(word)
    return joined


def _join_modifiers(arcs: Arcs, parts: list[int]) -> list[int]:
    """Make one part of "oil and gas" in "the oil and gas fields"."""
    for index in range(1, len(parts) - 2):
        left, marker, right, following = parts[index - 1 : index + 3]
        if arcs.tags[marker] != "CC" and arcs.words[marker] != "/":
            continue
        alike = arcs.tags[left] == arcs.tags[right] and arcs.tags[left] in ("NN", "NNP")
        # "Joe Smith and Ann Lee" are two names, and a comma shows a longer series.
        single = index == 1 or arcs.tags[parts[index - 2]] not in ("NNP", ",")
        if alike and single and arcs.tags[following] in _NOUNS:
            arcs.attach(marker, right, "cc")
            arcs.attach(right, left, "conj")
            return parts[:index] + parts[index + 2 :]
    return parts


def _alike(arcs: Arcs, left: int, right: int) -> bool:
    return arcs.tags[left] == "CD" if arcs.tags[right] == "CD" else arcs.tags[left] in _ADJECTIVES


def _join_names(arcs: Arcs, parts: list[int]) -> list[int]:
    """Make one part of a person's name, headed by its first word after any title."""
    joined: list[int] = []
    index = 0
    while index < len(parts):
        end = index
        while end < len(parts) and arcs.tags[parts[end]] in _NAMES:
            end += 1
            if _is_possessor(arcs, parts[end - 1]):
                break
        run = parts[index : max(end, index + 1)]
        index += len(run)
        titles = 0
        for place, word in enumerate(run[:-1]):
            if arcs.has(word, "title") or (_is_role(arcs, word) and _is_person(arcs, run[place + 1 :])):
                titles = place + 1
        name = run[titles:]
        if not titles and not _is_person(arcs, name):
            joined += run
            continue
        for word in run[:titles]:
            last = word == run[titles - 1]
            arcs.attach(word, name[0] if last else run[titles - 1], "nmod:desc" if last else "compound")
        for word in name[1:]:
            arcs.attach(word, name[0], "flat")
        joined.append(name[0])
    return joined


def _is_given_name(arcs: Arcs, word: int) -> bool:
    return arcs.words[word] in GIVEN_NAMES or arcs.has(word, "given-name")


def _is_role(arcs: Arcs, word: int) -> bool:
    if _is_given_name(arcs, word) or _is_possessor(arcs, word):
        return False
    return arcs.has(word, "class:noun.person")


def _is_person(arcs: Arcs, name: list[int]) -> bool:
    if not 1 < len(name) <= 3 or arcs.tags[name[-1]] == "NNPS" or arcs.has(name[-1], "company-suffix"):
        return False
    if arcs.has(name[-1], "organisation") and not arcs.has(name[-1], "person"):
        return False
    if arcs.tag(name[0] - 1) == "POS":
        return _is_given_name(arcs, name[0])
    if _is_given_name(arcs, name[0]):
        return True
    if _looks_adjectival(arcs.words[name[0]]):
        return False
    if arcs.has(name[-1], "guessed"):
        return True
    if _is_role(arcs, name[0]) or arcs.tag(name[0] - 1) == "DT":
        return False
    # A name that is a whole sentence is most often a signature.
    alone = len(name) + 1 >= len(arcs.tags) and not arcs.has(name[-1], "place")
    return arcs.has(name[-1], "person") or alone


def _conjuncts(arcs: Arcs, parts: list[int]) -> tuple[list[list[int]], list[list[int]]]:
    """The groups between the conjunctions and commas of a flat coordination, and the markers before each."""
    last = max([word for word in parts[1:-1] if arcs.tags[word] == "CC" or arcs.words[word] == "/"] or [-1])
    groups: list[list[int]] = [[]]
    markers: list[list[int]] = [[]]
    for word in parts:
        if word <= last and (arcs.tags[word] == "CC" or arcs.words[word] in (",", "/")):
            if groups[-1]:
                groups.append([])
                markers.append([])
            markers[-1].append(word)
        else:
            groups[-1].append(word)
    return groups, markers


def _coordinate(arcs: Arcs, heads: list[int], markers: list[list[int]]) -> int:
    for head, before in zip(heads, markers, strict=True):
        for word in before:
            arcs.attach(word, head, "cc:preconj" if head == heads[0] else "cc")
        if head != heads[0]:
            arcs.attach(head, heads[0], "conj")
    return heads[0]


def _join_plain(arcs: Arcs, parts: list[int], head: int) -> int:
    if head not in parts or arcs.tags[head] in PUNCTUATION:
        head = ([word for word in parts if arcs.tags[word] not in PUNCTUATION] or parts)[-1]
    for word in parts:
        if word != head:
            nominal = arcs.tags[word] in _NOUNS or arcs.tags[word] == "CD"
            if arcs.tags[word] == "CD" and arcs.tag(word + 1) in _NOUNS and word + 1 in parts:
                arcs.attach(word, word + 1, "nummod")
            elif arcs.tags[word] == "DT" and arcs.tag(word + 1) in ("NN", "JJ") and word + 1 in parts:
                arcs.attach(word, word + 1, "det")
            elif arcs.tags[word] == "JJ" and arcs.tags[head] in _NOUNS:
                arcs.attach(word, head, "amod")
            elif arcs.tags[word] == "UH":
                arcs.attach(word, head, "discourse")
            else:
                measures = nominal or arcs.words[word] in ("little", "bit")
                arcs.attach(word, head, "obl:unmarked" if measures else "advmod")
    return head


def _join_nominal(arcs: Arcs, parts: list[int]) -> int:
    head = _noun(arcs, parts)
    for index, word in enumerate(parts):
        if word > head:
            arcs.attach(word, head, _after(arcs, word, head))
        elif word < head:
            following = parts[index + 1]
            # In "sea bird colony" each noun modifies the next, and in "two mile walk" the number does.
            near = arcs.tags[following] in _NOUNS and following < head
            if near and _chains(arcs, word, following, head):
                arcs.attach(word, following, _before(arcs, word, following))
            else:
                arcs.attach(word, head, _before(arcs, word, head))
    return head


def _chains(arcs: Arcs, word: int, following: int, head: int) -> bool:
    tag, next_tag = arcs.tags[word], arcs.tags[following]
    if _is_possessor(arcs, word):
        return False
    if _is_possessor(arcs, following) or next_tag in ("NNS", "NNPS"):
        return tag in ("NN", "NNP", "JJ")
    if tag == "NNP":
        # "New York" is one name, before whatever noun.
        inner = next_tag == "NNP" and (arcs.tags[head] not in _NAMES or arcs.words[word] in _NAME_ADJECTIVES)
        return inner or (next_tag == "NN" and arcs.tags[head] in _NAMES)
    return tag in ("NN", "CD") and next_tag not in _NAMES


def _noun(arcs: Arcs, parts: list[int]) -> int:
    if len(parts) > 1 and arcs.words[parts[-1]] in _HALF_DAYS and arcs.tags[parts[-2]] == "CD":
        return parts[-2]
    if len(parts) == 2 and arcs.words[parts[1]] in _DAYS and arcs.tags[parts[0]] in ("NN", "NNS"):
        return parts[0]
    if len(parts) > 1 and arcs.tags[parts[0]] == "PRP" and arcs.words[parts[0]] in ("you", "we", "us"):
        return parts[0]
    for tags in (_NOUNS, _CURRENCIES):
        for word in reversed(parts):
            if arcs.tags[word] in tags and not _is_possessor(arcs, word):
                return word
    return ([word for word in parts if arcs.tags[word] not in PUNCTUATION] or parts)[-1]


def _is_possessor(arcs: Arcs, word: int) -> bool:
    for later in range(word + 1, min(word + 6, len(arcs.tags))):
        if arcs.tags[later] == "POS" and arcs.heads[later] == word:
            return True
    return False


def _before(arcs: Arcs, word: int, head: int) -> str:
    if _is_possessor(arcs, word):
        return "nmod:poss"
    if arcs.tags[word] == "CD" and arcs.tags[head] == "CD":
        return "compound"
    if arcs.tags[word] == "NNP" and _looks_adjectival(arcs.words[word]):
        return "amod"
    return _BEFORE_NOUN.get(arcs.tags[word], "compound")


def _looks_adjectival(word: str) -> bool:
    """Penn tags every word of a name as a noun, even "New" and "National"."""
    return word in _NAME_ADJECTIVES or (len(word) > 5 and word.endswith(_ADJECTIVE_ENDINGS))


def _after(arcs: Arcs, word: int, head: int) -> str:
    tag = arcs.tags[word]
    if arcs.words[word] in _HALF_DAYS or arcs.words[word] in _DAYS:
        return "nmod:unmarked"
    if arcs.tags[head] == "PRP" and tag in _NOUNS:
        return "nmod:unmarked"
    if tag == "CD":
        if arcs.has(head, "month"):
            return "nummod" if len(arcs.words[word]) <= 2 else "nmod:unmarked"
        return "nummod" if arcs.tags[head] in _CURRENCIES else "flat"
    return "det" if tag in _DETERMINERS else _BEFORE_NOUN.get(tag, "compound")
