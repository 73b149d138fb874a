"""The Penn Treebank's labels, by what they are to the engine. Scores follow EVALB's Collins parameters."""

from __future__ import annotations

from rhframe.trees.scheme import AnnotationScheme

_PHRASES = (
    "S SBAR SBARQ SINV SQ ADJP ADVP CONJP FRAG INTJ LST NAC NML NP NX PP PRN PRT QP RRC UCP VP "
    "WHADJP WHADVP WHNP WHPP X"
)
_ABSENT_TAGS = "ADV NOM DTV LGS PUT TPC VOC BNF DIR EXT LOC MNR PRP TMP CLR CLF HLN TTL"

LABELS = AnnotationScheme(
    labels=frozenset(_PHRASES.split()),
    clauses=frozenset({"S", "SINV", "SQ"}),
    noun_phrases=frozenset({"NP"}),
    punctuation=frozenset({",", ":", ".", "``", "''"}),
    # Outer brackets, and nodes that only some treebanks have.
    unscored=frozenset({"", "ROOT", "TOP", "S1", "NML", "NX", "TITLE", "HEADING", "CAPTION", "CIT"}),
    scored_as={"PRT": "ADVP"},
    bracket_tags=("-LRB-", "-RRB-"),
    function_tags={"SBJ": "SUBJ", "PRD": "PRED"},
    absent_function_tags=frozenset(_ABSENT_TAGS.split()),
    phrase_types={
        **dict.fromkeys(("NP", "WHNP"), "noun"),
        "VP": "verb",
        **dict.fromkeys(("PP", "WHPP"), "preposition"),
        **dict.fromkeys(("ADJP", "ADVP", "WHADVP"), "modifier"),
    },
)
