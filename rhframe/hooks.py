"""The public path of the decorator for hooks."""

from rhframe.plugins.hooks import hookimpl

__all__ = ["hookimpl"]
