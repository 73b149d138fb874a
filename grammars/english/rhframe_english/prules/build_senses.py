"""Rebuilds the table of senses from WordNet."""

from __future__ import annotations

import argparse
import gc
import math
import sys
from collections import Counter
from pathlib import Path

from rhframe.base.errors import RhError
from rhframe.base.replacing import replacing
from rhframe.shallow.lattice import COST_UNIT
from rhframe.shallow.table import format_table
from rhframe_english.lexicon.build.classes import Classes
from rhframe_english.lexicon.build.wordnet import WordNet, shares
from rhframe_english.prules.classes import SENSES

# A class is left out if the word's commonest is more than so many times as common.
_RAREST = 30
_MOST = 5


def build_senses(wordnet: WordNet) -> str:
    """The text of the table: the nouns, names and verbs whose senses lie in several lexicographer files."""
    classes = Classes(wordnet)
    records: dict[str, list[tuple[str, int]]] = {}
    for (lemma, part), senses in wordnet.senses.items():
        ranked = Counter(shares(senses, lambda sense: [sense.kind])).most_common(_MOST)
        ratios = [(kind, ranked[0][1] / share) for kind, share in ranked if share * _RAREST >= ranked[0][1]]
        if part in "npv" and len(ratios) > 1:
            records[f"{lemma}/{part}"] = [
                (
                    " ".join([f"class:{kind}", *sorted(classes.of([s for s in senses if s.kind == kind]))]),
                    # The first wins a tie.
                    max(round(COST_UNIT * math.log(ratio)), rank > 0),
                )
                for rank, (kind, ratio) in enumerate(ratios)
            ]
    users = Counter(features for record in records.values() for features, _ in record)
    keys = {found: f"{rank:x}" for rank, found in enumerate(sorted(users, key=lambda f: (-users[f], f)))}
    items = {word: " ".join(f"{keys[f]}={cost:d}" for f, cost in record) for word, record in records.items()}
    items |= {"#" + key: features for features, key in keys.items()}
    return format_table(items)


def main() -> None:
    options = argparse.ArgumentParser(prog=f"python -m {__package__}.build_senses", description=__doc__)
    options.add_argument("--wordnet", type=Path, required=True, help="The folder of WordNet 3.0.")
    options.add_argument("--output", type=Path, default=SENSES, help="Default: the table in use.")
    given = options.parse_args()
    gc.disable()  # all that is made is kept
    try:
        table = build_senses(WordNet(given.wordnet))
        with replacing(given.output) as file:
            file.write(table.encode())
    except (RhError, OSError) as error:
        sys.exit(f"rh: {error}")


if __name__ == "__main__":
    main()
