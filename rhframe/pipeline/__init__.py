"""From segments to sentences. Stored pickles of parsers name `Options` here."""

from rhframe.pipeline.options import Options

__all__ = ["Options"]
