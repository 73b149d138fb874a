"""A pack, as the stages see it."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Pack:
    """A folder of rules, words and learned data, with a `pack.toml`. Each stage reads its own files."""

    name: str
    folder: Path
