"""What a file of rules does to plain text, with no gold trees."""

from __future__ import annotations

import random
import shutil
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

from rhframe.base.errors import InputError, SetupError
from rhframe.base.files import read_text
from rhframe.evaluation.diff import Change, diff
from rhframe.evaluation.gold import Gold
from rhframe.evaluation.scores import compare
from rhframe.packs.manifest import FORMAT, MANIFEST
from rhframe.parser import Parser
from rhframe.plugins.registry import registry
from rhframe.text.segment import Segment
from rhframe.trees.treebank import penn_tree

# The changed sentences that are kept, to be shown and judged. A judge may be a hundred times slower.
KEPT = 300
_BATCH = 128
_FOLDERS = {".toml": "rules", ".rules": "shallow"}
_PACK = "rh-trial"


@dataclass
class Trial:
    """`sample` is a fair one of the `changed` sentences, in random order, and the same in every run."""

    sentences: int = 0
    changed: int = 0
    sample: list[Change] = field(default_factory=list)


@contextmanager
def parsers_for(
    file: Path, packs: Sequence[str], build: Callable[[list[str]], Parser]
) -> Iterator[tuple[Parser, Parser]]:
    """A parser without a rule file and one with it. A file of none of the packs stands in one after them."""
    suffix = file.suffix.lower()
    if suffix not in _FOLDERS:
        raise InputError(
            f"{file}: a rule file ends in .toml, or in .rules if it is shallow. Name it right after --try."
        )
    text, given = read_text(file), build(list(packs))
    parent = file.resolve().parent
    home = next((one for one in given.setup.packs if one.folder.resolve() / _FOLDERS[suffix] == parent), None)
    with TemporaryDirectory() as name:
        folder = Path(name, _PACK).resolve()
        own = folder / _FOLDERS[suffix] / ("trial" + suffix if home is None else file.resolve().name)
        if home is not None:
            shutil.copytree(
                home.folder, folder, ignore=lambda at, _: [own.name] * (Path(at).resolve() == parent)
            )
            others = [str(folder) if registry().pack(pack).name == home.name else pack for pack in packs]
            yield build(others if str(folder) in others else [str(folder), *others]), given
            return
        own.parent.mkdir(parents=True)
        own.write_text(text, encoding="utf-8", newline="")
        (folder / MANIFEST).write_text(f'format = {FORMAT}\nname = "{_PACK}"\n', encoding="utf-8")
        try:
            yield given, build([*packs, str(folder)])
        except SetupError as error:
            raise type(error)(str(error).replace(str(own), str(file))) from None


def try_on(before: Parser, after: Parser, segments: Iterable[Segment]) -> Trial:
    """Parses a stream of any length with both."""
    trial, chance, rest = Trial(), random.Random(0), iter(segments)
    while batch := list(islice(rest, _BATCH)):
        for change in diff(before.parse_segments(batch), after.parse_segments(batch)).changes:
            trial.changed += 1
            # Reservoir sampling, with the shuffle done on the way.
            at, sample = chance.randrange(trial.changed), trial.sample
            if at < KEPT:
                if len(sample) < KEPT:
                    sample.append(sample[at] if at < len(sample) else change)
                sample[at] = replace(change, number=trial.sentences + change.number)
        trial.sentences += len(batch)
    return trial


def judged(changes: Sequence[Change], judge: Parser) -> list[Change]:
    """The changes, each with the brackets that differ from the judge's tree, before and after."""
    found = []
    words = [[token.text for token in change.after.tokens] for change in changes]
    for change, answer in zip(changes, judge.pipe_tokens(words), strict=True):
        gold = Gold.of(penn_tree(answer.tree, answer.tokens), grammar=answer.grammar)
        old, new = (compare(gold, penn_tree(one.tree, one.tokens)) for one in (change.before, change.after))
        found.append(replace(change, errors=(old.errors, new.errors)))
    return found
