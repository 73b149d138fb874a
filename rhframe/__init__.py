"""A phrase-structure parser whose decisions can be explained and corrected."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rhframe.corrections.correction import Correction
    from rhframe.errors import GrammarError, InputError, RhError, RuleError, SetupError
    from rhframe.hooks import hookimpl
    from rhframe.parser import Parser
    from rhframe.phrases import Phrase
    from rhframe.results import Link, Node, Reading, Sentence, Token
    from rhframe.search.matching import find

__all__ = [
    "Correction",
    "GrammarError",
    "InputError",
    "Link",
    "Node",
    "Parser",
    "Phrase",
    "Reading",
    "RhError",
    "RuleError",
    "Sentence",
    "SetupError",
    "Token",
    "find",
    "hookimpl",
]

# Searched in this order on first use, so that importing one module of the package does not import them all.
_HOMES = ("errors", "results", "phrases", "hooks", "parser", "corrections.correction", "search.matching")


def __getattr__(name: str) -> Any:
    if name in __all__:
        for home in _HOMES:
            module = import_module(f"rhframe.{home}")
            if hasattr(module, name):
                return getattr(module, name)
    raise AttributeError(f"module 'rhframe' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
