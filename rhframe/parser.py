"""The parser as a library: text in, sentences out."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property, partial
from itertools import islice, repeat
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeVar, get_args, overload

from rhframe.base.collector import no_cycle_search
from rhframe.base.errors import InputError, SetupError
from rhframe.packs.pack import Pack
from rhframe.pipeline.options import Options
from rhframe.pipeline.pieces import run_within_limits
from rhframe.pipeline.pipeline import Pipeline
from rhframe.plugins.guarded import GuardedBackend
from rhframe.plugins.registry import registry
from rhframe.plugins.specs import InputKind
from rhframe.preference.rule import SCORINGS
from rhframe.scaling.batch_parser import BatchParser, GivenTokens
from rhframe.scaling.jobs import local_workers
from rhframe.scaling.rows import OnError, Row, refuse, rows_of
from rhframe.scaling.threads import exclusive, one_at_a_time
from rhframe.text.abbreviations import Abbreviations
from rhframe.text.given import from_line, from_tokens
from rhframe.text.passages import BATCH_CHARACTERS, Cutter, Passage, batches
from rhframe.text.segment import Segment
from rhframe.trees.results import Sentence

if TYPE_CHECKING:
    from rhframe.corrections.correction import Correction
    from rhframe.corrections.corrector import Corrector, Sources
    from rhframe.explanation.explainer import Explainer, Explanation, Wants
    from rhframe.explanation.fixes import Remedy

_BATCH_SENTENCES = 128
_Context = TypeVar("_Context")


@dataclass(frozen=True)
class Recipe:
    """A parser's arguments: all that another process needs to build the same one."""

    chunker: str
    packs: tuple[str | Path, ...]
    model: str | None
    options: Options
    corrections: tuple[Correction, ...] = ()
    # Rules that are in no file.
    remedies: tuple[Remedy, ...] = ()

    def build(self) -> Parser:
        """A new parser."""
        options = asdict(self.options)
        parser = Parser(self.chunker, self.packs, model=self.model, corrections=self.corrections, **options)
        return parser.with_remedies(self.remedies) if self.remedies else parser


