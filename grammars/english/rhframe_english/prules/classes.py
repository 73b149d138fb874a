"""The semantic classes that an English word can have, which are its senses to the P-rule engine.

A record of `senses.txt`, under a key such as `bat/n`, has a field for each class, the commonest first. `5=21`
says that the class's features are stored under the key `#5`, and that it costs 21 more than the first.
"""

from __future__ import annotations

from functools import cache
from pathlib import Path

from rhframe.shallow.lattice import Entry
from rhframe.shallow.table import Table, read_table
from rhframe_english.lexicon.dictionary import PARTS

SENSES = Path(__file__).with_name("senses.txt")


def classes_of(entry: Entry) -> list[tuple[str, Entry, int]]:
    """Each class's name, entry and cost. A word has no choice if a rule has given it another class."""
    if entry.tag not in PARTS or "aux" in entry.features:
        return []
    fields = [field.split("=") for field in _table().get(f"{entry.lemma.lower()}/{PARTS[entry.tag]}").split()]
    if not fields or _listed("#" + fields[0][0])[0] not in entry.features:
        return []
    rest = entry.features.difference(*(_listed("#" + key) for key, _ in fields))
    found: list[tuple[str, Entry, int]] = []
    for key, cost in fields:
        features = _listed("#" + key)
        own = Entry(entry.word, entry.tag, entry.lemma, rest.union(features))
        found.append((features[0].removeprefix("class:"), own, int(cost)))
    return found


@cache
def _table() -> Table:
    return read_table(SENSES)


@cache
def _listed(key: str) -> list[str]:
    return _table().get(key).split()
