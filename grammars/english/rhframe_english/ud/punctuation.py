"""Attaches punctuation, once the words are in place, to the highest phrase that it sets off."""

from __future__ import annotations

from typing import Final

from rhframe_english.ud.arcs import PUNCTUATION, ROOT, Arcs

_PAIRS: Final = {"-RRB-": "-LRB-", ")": "(", "''": "``"}
_CORE: Final = ("nsubj", "csubj", "aux", "cop", "mark", "cc", "case", "det", "expl")


def attach_punctuation(arcs: Arcs) -> None:
    """Move each mark that has no dependents of its own, but for hyphens inside words."""
    governors = set(arcs.heads)
    marks = [
        tag in PUNCTUATION and arcs.heads[word] != ROOT and word not in governors
        for word, tag in enumerate(arcs.tags)
    ]
    first, last = _extents(arcs, marks)
    paired = _attach_pairs(arcs, marks, first, last)
    words = [word for word, mark in enumerate(marks) if not mark]
    root = arcs.heads.index(ROOT)
    place = 0
    for word, mark in enumerate(marks):
        if not mark:
            place += 1
        elif word not in paired and arcs.tags[word] != "HYPH":
            inside = 0 < place < len(words)
            head = _between(arcs, words[place - 1], words[place], first, last) if inside else root
            arcs.attach(word, head, "punct")


def _extents(arcs: Arcs, marks: list[bool]) -> tuple[list[int], list[int]]:
    """The first and the last word under each word."""
    first, last = list(range(len(marks))), list(range(len(marks)))
    dependents = arcs.dependents()
    order = [arcs.heads.index(ROOT)]
    for word in order:
        order += [child for child in dependents[word] if not marks[child]]
    for word in reversed(order[1:]):
        head = arcs.heads[word]
        first[head], last[head] = min(first[head], first[word]), max(last[head], last[word])
    return first, last


def _attach_pairs(arcs: Arcs, marks: list[bool], first: list[int], last: list[int]) -> set[int]:
    """Brackets and quotes go to the head of what they enclose."""
    paired: set[int] = set()
    opened: dict[str, list[int]] = {opening: [] for opening in _PAIRS.values()}
    for word, tag in enumerate(arcs.tags):
        if marks[word] and tag in opened:
            opened[tag].append(word)
        elif marks[word] and tag in _PAIRS and opened[_PAIRS[tag]]:
            start = opened[_PAIRS[tag]].pop()
            tops = [w for w in range(start + 1, word) if not marks[w] and not start < arcs.heads[w] < word]
            if tops:
                arcs.attach(start, tops[0], "punct")
                arcs.attach(word, tops[-1], "punct")
                paired.update((start, word))
    return paired


def _between(arcs: Arcs, left: int, right: int, first: list[int], last: list[int]) -> int:
    """The head for a mark between two neighbouring words."""
    ending, starting = _edge(arcs, left, last), _edge(arcs, right, first)
    # A phrase that an earlier mark opened is closed by this one, unless a conjunct or clause starts here.
    follows = bool(starting) and ROOT != arcs.heads[starting[-1]] < right
    if follows and arcs.relations[starting[-1]] in ("conj", "parataxis", "appos", "list"):
        return starting[-1]
    for word in reversed(ending):
        opened = first[word] > 0 and arcs.heads[first[word] - 1] == word
        if opened and arcs.tags[first[word] - 1] in PUNCTUATION and arcs.relations[word] != "conj":
            return word
    if follows or not ending:
        return starting[-1] if starting else left
    if arcs.relations[ending[-1]].startswith(_CORE) and starting:
        return starting[-1]
    return ending[-1]


def _edge(arcs: Arcs, word: int, edges: list[int]) -> list[int]:
    """The words whose phrases have this word at that edge, from the lowest up."""
    chain = []
    above = word
    while above != ROOT and edges[above] == word:
        chain.append(above)
        above = arcs.heads[above]
    return chain
