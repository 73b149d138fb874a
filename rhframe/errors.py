"""The public path of the errors."""

from rhframe.base.errors import GrammarError, InputError, RhError, RuleError, SetupError

__all__ = ["GrammarError", "InputError", "RhError", "RuleError", "SetupError"]
