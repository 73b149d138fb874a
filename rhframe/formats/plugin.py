"""Registers the output formats. Each is imported when it is first used."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module

from rhframe.plugins.hooks import hookimpl
from rhframe.plugins.specs import Format

RH_API_VERSION = 1


@dataclass
class _Lazy:
    """A function of one of the format modules. Unlike a closure, it can be sent to a worker process."""

    module: str
    name: str

    @cached_property
    def function(self) -> Callable[..., str]:
        function: Callable[..., str] = getattr(import_module(f"rhframe.formats.{self.module}"), self.name)
        return function

    def __call__(self, *arguments: object, **keywords: str) -> str:
        return self.function(*arguments, **keywords)


@hookimpl
def rh_formats() -> list[Format]:
    return [
        Format("tree", _Lazy("tree", "write")),
        Format("ptb", _Lazy("ptb", "write"), suffix=".mrg"),
        Format("json", _Lazy("jsonl", "write"), suffix=".jsonl"),
        Format("texttree", _Lazy("texttree", "write"), _Lazy("texttree", "header"), suffix=".texttree"),
        Format("csv", _Lazy("csv", "write"), _Lazy("csv", "header"), suffix=".csv"),
        Format("svg", _Lazy("svg", "write"), suffix=".svg", gather=_Lazy("svg", "gather")),
        Format("html", _Lazy("page", "write"), _Lazy("page", "header"), _Lazy("page", "footer"), ".html"),
    ]