class Parser:
    """Parses text with one backend and one choice of packs. Threads may share it.

    `packs` are names or folders, the strongest last. `best` is the number of readings to return for
    each sentence, and `all` asks for as many as were kept. `corrections` are files, or `Correction`s.
    """

    def __init__(
        self,
        chunker: str = "builtin",
        packs: Sequence[str | Path] = (),
        *,
        model: str | None = None,
        scoring: str = "hybrid",
        engine: str = "overlay",
        prune: bool = True,
        best: int = 1,
        all: bool = False,
        corrections: Sources | None = None,
    ) -> None:
        _check_choice("scoring", scoring, SCORINGS)
        _check_choice("engine", engine, ("overlay", "prules"))
        if best < 1:
            raise SetupError(f"best must be at least 1, not {best}.")
        packs = (packs,) if isinstance(packs, str | Path) else tuple(packs)
        options = Options(scoring=scoring, engine=engine, prune=prune, best=best, all=all)
        setup = registry().setup(packs)
        self.backend = GuardedBackend(registry().chunker(chunker, setup.grammar.name), model, setup.packs)
        self.setup = replace(setup, encoder=self.backend.encoder)
        self.pipeline = Pipeline(self.setup, options)
        self.corrector: Corrector | None = None
        if corrections:
            from rhframe.corrections import corrector

            self.corrector = corrector.Corrector(self.pipeline, corrections)
        corrected = self.corrector.corrections if self.corrector else ()
        self.recipe = Recipe(
            chunker, tuple(map(_anchored, packs)), _anchored_model(model), options, corrected
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Recipe.build, (self.recipe,)

    def parse(self, text: str, input: InputKind = "text") -> list[Sentence]:
        """The sentences of a text."""
        sentences: list[Sentence] = []
        for batch in batches(self._passages(text, input)):
            for result in self.parse_passages(batch, input):
                if isinstance(result, InputError):
                    raise result
                sentences += result
        return sentences

    @overload
    def pipe(
        self,
        texts: Iterable[str | None],
        input: InputKind = ...,
        *,
        jobs: int = ...,
        batch_size: int = ...,
        as_tuples: Literal[False] = ...,
        errors: OnError = ...,
    ) -> Iterator[list[Sentence]]: ...

    @overload
    def pipe(
        self,
        texts: Iterable[tuple[str | None, _Context]],
        input: InputKind = ...,
        *,
        jobs: int = ...,
        batch_size: int = ...,
        as_tuples: Literal[True],
        errors: OnError = ...,
    ) -> Iterator[tuple[list[Sentence], _Context]]: ...

    def pipe(
        self,
        texts: Iterable[Any],
        input: InputKind = "text",
        *,
        jobs: int = 1,
        batch_size: int = BATCH_CHARACTERS,
        as_tuples: bool = False,
        errors: OnError = "raise",
    ) -> Iterator[Any]:
        """The sentences of each text, in order, reading ahead by about `batch_size` characters a job.

        With `as_tuples`, pairs of a text and its context give pairs of sentences and that context. A row that
        cannot be used raises in its turn. With `errors` of "warn" or "ignore" it gives what could be parsed.
        """
        _check_choice("input", input, get_args(InputKind))
        _check_choice("errors", errors, get_args(OnError))
        parsed = self._parse_rows(rows_of(texts, as_tuples), input, jobs, batch_size, errors)
        return ((sentences, row.context) if as_tuples else sentences for row, sentences in parsed)

    def _parse_rows(
        self, rows: Iterable[Row], input: InputKind, jobs: int, batch_size: int, errors: OnError
    ) -> Iterator[tuple[Row, list[Sentence]]]:
        # A context stays in this process, so it need not be picklable.
        waiting: deque[Row] = deque()

        def passages() -> Iterator[Passage]:
            for row in rows:
                waiting.append(row)
                yield from self._passages(row.value if isinstance(row.value, str) else "", input)

        sentences: list[Sentence] = []
        with local_workers(self, jobs) as workers:
            work = partial(_parse_passages, input=input)
            for batch, results in workers.map(work, batches(passages(), batch_size)):
                for passage, result in zip(batch, results, strict=True):
                    if isinstance(result, InputError):
                        refuse(f"{waiting[0]}, {result}", errors)
                    else:
                        sentences += result
                    if passage.last:
                        row = waiting.popleft()
                        if not isinstance(row.value, str):
                            refuse(row.no_text(), errors)
                        yield row, sentences
                        sentences = []

    def parse_tokens(self, tokens: Sequence[str], tags: Sequence[str] | None = None) -> Sentence:
        """One sentence of the caller's own tokens, and tags if given. Both are kept exactly."""
        return _parse_given(self, [_given(tokens, tags)])[0]

    def pipe_tokens(
        self,
        sentences: Iterable[Sequence[str]],
        tags: Iterable[Sequence[str] | None] | None = None,
        *,
        jobs: int = 1,
    ) -> Iterator[Sentence]:
        """`parse_tokens` for many sentences, in batches and in order."""
        rows = rows_of(sentences, as_tuples=False)
        pairs = zip(rows, repeat(None) if tags is None else tags, strict=tags is not None)
        faults: list[str] = []

        def usable() -> Iterator[GivenTokens]:
            for row, row_tags in pairs:
                try:
                    given = _given(row.value, row_tags)
                except InputError as error:
                    faults.append(f"{row}: {error}")
                    return
                yield given

        given = usable()
        with local_workers(self, jobs) as workers:
            for _, parsed in workers.map(
                _parse_given, iter(lambda: list(islice(given, _BATCH_SENTENCES)), [])
            ):
                yield from parsed
        if faults:
            raise InputError(faults[0])

    def segments(self, text: str, input: InputKind = "text") -> list[Segment]:
        """The sentences of a text as the backend gives them, not yet parsed."""
        return self.passage_segments(list(self._passages(text, input)), input)

    @exclusive()
    def passage_segments(self, passages: Sequence[Passage], input: InputKind) -> list[Segment]:
        """The same for a part of a stream."""
        segments: list[Segment] = []
        for group in self._split(passages, input):
            if isinstance(group, InputError):
                raise group
            segments += group
        self.backend.annotate(segments)
        return segments

    @exclusive()
    def token_segments(self, sentences: Iterable[GivenTokens]) -> list[Segment]:
        """The same for pairs of tokens and tags (or None)."""
        segments = [from_tokens(tokens, tags) for tokens, tags in sentences]
        self.backend.annotate(segments)
        return segments

    @exclusive()
    @no_cycle_search()
    def parse_segments(self, segments: Sequence[Segment]) -> list[Sentence]:
        """One sentence for each segment. One beyond the limits is parsed in pieces."""
        if self.corrector is not None:
            return self.corrector.run(segments)
        return run_within_limits(self.pipeline.run, segments, self.setup.grammar) if segments else []

    def explain(
        self, text: str, want: Wants = None, *, input: InputKind = "text", rivals: int | None = None
    ) -> list[Explanation]:
        """Why each sentence got its tree, with its closest `rivals`.

        With `want`, such as "[a soup with dumplings]", only the sentences that have those words are
        explained, each with why the parse is not so and what would fix it. It may be a `Wish`, or a list.
        """
        return list(self.explain_segments(self.segments(text, input), want, rivals=rivals))

    def explain_segments(
        self, segments: Iterable[Segment], want: Wants = None, *, rivals: int | None = None
    ) -> Iterator[Explanation]:
        """The same for segments, one at a time."""
        with exclusive():
            explanations = self._explainer.explain(segments, want, rivals)
        return one_at_a_time(explanations)

    @exclusive()
    def with_remedies(self, remedies: Iterable[Remedy]) -> Parser:
        """A parser that also has these rules and corrections. No file is changed, and nor is this parser."""
        from rhframe.explanation.fixes import applied

        remedies = tuple(remedies)
        pipeline, added = applied(self.pipeline, remedies)
        rules = (*self.recipe.remedies, *(remedy for remedy in remedies if remedy.kind != "correction"))
        corrections = (*self.recipe.corrections, *added)
        return self._variant(pipeline, replace(self.recipe, corrections=corrections, remedies=rules))

    @exclusive()
    def with_corrections(self, corrections: Iterable[Correction]) -> Parser:
        """A parser that has these corrections in the place of this one's."""
        return self._variant(self.pipeline, replace(self.recipe, corrections=tuple(corrections)))

    def _variant(self, pipeline: Pipeline, recipe: Recipe) -> Parser:
        """It shares the backend and the network, which a new parser would load again."""
        from rhframe.corrections.corrector import Corrector

        parser = object.__new__(type(self))
        parser.backend, parser.pipeline, parser.setup = self.backend, pipeline, pipeline.setup
        parser.corrector = Corrector(pipeline, recipe.corrections) if recipe.corrections else None
        parser.recipe = recipe
        return parser

    @exclusive()
    def unmatched_corrections(self) -> list[str]:
        """A message, with file and line, for each correction that has matched no sentence so far."""
        return self.corrector.unmatched() if self.corrector else []

    def cutter(self, input: InputKind) -> Cutter:
        """What cuts a stream of this kind into passages."""
        _check_choice("input", input, get_args(InputKind))
        return Cutter(self._abbreviations, lines=input != "text")

    @exclusive()
    @no_cycle_search()
    def parse_passages(
        self, passages: Sequence[Passage], input: InputKind
    ) -> list[list[Sentence] | InputError]:
        """For each passage its sentences, or why it is refused. This is the unit of parallel work."""
        groups = self._split(passages, input)
        segments = [segment for group in groups if isinstance(group, list) for segment in group]
        self.backend.annotate(segments)
        parsed = iter(self.parse_segments(segments))
        results = [list(islice(parsed, len(group))) if isinstance(group, list) else group for group in groups]
        for passage, result in zip(passages, results, strict=True):
            for sentence in result if isinstance(result, list) else ():
                sentence.source = passage.source
        return results

    @cached_property
    def _explainer(self) -> Explainer:
        from rhframe.explanation.explainer import Explainer

        return Explainer(self.pipeline, self.corrector)

    @cached_property
    def _abbreviations(self) -> Abbreviations:
        return Abbreviations(self.setup.packs)

    def _passages(self, text: str, input: InputKind) -> Iterator[Passage]:
        if not isinstance(text, str):
            raise InputError(f"A text must be a string, not {type(text).__name__}. Decode bytes first.")
        return self.cutter(input).cut([text] if text else [])

    def _split(self, passages: Sequence[Passage], input: InputKind) -> list[list[Segment] | InputError]:
        """Each passage's segments, with offsets that count in its document."""
        texts = [passage.text for passage in passages if passage.text]
        given = input in ("tokens", "tagged")
        split = iter(self.backend.split(texts, lines=input == "lines") if texts and not given else ())
        groups: list[list[Segment] | InputError] = []
        for passage in passages:
            try:
                if passage.fault and not passage.last:
                    raise InputError(passage.fault)
                if not passage.text:
                    segments: list[Segment] | InputError = []
                else:
                    segments = [from_line(passage.text, tagged=input == "tagged")] if given else next(split)
                if isinstance(segments, InputError):
                    raise segments
            except InputError as error:
                groups.append(InputError(f"{passage.place()}: {error}"))
                continue
            for segment in segments:
                segment.shift(passage.start)
            groups.append(segments)
        return groups


def _parse_passages(
    parser: BatchParser, passages: list[Passage], input: InputKind
) -> list[list[Sentence] | InputError]:
    return parser.parse_passages(passages, input)


def _parse_given(parser: BatchParser, sentences: list[GivenTokens]) -> list[Sentence]:
    return parser.parse_segments(parser.token_segments(sentences))


def _given(tokens: Any, tags: Any) -> GivenTokens:
    """Checked lists, from any kind of sequence: a data frame's cell may hold an array, or nothing."""
    if not isinstance(tokens, Iterable) or not isinstance(tags, Iterable | None):
        raise InputError("A sentence's tokens and its tags must be lists of strings. Leave out missing ones.")
    given = tokens if isinstance(tokens, str) else list(tokens), None if tags is None else list(tags)
    from_tokens(*given)
    return given


def _anchored_model(model: str | None) -> str | None:
    return os.path.abspath(model) if model and os.path.exists(model) else model


def _anchored(pack: str | Path) -> str | Path:
    """A pack's folder by its full path, which holds in any working directory."""
    return pack if pack in registry().names(Pack) else Path(os.path.realpath(pack))


def _check_choice(name: str, value: str, choices: Sequence[str]) -> None:
    if value not in choices:
        raise SetupError(f"Unknown {name} {value!r}. Choose from: {', '.join(choices)}.")
