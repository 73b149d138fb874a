"""What each operator means: given a spot and all spots of its tree, the spots that it leads to."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from rhframe.search.view import Spot

Relation = Callable[[Spot, list[Spot]], Iterable[Spot]]
_Choice = Callable[[Spot], list[Spot]]


def _children(spot: Spot) -> list[Spot]:
    return spot.children


def _nth(number: int, spot: Spot) -> list[Spot]:
    index = number - 1 if number > 0 else len(spot.children) + number
    return spot.children[index : index + 1] if index >= 0 else []


def _only(spot: Spot) -> list[Spot]:
    return spot.children if len(spot.children) == 1 else []


def _head(spot: Spot) -> list[Spot]:
    return [child for child in spot.children if child.head][:1]


def _down(choose: _Choice, far: bool, spot: Spot, _: list[Spot]) -> Iterator[Spot]:
    pending = list(choose(spot))
    while pending:
        below = pending.pop()
        yield below
        if far:
            pending += choose(below)


def _up(choose: _Choice, far: bool, spot: Spot, _: list[Spot]) -> Iterator[Spot]:
    while spot.parent is not None and spot in choose(spot.parent):
        spot = spot.parent
        yield spot
        if not far:
            return


def _leaves(number: int, spot: Spot, spots: list[Spot]) -> list[Spot]:
    """The words below a spot: all of them, or with a number that one, counted from the end if negative."""
    words = [other for other in spots if other.is_word and spot.start <= other.start < spot.end]
    if spot.is_word or abs(number) > len(words):
        return []
    return [words[number - (number > 0)]] if number else words


def anywhere(_: Spot, spots: list[Spot]) -> list[Spot]:
    """The relation between the segments of a pattern."""
    return spots


def _sisters(before: bool, after: bool, count: int | None, spot: Spot, _: list[Spot]) -> list[Spot]:
    if spot.parent is None:
        return []
    family = spot.parent.children
    at = family.index(spot)
    return (family[:at][::-1] * before + family[at + 1 :] * after)[:count]


# Which children a dominance operator passes through, by what follows its arrows.
_CHOICES: dict[str, _Choice] = {
    "": _children,
    ",": partial(_nth, 1),
    "-": partial(_nth, -1),
    "`": partial(_nth, -1),
    ":": _only,
    "#": _head,
}
_RELATIONS: dict[str, Relation] = {
    **{
        arrow * size + mark: partial(way, choose, size == 2)
        for arrow, way in (("<", _down), (">", _up))
        for size in (1, 2)
        for mark, choose in _CHOICES.items()
    },
    "<<<": partial(_leaves, 0),
    "<=": lambda spot, _: (spot, *spot.children),
    **dict.fromkeys(("$", "%"), partial(_sisters, True, True, None)),
    **dict.fromkeys(("$+", "$."), partial(_sisters, False, True, 1)),
    **dict.fromkeys(("$-", "$,"), partial(_sisters, True, False, 1)),
    **dict.fromkeys(("$++", "$.."), partial(_sisters, False, True, None)),
    **dict.fromkeys(("$--", "$,,"), partial(_sisters, True, False, None)),
    ".": lambda spot, spots: (other for other in spots if other.start == spot.end),
    "..": lambda spot, spots: (other for other in spots if other.start >= spot.end),
    ",": lambda spot, spots: (other for other in spots if other.end == spot.start),
    ",,": lambda spot, spots: (other for other in spots if other.end <= spot.start),
    "==": lambda spot, _: (spot,),
}
OPERATOR = re.compile(
    "|".join(
        [
            r"(?:<<<|[<>])-?[1-9]\d{0,3}",
            r"<\.\.\.",
            *map(re.escape, sorted(_RELATIONS, key=len, reverse=True)),
        ]
    )
)


def relation(operator: str) -> Relation:
    """The meaning of an operator that `OPERATOR` matches, but for `<...`, which stands for several."""
    if operator in _RELATIONS:
        return _RELATIONS[operator]
    if operator.startswith("<<<"):
        return partial(_leaves, int(operator[3:]))
    return partial(_down if operator[0] == "<" else _up, partial(_nth, int(operator[1:])), False)
