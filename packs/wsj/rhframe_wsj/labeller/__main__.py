"""Trains the labeller and writes model-labelled trees: news.mrg and prose.mrg."""

from __future__ import annotations

import argparse
import sys
from collections import Counter
from functools import partial
from pathlib import Path

from rhframe.errors import RhError
from rhframe_wsj.labeller import texts
from rhframe_wsj.labeller.model import Labeller

tell = partial(print, file=sys.stderr)


def trained(data: Path) -> Labeller:
    passes = texts.passes(data)
    counts = Counter(label for items in passes for item in items for label in item.spans.values())
    labeller = Labeller(["", *sorted(label for label, count in counts.items() if count >= 10)])
    labeller.train(passes, tell)
    return labeller


def write(labeller: Labeller, data: Path, output: Path) -> None:
    output.mkdir(parents=True, exist_ok=True)
    for name, items in (("news", texts.news(data)), ("prose", texts.prose(data))):
        tell(f"labelling {name}")
        with (output / f"{name}.mrg").open("w", encoding="utf-8") as file:
            file.writelines(f"{tree}\n" for _, tree in labeller.label(list(items)))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m rhframe_wsj.labeller", description=__doc__)
    parser.add_argument("data", type=Path, help="the corpora folder")
    parser.add_argument("output", type=Path, help="a folder for the trees")
    arguments = parser.parse_args()
    try:
        write(trained(arguments.data), arguments.data, arguments.output)
    except (RhError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
