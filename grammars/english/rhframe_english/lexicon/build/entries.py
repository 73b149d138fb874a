"""Shallow rules that add to the lexicon what a treebank shows and it lacks."""

from __future__ import annotations

import re
import textwrap
from collections import defaultdict
from collections.abc import Iterable

from rhframe.shallow.lexicon import Lexicon
from rhframe.trees.treebank import Tree
from rhframe_english.lexicon.build.counts import Counts
from rhframe_english.lexicon.build.phrases import tree_uses

_HEADER = """\
# Learned from a treebank. Training writes this file anew, so keep your own rules in another.
format 1
"""
# For each part of speech, the tag of a lemma and the condition that selects all its forms.
_PARTS = {"a": ("JJ", "+adjective"), "n": ("NN", "NN|NNS"), "v": ("VB", "+verb")}
_OPPOSITES = {"mostly-transitive": "mostly-intransitive", "mostly-intransitive": "mostly-transitive"}
# Anything else might be read as part of the rule's syntax.
_PLAIN = re.compile(r"[a-z]+(-[a-z]+)*")
_WIDTH = 110


def induce_entries(trees: Iterable[Tree], lexicon: Lexicon) -> str:
    """The text of a rule file with the complements that the trees show and the lexicon lacks."""
    return "\n".join([_HEADER, *complement_rules(trees, lexicon)]) + "\n"


def complement_rules(trees: Iterable[Tree], lexicon: Lexicon) -> list[str]:
    counts = Counts()
    counts.add(tree_uses(trees, lexicon), lexicon)
    lemmas: dict[tuple[str, str], list[str]] = defaultdict(list)
    for lemma, part in sorted(counts.uses):
        if len(lemma) > 1 and _PLAIN.fullmatch(lemma):
            known = lexicon.entry(lemma, _PARTS[part][0]).features
            for feature in counts.features((lemma, part), {}) - known:
                lemmas[part, feature].append(lemma)
    rules = []
    for (part, feature), found in sorted(lemmas.items()):
        change = f"+{feature} -{_OPPOSITES[feature]}" if feature in _OPPOSITES else f"+{feature}"
        rules.append(wrapped(f"lemma {' '.join(found)} : {_PARTS[part][1]} => {change}"))
    return rules


def wrapped(rule: str) -> str:
    return textwrap.fill(
        rule, _WIDTH, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False
    )
