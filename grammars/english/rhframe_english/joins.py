"""The labels in which the chunker says how two neighbouring words join.

A trained chunker records these lists, so a change here calls for training it again.
"""

from rhframe.shallow.lattice import JoinLabels

JOINS = JoinLabels(
    parents=(
        *("", "?", "NP", "VP", "S", "PP", "SBAR", "ADJP", "ADVP", "PRN", "SINV", "SQ", "SBARQ", "UCP"),
        *("FRAG", "WHPP", "WHNP"),
    ),
    sides=(
        *("", "?", ".", "NP.", "ADJP.", "ADVP.", "PRT.", "WHNP.", "WHADVP.", "INTJ.", "CONJP."),
        *("NP", "VP", "S", "PP", "SBAR", "ADJP", "ADVP", "PRN", "UCP", "WHPP", "WHNP", "SQ"),
        *("S VP", "SBAR S", "SBAR S VP", "VP.", "PP.", "S VP.", "S NP.", "S ADJP.", "PRN S"),
        *("FRAG", "SINV", "SBARQ"),
    ),
)
