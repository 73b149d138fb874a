"""A phrase-structure parser whose decisions can be explained and corrected."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rhframe.base.errors import GrammarError, InputError, RhError, RuleError, SetupError
    from rhframe.corrections.correction import Correction
    from rhframe.explanation.fixes import Remedy
    from rhframe.explanation.want import Wish
    from rhframe.parser import Parser
    from rhframe.plugins.hooks import hookimpl
    from rhframe.search.matching import find
    from rhframe.trees.phrases import Phrase
    from rhframe.trees.predicates import Predicate
    from rhframe.trees.results import Link, Node, Reading, Sentence, Token

__all__ = [
    "Correction",
    "GrammarError",
    "InputError",
    "Link",
    "Node",
    "Parser",
    "Phrase",
    "Predicate",
    "Reading",
    "Remedy",
    "RhError",
    "RuleError",
    "Sentence",
    "SetupError",
    "Token",
    "Wish",
    "find",
    "hookimpl",
]

# Searched in this order on first use, so that importing one module of the package does not import them all.
_HOMES = (
    "base.errors",
    "trees.results",
    "trees.phrases",
    "trees.predicates",
    "plugins.hooks",
    "parser",
    "corrections.correction",
    "search.matching",
    "explanation.want",
    "explanation.fixes",
)


def __getattr__(name: str) -> Any:
    if name in __all__:
        for home in _HOMES:
            module = import_module(f"rhframe.{home}")
            if hasattr(module, name):
                return getattr(module, name)
    raise AttributeError(f"module 'rhframe' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
