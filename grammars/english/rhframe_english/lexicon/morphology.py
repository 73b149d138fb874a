"""Regular English inflection, undone. The irregular forms are in the word table."""

from __future__ import annotations

from typing import Final

_VOWELS: Final = "aeiou"
# Stems that have lost an "e": "mutat-ed", "oxidiz-ing".
_DROPPED_E: Final = (
    "at",
    "iz",
    "is",
    "ys",
    "yz",
    "ur",
    "ut",
    "ir",
    "os",
    "c",
    "v",
    "u",
    "bl",
    "pl",
    "rg",
    "ag",
)

# The inflection that each tag stands for.
ENDINGS: Final = {
    "NNS": "s",
    "NNPS": "s",
    "VBZ": "s",
    "VBD": "ed",
    "VBN": "ed",
    "VBG": "ing",
    "JJR": "er",
    "JJS": "est",
    "RBR": "er",
    "RBS": "est",
}


def stems(word: str, ending: str) -> list[str]:
    """The lemmas from which an ending could have made the word, likeliest first."""
    if not word.endswith(ending) or len(word) < len(ending) + 2:
        return []
    stem = word[: len(word) - len(ending)]
    if ending == "s":
        if stem.endswith("s"):
            return []
        if stem.endswith("ie"):
            return [stem[:-2] + "y", stem] if len(stem) > 3 else [stem]
        return [stem, stem[:-1]] if stem.endswith(("se", "xe", "ze", "he", "oe")) else [stem]
    if stem.endswith("i") and ending != "ing":
        return [stem[:-1] + "y", stem + "e", stem]
    if stem[-1] == stem[-2]:
        return [stem, stem + "e", stem[:-1]]
    # A consonant after one vowel would have been doubled, had there been no "e": "hoping", "hopping".
    if stem[-2] in _VOWELS and stem[-1] not in "wxy":
        return [stem + "e", stem]
    return [stem, stem + "e"]


def guess_lemma(word: str, ending: str) -> str:
    """The lemma of an inflected word that no dictionary has."""
    found = stems(word, ending)
    if not found:
        return word
    if ending == "s":
        return found[-1] if word.endswith(("sses", "xes", "ches", "shes")) else found[0]
    stem = word[: len(word) - len(ending)]
    if stem[-1] == stem[-2]:
        return stem if stem[-1] in "lsfze" else stem[:-1]
    if stem.endswith("i"):
        return found[0]
    return stem + "e" if stem.endswith(_DROPPED_E) else stem
