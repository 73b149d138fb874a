"""Every hook. Plugins are asked once, when a parser is built, and never while it parses."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import pluggy

if TYPE_CHECKING:
    from rhframe.packs.pack import Pack
    from rhframe.plugins.specs import Analyzer, Chunker, Format, Grammar, PostParseStep
    from rhframe.preference.rule import Rule

API_VERSION = 1

hookspec = pluggy.HookspecMarker("rhframe")
hookimpl = pluggy.HookimplMarker("rhframe")


@hookspec
def rh_chunkers() -> Iterable[Chunker]:
    """Backends that `--chunker` can name."""
    return ()


@hookspec
def rh_grammars() -> Iterable[Grammar]:
    """Languages."""
    return ()


@hookspec
def rh_packs() -> Iterable[Pack]:
    """Packs that `--pack` can name."""
    return ()


@hookspec
def rh_preferences() -> Iterable[Rule]:
    """Rules for the preference blocks, written in Python. Each is in force when its `pack` is."""
    return ()


@hookspec
def rh_analyzers() -> Iterable[Analyzer]:
    """Locator analyzers."""
    return ()


@hookspec
def rh_post_parse_steps() -> Iterable[PostParseStep]:
    """Steps that run on the best tree."""
    return ()


@hookspec
def rh_formats() -> Iterable[Format]:
    """Formats that `--format` can name."""
    return ()
