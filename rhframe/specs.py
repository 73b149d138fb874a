"""The public path of the things that plugins hand over."""

from rhframe.packs.pack import Pack
from rhframe.plugins.specs import (
    Analyzer,
    Backend,
    Chunker,
    Format,
    Grammar,
    InputKind,
    PostParseStep,
    ShallowParser,
    ShallowTeacher,
)
from rhframe.shallow.encoder import Encoder
from rhframe.trees.scheme import AnnotationScheme

__all__ = [
    "Analyzer",
    "AnnotationScheme",
    "Backend",
    "Chunker",
    "Encoder",
    "Format",
    "Grammar",
    "InputKind",
    "Pack",
    "PostParseStep",
    "ShallowParser",
    "ShallowTeacher",
]
