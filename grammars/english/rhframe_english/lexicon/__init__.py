"""The English lexicon and the shallow rules that go with it."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from rhframe.packs.pack import Pack
from rhframe.shallow.layers import Layers
from rhframe.shallow.lexicon import Lexicon
from rhframe.shallow.rule_reader import read_rules
from rhframe.shallow.table import Table, read_table
from rhframe_english.lexicon.dictionary import EnglishDictionary

__all__ = ["WORDS", "load", "load_layers"]

WORDS = Path(__file__).with_name("words.txt")
_RULES = Path(__file__).parent.with_name("shallow")


def load_layers(packs: Sequence[Pack], words: Table | None = None) -> Layers:
    """The shallow rules of English and of the packs, the strongest last, with their lexicon.

    `words` stands in for the shipped word table.
    """
    rules = read_rules([_RULES, *(pack.folder / "shallow" for pack in packs)])
    return Layers(Lexicon(EnglishDictionary(words or read_table(WORDS)), rules), rules)


def load(packs: Sequence[Pack]) -> Lexicon:
    """The lexicon of English, as the packs extend it."""
    return load_layers(packs).lexicon
