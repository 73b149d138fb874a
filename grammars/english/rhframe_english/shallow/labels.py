"""The tags, chunk categories and inner phrases that the network tells apart."""

from typing import Final

from rhframe.shallow.pointers import BACKWARD, FORWARD
from rhframe.shallow.segmentation import PLACES
from rhframe_english.joins import JOINS

TAGS: Final = (
    *("NN", "NNS", "NNP", "NNPS", "PRP", "PRP$", "CD", "DT", "PDT", "EX", "POS", "$", "#"),
    *("JJ", "JJR", "JJS", "RB", "RBR", "RBS", "RP", "IN", "TO", "CC", "WDT", "WP", "WP$", "WRB"),
    *("VB", "VBD", "VBG", "VBN", "VBP", "VBZ", "MD", "UH", "FW", "LS", "SYM", "AFX", "HYPH"),
    *("-LRB-", "-RRB-", ",", ":", ".", "``", "''"),
)
TAG_NUMBERS: Final = {tag: number for number, tag in enumerate(TAGS)}
SKIPPED: Final = frozenset({",", ":", ".", "``", "''"})
NOUNS: Final = frozenset({"NN", "NNS", "NNP", "NNPS"})
ADVERBS: Final = frozenset({"RB", "RBR", "RBS"})
BRACKETS: Final = {"-LRB-": "OPEN", "-RRB-": "CLOSE"}
VERB_CHUNKS: Final = {"VBD": "FV", "VBZ": "FV", "VBP": "FV", "MD": "FV", "VB": "IV", "VBG": "GV", "VBN": "PV"}

CATEGORIES: Final = (
    *("NP", "WHNP", "AP", "ADV", "WHADV", "P", "SUB", "FV", "IV", "GV", "PV"),
    *("TO", "CONJ", "PRT", "INTJ", "LST", "NEG", "OPEN", "CLOSE", "X"),
)
INNER: Final = ("QP", "ADJP", "PRN", "NP", "ADVP", "UCP", "PP", "NAC", "VP")

_INNER_LABELS: Final = ("", *(f"{place}-{label}" for label in INNER for place in "BI"))

# The network's heads. A chunk label says whether a word is a Single-word chunk, or Begins, is Inside
# or Ends a longer one. "inner" marks the outermost phrases inside a chunk, and "nested" those in them.
# The other five say how a word joins the one before it.
HEADS: Final = {
    "tag": TAGS,
    "chunk": tuple(f"{place}-{category}" for category in CATEGORIES for place in PLACES),
    "inner": _INNER_LABELS,
    "nested": _INNER_LABELS,
    "parent": JOINS.parents,
    "left": JOINS.sides,
    "right": JOINS.sides,
    "start": BACKWARD,
    "end": FORWARD,
}

_VARIANTS: Final = {
    **dict.fromkeys(("(", "-LSB-", "-LCB-"), "-LRB-"),
    **dict.fromkeys((")", "-RSB-", "-RCB-"), "-RRB-"),
    **{"NFP": ":", "ADD": "NN", "BES": "VBZ", "HVS": "VBZ"},
}


def standard_tag(tag: str) -> str:
    """The tag of `TAGS` that a treebank's or a backend's tag stands for, or "" if there is none."""
    tag = _VARIANTS.get(tag, tag)
    return tag if tag in TAG_NUMBERS else ""
