"""Builds the word table from WordNet, VerbNet and corpora, and a pack's entries from its treebank."""

from rhframe_english.lexicon.build.entries import induce_entries

__all__ = ["induce_entries"]
