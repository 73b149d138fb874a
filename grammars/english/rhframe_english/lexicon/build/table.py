"""Puts the word table together, in the form that `dictionary` reads."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from rhframe.base.files import read_text
from rhframe.shallow.lexicon import Lexicon
from rhframe.shallow.table import Table, format_table
from rhframe.trees.treebank import read_treebank
from rhframe_english.lexicon import load_layers
from rhframe_english.lexicon.build.classes import Classes, dominant_kind, given_names
from rhframe_english.lexicon.build.counts import NARROW_USES, Counts, Key, Use
from rhframe_english.lexicon.build.dependencies import dependency_uses
from rhframe_english.lexicon.build.irregular import irregular_forms
from rhframe_english.lexicon.build.listings import Listings
from rhframe_english.lexicon.build.phrases import tree_uses
from rhframe_english.lexicon.build.verbnet import read_verbnet
from rhframe_english.lexicon.build.wordnet import WordNet

_ORDER = "nvarp"
_CONTROL = {"takes:to": "subject-control", "takes:obj-to": "object-control"}


def build_table(wordnet: Path, verbnet: Path, corpora: Sequence[Path], narrow: Sequence[Path]) -> str:
    """The text of the word table. The `narrow` corpora are each of one domain, and count for less."""
    members = read_verbnet(verbnet)
    words = WordNet(wordnet)
    table = _WordTable(words)
    # The corpora are lemmatised with the new words, so that the result owes nothing to an older table.
    lexicon = load_layers([], Table(table.text())).lexicon
    counts = Counts()
    for path in corpora:
        counts.add(_uses(path, lexicon), lexicon)
    for path in narrow:
        counts.add(_uses(path, lexicon), lexicon, NARROW_USES)
    table.add_complements(Listings(words, members), counts)
    return table.text()


def _uses(path: Path, lexicon: Lexicon) -> Iterator[Use]:
    if ".conllu" in path.suffixes:
        return dependency_uses(read_text(path), str(path))
    return tree_uses(read_treebank(path), lexicon)


class _WordTable:
    """WordNet's words with their classes, to which their complements can be added."""

    def __init__(self, wordnet: WordNet) -> None:
        self._wordnet = wordnet
        self._irregular = irregular_forms(wordnet)
        classes = Classes(wordnet)
        self._kinds = {key: dominant_kind(senses) for key, senses in wordnet.senses.items()}
        self._features = {key: classes.of(senses) for key, senses in wordnet.senses.items()}
        for name in given_names(wordnet):
            self._kinds[name, "p"] = "noun.person"
            self._features[name, "p"] = {"given-name", "person"}

    def add_complements(self, listings: Listings, counts: Counts) -> None:
        # Verbs come first, because a noun may take after its verb.
        for part in "vna":
            for key, features in self._features.items():
                if key[1] == part == "v":
                    features |= counts.features(key, listings.of(key[0]))
                    features |= {control for frame, control in _CONTROL.items() if frame in features}
                elif key[1] == part:
                    features |= counts.features(key, self._inherited(key))

    def _inherited(self, key: Key) -> dict[str, float]:
        """A nominalisation's listing: "of", and the prepositions that its verb prefers."""
        if "nominalisation" not in self._features[key]:
            return {}
        listed = {} if self._kinds[key] == "noun.cognition" else {"prep:of": 1.0}
        for sense in self._wordnet.senses[key]:
            for verb in self._wordnet.related_verbs(sense):
                for name in self._features.get((verb, "v"), ()):
                    if name.startswith("prefers:"):
                        listed[name.replace("prefers:", "prep:")] = 1.0
        return listed

    def text(self) -> str:
        traits = {
            key: " ".join([f"class:{kind}", *sorted(self._features[key])])
            for key, kind in self._kinds.items()
        }
        # The commonest sets of features get the shortest names.
        users = Counter(traits.values())
        names = {found: f"{rank:x}" for rank, found in enumerate(sorted(users, key=lambda t: (-users[t], t)))}
        records: dict[str, list[str]] = defaultdict(list)
        for lemma, part in sorted(traits, key=lambda key: _ORDER.index(key[1])):
            met = self._wordnet.count((lemma, part))
            records[lemma].append(f"{part}{met or ''}:{names[traits[lemma, part]]}")
        for (form, part), lemma in sorted(self._irregular.items()):
            records[form].append(part.upper() + lemma)
        items = {word: " ".join(fields) for word, fields in records.items()}
        return format_table(items | {"#" + name: found for found, name in names.items()})
