"""Rebuilds the word table, or induces a pack's entries."""

from __future__ import annotations

import argparse
import gc
import sys
from pathlib import Path

from rhframe.base.errors import RhError
from rhframe.trees.treebank import read_treebank
from rhframe_english.lexicon import WORDS, load
from rhframe_english.lexicon.build.entries import induce_entries
from rhframe_english.lexicon.build.table import build_table


def main() -> None:
    options = argparse.ArgumentParser(prog="python -m rhframe_english.lexicon.build", description=__doc__)
    commands = options.add_subparsers(dest="command", required=True)
    table = commands.add_parser("table", help="Build the word table.")
    table.add_argument("--wordnet", type=Path, required=True, help="The folder of WordNet 3.0.")
    table.add_argument("--verbnet", type=Path, required=True, help="The folder of VerbNet's classes.")
    table.add_argument("--corpus", type=Path, nargs="+", default=[], help="Penn or CoNLL-U files.")
    table.add_argument("--narrow", type=Path, nargs="+", default=[], help="The same, of one domain.")
    table.add_argument("--output", type=Path, default=WORDS, help="Default: the table in use.")
    entries = commands.add_parser("entries", help="Write what treebanks add to the table, as shallow rules.")
    entries.add_argument("treebanks", type=Path, nargs="+")
    entries.add_argument("--output", type=Path, required=True)
    given = options.parse_args()
    # Millions of objects are made and all are kept, so collecting would only cost time.
    gc.disable()
    try:
        if given.command == "table":
            text = build_table(given.wordnet, given.verbnet, given.corpus, given.narrow)
        else:
            text = induce_entries(
                (tree for path in given.treebanks for tree in read_treebank(path)), load([])
            )
        # A parser that starts meanwhile must not find half a file.
        partial = given.output.with_name(given.output.name + ".partial")
        partial.write_text(text, encoding="utf-8", newline="\n")
        partial.replace(given.output)
    except (RhError, OSError) as error:
        sys.exit(f"rh: {error}")


if __name__ == "__main__":
    main()
