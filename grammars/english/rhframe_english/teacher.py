"""What `rh train` learns for the English shallow parser."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

from rhframe.packs.pack import Pack
from rhframe.plugins.specs import ShallowParser
from rhframe.shallow.network import Dropout
from rhframe.trees.treebank import Tree
from rhframe_english import lexicon
from rhframe_english.lexicon.build import induce_entries
from rhframe_english.shallow import parser
from rhframe_english.shallow.training import fine_tune

_WORDS_FILE = Path("shallow", "induced.rules")
# The share of the chunker's units to drop.
_NOISE = 0.4


class EnglishTeacher:
    """Induces lexicon entries, and fine-tunes the chunker."""

    def learn(
        self, trees: Sequence[Tree], base: Sequence[Pack], folder: Path, tell: Callable[[str], None]
    ) -> None:
        for file in (_WORDS_FILE, parser.MODEL_FILE):
            (folder / file).parent.mkdir(exist_ok=True)
        (folder / _WORDS_FILE).write_text(induce_entries(trees, lexicon.load(base)), encoding="utf-8")
        told = 0

        def progress(done: int, total: int, loss: float) -> None:
            nonlocal told
            if 5 * done // total > told:
                told = 5 * done // total
                tell(f"tagger and chunker: {100 * done // total}%")

        fine_tune(parser.load_model(base), trees, progress).save(folder / parser.MODEL_FILE)

    def unsure(self, packs: Sequence[Pack], seed: int) -> ShallowParser:
        return parser.load(packs, Dropout(_NOISE, seed))
