"""A phrase-structure parser whose decisions can be explained and corrected."""

import os
from importlib import import_module
from importlib.util import find_spec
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


def _hides_the_install() -> bool:
    """Whether this is a clone's source, found only because Python started in the clone's folder."""
    root = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    asked_for = map(os.path.abspath, filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep)))
    return os.path.exists(os.path.join(root, "setup.py")) and root not in asked_for


# An installed grammar is compiled, and works only with the engine that was compiled with it.
if _hides_the_install() and (_library := find_spec(f"{__name__}__mypyc")) and _library.origin:
    __path__ = [os.path.join(os.path.dirname(_library.origin), "rhframe")]


def __getattr__(name: str) -> Any:
    if name in __all__:
        for home in _HOMES:
            module = import_module(f"rhframe.{home}")
            if hasattr(module, name):
                return getattr(module, name)
    raise AttributeError(f"module 'rhframe' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
