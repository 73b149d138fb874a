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
    # An emoticon comes after the sentence's own last mark.
    end = len(words) - (arcs.tags[words[-1]] == "SYM" and arcs.relations[words[-1]] == "discourse")
    place = 0
    for word, mark in enumerate(marks):
        if not mark:
            place += 1
        elif word not in paired and arcs.tags[word] != "HYPH":
            inside = 0 < place < end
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
    if arcs.relations[left] == "discourse" and arcs.tags[left] in ("LS", "CD"):
        return left
    if arcs.heads[right] == left and arcs.relations[right] == "nmod:unmarked" and arcs.tags[right] == "CD":
        return left  # "May 4, 1990"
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
    if arcs.relations[ending[-1]].partition(":")[0] in _CORE and starting:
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


def make_projective(arcs: Arcs) -> None:
    """Move each mark whose arc crosses another to a head with which it does not. Marks have no dependents."""
    marks = [word for word, relation in enumerate(arcs.relations) if relation == "punct"]
    for mark in marks:
        if _crosses(arcs, mark, arcs.heads[mark]):
            arcs.heads[mark] = _highest_neighbour(arcs, mark)
    # A move can leave a mark inside another's arc. The token beside a mark is always safe, so this ends.
    moved = True
    while moved:
        moved = False
        for mark in marks:
            if _crosses(arcs, mark, arcs.heads[mark]):
                safe = _beside(arcs, mark)
                moved = moved or safe != arcs.heads[mark]
                arcs.heads[mark] = safe


def _crosses(arcs: Arcs, mark: int, head: int) -> bool:
    """Whether a token between the two is not below the head, or has an arc that passes over the mark."""
    heads = arcs.heads
    low, high = min(mark, head), max(mark, head)
    for word in range(low + 1, high):
        above = heads[word]
        if not low <= above <= high:
            if above == ROOT or (above > mark) == (mark > head):
                return True
            while above != ROOT and above != head:
                above = heads[above]
            if above == ROOT:
                return True
    if high - low > 1:
        for word in range(mark + 1, len(heads)) if mark > head else range(mark):
            if low < heads[word] < high:
                return True
    return False


def _highest_neighbour(arcs: Arcs, mark: int) -> int:
    """The highest word that a neighbouring word depends on, or is, and that the mark can depend on."""
    best = arcs.heads[mark]
    least = len(arcs.heads) + 1
    for step in (-1, 1):
        word = mark + step
        while 0 <= word < len(arcs.heads) and arcs.relations[word] == "punct":
            word += step
        while 0 <= word < len(arcs.heads):
            if arcs.relations[word] != "goeswith":
                if _crosses(arcs, mark, word):
                    break
                if arcs.depth(word) < least:
                    best, least = word, arcs.depth(word)
            word = arcs.heads[word]
    return best


def _beside(arcs: Arcs, mark: int) -> int:
    """The token before a mark, or the one after if only marks come before."""
    before = mark - 1
    while before >= 0 and arcs.relations[before] == "punct":
        before -= 1
    if before < 0:
        return mark + 1
    return arcs.heads[mark - 1] if arcs.relations[mark - 1] == "goeswith" else mark - 1
