"""Errors that a user can act on. Each message names the cause and the fix."""

from collections.abc import Iterable


class RhError(Exception):
    """Base of all errors that the command line prints as one message, with exit status 1."""


class InputError(RhError):
    """A text, treebank or other user file cannot be used."""


class SetupError(RhError):
    """A plugin, pack, model or option cannot be used."""


class GrammarError(SetupError):
    """A grammar, rule or lexicon file is malformed. The message starts with its file and line."""


class RuleError(RhError):
    """A rule or analyzer raised, or gave a verdict other than -1, 0 or +1."""


def suggestion(name: str, known: Iterable[str]) -> str:
    """A hint at the closest known name, for the end of a message."""
    from difflib import get_close_matches

    close = get_close_matches(name, list(known), 1)
    return f" Did you mean '{close[0]}'?" if close else ""
