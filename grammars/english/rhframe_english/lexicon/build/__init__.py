"""Learns the lexicon from WordNet, VerbNet and treebanks. docs/lexicon.md has the commands."""

from rhframe_english.lexicon.build.entries import induce_entries

__all__ = ["induce_entries"]
