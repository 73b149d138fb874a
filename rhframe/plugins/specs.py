"""The things that plugins hand over through the hooks."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Literal, Protocol

from rhframe.packs.pack import Pack
from rhframe.shallow.encoder import Encoder
from rhframe.trees.scheme import AnnotationScheme

if TYPE_CHECKING:
    from rhframe.grammar.syntax import Syntax
    from rhframe.locator.locator import Locator
    from rhframe.prules.engine import Language
    from rhframe.shallow.costs import Labelled
    from rhframe.shallow.lattice import Lattice
    from rhframe.text.segment import Segment
    from rhframe.trees.results import Sentence
    from rhframe.trees.treebank import Tree

InputKind = Literal["text", "lines", "tokens", "tagged"]


class Backend(Protocol):
    """A loaded chunker. It works on batches, and its offsets count from the start of each text.

    It may also have an attribute `encoder`, an `Encoder`, which then supplies all the chunker's scores.
    With a method `is_word(text)`, words that a hyphen breaks over a line are made whole for it.
    """

    def split(self, texts: Sequence[str], *, lines: bool) -> list[list[Segment]]:
        """The sentences of each text, in tokens. With `lines`, each text is exactly one sentence."""

    def annotate(self, segments: Sequence[Segment]) -> None:
        """Add the tags, lemmas, entities and chunks that the library has. Tokens and given tags stay."""


@dataclass(frozen=True)
class Chunker:
    """A backend by name. `load` gets `--model` and the packs, and is the place for heavy imports.

    With `grammar`, it serves that grammar alone. Each grammar brings one named "builtin".
    """

    name: str
    load: Callable[[str | None, Sequence[Pack]], Backend]
    grammar: str = ""


class ShallowParser(Protocol):
    """Completes what a backend left open."""

    def lattices(self, segments: Sequence[Segment]) -> list[Lattice]:
        """One lattice for each segment. The tokens are not changed."""


class ShallowTeacher(Protocol):
    """Trains a language's shallow parser."""

    def learn(
        self, trees: Sequence[Tree], base: Sequence[Pack], folder: Path, tell: Callable[[str], None]
    ) -> None:
        """Write into a pack's folder the words and the chunker that the trees add to the base packs."""

    def unsure(self, packs: Sequence[Pack], seed: int) -> ShallowParser:
        """A shallow parser that errs on the text that it was trained on, about as it does on new text."""


class DomainLearner(Protocol):
    """A language's part in `rh adapt`. It builds on the packs that it was made for. This is not public."""

    def doubt(self, lattice: Lattice) -> float:
        """How much there is to learn from a sentence, for its average word. Above 0."""

    def labels(self, encoder: Encoder, segments: Sequence[Segment]) -> list[Labelled]:
        """What the encoder says of the sentences."""

    def labels_of(self, tree: Tree) -> Labelled:
        """The same for a tree that is certain."""

    def words(self, trees: Sequence[Tree], sentences: Sequence[Sequence[str]]) -> dict[str, str]:
        """The text of the pack's readable files, by path. `sentences` are more of the text, with no trees."""

    def chunker(
        self,
        labelled: Sequence[Labelled],
        corrected: Sequence[Labelled],
        file: Path,
        checkpoint: Path,
        progress: Callable[[int, int, float], None],
    ) -> None:
        """Write the fine-tuned chunker."""


@dataclass(frozen=True)
class Grammar:
    """A language. Its parts load on demand, given the packs: its base pack first, the strongest last."""

    name: str
    shallow: Callable[[Sequence[Pack]], ShallowParser]
    syntax: Callable[[], Syntax]
    prules: Callable[[], Language] | None = None
    teacher: Callable[[], ShallowTeacher] | None = None
    # The pack that is always in force with it.
    base_pack: str = ""
    # These run before those of other plugins and of packs.
    analyzers: Callable[[], Sequence[Analyzer]] = tuple
    steps: Callable[[], Sequence[PostParseStep]] = tuple
    scheme: Callable[[], AnnotationScheme] = AnnotationScheme
    # Whether it is the one to use when no pack names a grammar.
    default: bool = False
    # The shallow parser for a backend that has an encoder.
    encoded: Callable[[Sequence[Pack], Encoder], ShallowParser] | None = None
    # Whether the beginning of a file is in some other language.
    is_foreign: Callable[[str], bool] | None = None
    # The tag of a footnote mark, or of another that the parser sees through.
    mark_tag: str = "X"
    # Given the packs, the analyzers that only `rules` scoring needs. They run after all others.
    rules_analyzers: Callable[[Sequence[Pack]], Sequence[Analyzer]] | None = None
    learner: Callable[[Sequence[Pack]], DomainLearner] | None = None

    @property
    def stored_name(self) -> str:
        """What its sentences hold as their `grammar`."""
        return "" if self.default else self.name


@dataclass(frozen=True)
class Analyzer:
    """A pass over a sentence that sets marks for rules to read. With `pack`, it runs only with that pack."""

    name: str
    run: Callable[[Locator], None]
    pack: str | None = None


@dataclass(frozen=True)
class PostParseStep:
    """A step that sees, and may change, a sentence with its best tree. Lower `order` runs first."""

    name: str
    run: Callable[[Sentence], None]
    pack: str | None = None
    order: int = 100


@dataclass(frozen=True)
class Format:
    """An output format. `write` gives one sentence's text, with its line end; the rest frames a whole run."""

    name: str
    write: Callable[[Sentence], str]
    header: Callable[[], str] = str
    footer: Callable[[], str] = str
    suffix: str = ".txt"
    # For a format that cannot be streamed: makes the whole output from all that `write` gave.
    gather: Callable[[list[str]], str] | None = None
    # The one grammar whose trees it can write, if it cannot write all.
    grammar: str = ""
