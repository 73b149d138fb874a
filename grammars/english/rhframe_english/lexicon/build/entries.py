"""A pack's `induced.rules`: what a treebank shows of its words, and the lexicon lacks."""

from __future__ import annotations

import textwrap
from collections import defaultdict
from collections.abc import Iterable

from rhframe.evaluation.treebank import Tree
from rhframe.shallow.lexicon import Lexicon
from rhframe_english.lexicon.build.counts import Counts
from rhframe_english.lexicon.build.phrases import tree_uses

_HEADER = "# Learned from a treebank. Training writes this file anew, so keep your own rules in another."
# For each part of speech, its base tag and the test that limits a rule to it.
_PARTS = {"a": ("JJ", "+adjective"), "n": ("NN", "NN|NNS"), "v": ("VB", "+verb")}
_WIDTH = 110


def induce_entries(trees: Iterable[Tree], lexicon: Lexicon) -> str:
    """The text of a rule file, with one rule for each feature and part of speech."""
    counts = Counts()
    counts.add(tree_uses(trees, lexicon), lexicon)
    lemmas: dict[tuple[str, str], list[str]] = defaultdict(list)
    for lemma, part in filter(lambda key: _is_plain(key[0]), counts.words):
        known = lexicon.entry(lemma, _PARTS[part][0]).features
        for feature in counts.features((lemma, part), {}) - known:
            if _is_plain(feature.replace(":", "-")) and not (
                feature == "subject-control" and "raising" in known
            ):
                lemmas[part, feature].append(lemma)
    lines = [_HEADER, "format 1", ""]
    for (part, feature), found in sorted(lemmas.items()):
        rule = f"lemma {' '.join(sorted(found))} : {_PARTS[part][1]} => +{feature}"
        lines += textwrap.wrap(
            rule, _WIDTH, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False
        )
    return "\n".join(lines) + "\n"


def _is_plain(word: str) -> bool:
    """Other words could be taken for the syntax of a rule."""
    return word[:1].islower() and word.replace("-", "").isalnum()
