"""Stored pickles of phrases name this module."""

from rhframe.trees.phrases import Phrase, _follow

__all__ = ["Phrase", "_follow"]
