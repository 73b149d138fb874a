"""The labels in which the chunker says how two neighbouring words join."""

from rhframe.shallow.lattice import JoinLabels

JOINS = JoinLabels(
    parents=("", "?", "NP", "VP", "S", "PP", "SBAR", "ADJP", "ADVP", "PRN", "SINV", "SQ", "SBARQ", "UCP", "FRAG"),
    sides=(
        *("", "?", ".", "NP.", "ADJP.", "ADVP.", "PRT.", "WHNP.", "WHADVP.", "INTJ.", "CONJP."),
        *("NP", "VP", "S", "PP", "SBAR", "ADJP", "ADVP", "PRN", "UCP", "WHPP", "WHNP", "SQ"),
        *("S VP", "SBAR S", "SBAR S VP"),
    ),
)
