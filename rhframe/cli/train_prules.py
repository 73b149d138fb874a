"""`rh train --engine prules`."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from rhframe.base.errors import InputError
from rhframe.base.files import files_under, read_text
from rhframe.base.limits import SENTENCE_TOKENS
from rhframe.formats.captions import printable
from rhframe.parser import Parser
from rhframe.prules.model import MODEL_FILE
from rhframe.prules.states import Configuration
from rhframe.text.segment import Segment
from rhframe.training.pack import TrainingPlan, drafted
from rhframe.training.prules.answers import TRIES, Pupil
from rhframe.training.prules.derivation import depths
from rhframe.training.prules.pack import Course, language_of
from rhframe.training.prules.trees import EPOCHS, read_trees
from rhframe.training.sampling import evenly
from rhframe.trees.conllu import Dependencies

_ANSWERS = {"y": True, "yes": True, "n": False, "no": False, "s": None, "skip": None}


@dataclass(frozen=True)
class Request:
    """The command's arguments. `answers` is "gold", "prompt", or "" to learn from the trees themselves."""

    files: Sequence[Path]
    output: Path
    base: tuple[str, ...]
    dev: Path | None
    answers: str
    fresh: bool
    epochs: int | None
    tries: int | None
    sample: int | None
    encoding: str | None


def train_prules(request: Request, tell: Callable[[str], None]) -> None:
    """Write the model into the output pack. All input is read first, so bad input leaves nothing behind."""
    language = language_of(request.base)
    held_out = read_trees(request.dev, language, request.encoding) if request.dev else []
    golds: list[Dependencies] = []
    segments: list[Segment] = []
    for path in request.files:
        if request.answers == "prompt":
            segments += evenly(_read_sentences(path, request), request.sample)
        else:
            golds += evenly(read_trees(path, language, request.encoding), request.sample)
    with drafted(request.output, TrainingPlan(request.base)):
        pass  # The model is saved in one step, so it needs only the folder and its manifest.
    course = Course([*request.base, request.output], fresh=request.fresh)
    target = request.output / MODEL_FILE

    def report(stage: str) -> None:
        tell(f"{stage}; dev {course.score(held_out)}" if held_out else stage)

    report(f"{len(golds or segments):,} sentences to learn from")
    if not request.answers:
        course.learn_trees(golds, request.epochs or EPOCHS)
        course.engine.model.save(target)
        report("learned from the trees")
        return
    pupil = Pupil(course.engine, request.tries or TRIES)
    if request.answers == "prompt":
        _converse(course, pupil, segments, target)
        report(str(pupil))
        return
    for epoch in range(request.epochs or 1):
        pupil.study_gold(course.shallow, golds)
        course.engine.model.save(target)
        report(f"pass {epoch + 1}: {pupil}")


def _read_sentences(path: Path, request: Request) -> list[Segment]:
    parser = Parser(packs=request.base)
    texts = [read_text(file, request.encoding) for file in (files_under(path) if path.is_dir() else [path])]
    segments = [s for text in texts for s in parser.segments(text) if 1 < len(s.tokens) <= SENTENCE_TOKENS]
    if not segments:
        raise InputError(f"{path} holds no sentence of 2 to {SENTENCE_TOKENS} tokens. Give a file of prose.")
    return segments


def _converse(course: Course, pupil: Pupil, segments: list[Segment], target: Path) -> None:
    """The model is saved after each sentence, so that no answer is lost however the session ends."""
    prompt = _Prompt()
    for segment in segments:
        answered = pupil.right + pupil.wrong
        (lattice,) = course.shallow.lattices([segment])
        pupil.study(course.engine.reader.words(lattice), partial(prompt.judge, segment))
        if pupil.right + pupil.wrong > answered:
            course.engine.model.save(target)
        if prompt.over:
            break


class _Prompt:
    """Shows readings on standard error, and takes the answers from standard input."""

    def __init__(self) -> None:
        self.over = False

    def judge(self, segment: Segment, final: Configuration) -> bool | None:
        words = [printable(token.text) for token in segment.tokens]
        heads = final.heads()
        print(f"\n{' '.join(words)}", file=sys.stderr)
        for word, (sense, depth) in enumerate(zip(final.senses(), depths(heads), strict=True)):
            if not sense.punctuation:
                link = f"-> {words[heads[word]]} ({heads[word] + 1})" if depth else "(root)"
                print(f"{word + 1:4} {'  ' * depth}{words[word]} {link}", file=sys.stderr)
        while (answer := _ask()) not in ("q", "quit"):
            if answer in _ANSWERS:
                return _ANSWERS[answer]
        self.over = True
        return None


def _ask() -> str:
    print("Is every head right? [y]es, [n]o, [s]kip, [q]uit: ", end="", file=sys.stderr, flush=True)
    try:
        line = sys.stdin.buffer.readline() if sys.stdin else b""
    except KeyboardInterrupt:
        line = b""
    if not line:
        print(file=sys.stderr)
    return line.decode("utf-8-sig", "replace").strip().lower() if line else "quit"
