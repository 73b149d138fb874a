"""What the shape of an unknown word says about it."""

from __future__ import annotations

from typing import Final

_PREFIXES: Final = (
    "under",
    "over",
    "down",
    "anti",
    "non",
    "out",
    "pre",
    "mis",
    "sub",
    "re",
    "un",
    "de",
    "co",
    "up",
)
_SUFFIX_TAGS: Final[tuple[tuple[tuple[str, ...], tuple[str, ...]], ...]] = (
    (("ly",), ("RB",)),
    (("ing",), ("JJ", "NN", "VBG")),
    (("ed",), ("JJ", "VBD", "VBN")),
    (("ous", "less", "ful", "able", "ible", "ic", "al", "ive", "ish", "like", "ar", "ary"), ("JJ",)),
    (("ize", "ise", "ify", "ate"), ("NN", "VB", "VBP")),
    (("izes", "ises", "ifies", "ates"), ("NNS", "VBZ")),
    (("ss", "is", "us"), ("NN",)),
    (("s",), ("NNS",)),
)
_NOMINALISATION: Final = frozenset({"guessed", "nominalisation", "event", "prep:of"})
_PERSON: Final = frozenset({"guessed", "person"})
_TRANSITIVE: Final = frozenset({"guessed", "takes:obj"})
GUESSED: Final = frozenset({"guessed"})


def tail_start(word: str) -> int:
    """Where the part begins that may be a known word, as in "re|tweet" or "X-|linked"; 0 if nowhere."""
    hyphen = word.rfind("-")
    if 0 < hyphen < len(word) - 2:
        return hyphen + 1
    if word.startswith(_PREFIXES):
        for prefix in _PREFIXES:
            if word.startswith(prefix) and len(word) >= len(prefix) + 4:
                return len(prefix)
    return 0


def guess_tags(word: str) -> tuple[str, ...]:
    """The tags that a word's shape suggests."""
    if word[:1].isdigit() and word[-1:].isdigit():
        return ("CD",)
    if word[:1].isupper():
        return ("NNP", "NNPS") if word.endswith("s") else ("NNP",)
    for suffixes, tags in _SUFFIX_TAGS:
        if word.endswith(suffixes):
            return tags
    return ("JJ", "NN")


def guess_features(lemma: str, tag: str) -> frozenset[str]:
    """The subcategorisation and classes of an unknown lemma."""
    if tag.startswith("V"):
        return _TRANSITIVE
    if tag in ("NN", "NNS"):
        if lemma.endswith(("tion", "sion", "ment", "ing", "lysis", "genesis")):
            return _NOMINALISATION
        if lemma.endswith(("ist", "ian", "man", "person")):
            return _PERSON
    return GUESSED
