"""Errors that a user can act on. Each message names the cause and the fix."""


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
