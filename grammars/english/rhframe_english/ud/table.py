"""The relations of Universal Dependencies, and those that a tag alone decides."""

from __future__ import annotations

from typing import Final

# Those of Universal Dependencies that English has, but for the very rarest.
RELATIONS: Final = (
    *("root", "dep", "punct", "nsubj", "nsubj:pass", "csubj", "expl", "obj", "iobj", "ccomp", "xcomp"),
    *("obl", "obl:unmarked", "obl:agent", "advcl", "advmod", "aux", "aux:pass", "cop", "mark", "case"),
    *("nmod", "nmod:poss", "nmod:unmarked", "nmod:desc", "appos", "acl", "acl:relcl", "amod", "nummod"),
    *("det", "det:predet", "compound", "compound:prt", "flat", "fixed", "goeswith", "conj", "cc"),
    *("cc:preconj", "parataxis", "list", "discourse", "vocative", "reparandum"),
)
# Wherever the word stands.
BY_TAG: Final = {
    **{"CC": "cc", "POS": "case", "UH": "discourse", "PDT": "det:predet", "PRP$": "nmod:poss"},
    **dict.fromkeys(("RB", "RBR", "RBS", "WRB"), "advmod"),
}
IN_NOUN_PHRASE: Final = {
    **{"DT": "det", "WDT": "det", "WP$": "nmod:poss", "CD": "nummod"},
    **dict.fromkeys(("JJ", "JJR", "JJS", "VBN", "VBG"), "amod"),
}
