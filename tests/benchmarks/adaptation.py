"""Prints the table of docs/adapt.md: packs adapted from the plain words of CoNLL-2000's training sentences.

python tests/benchmarks/adaptation.py DATA [WORDS...]
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

from rhframe_english.shallow.corpora import read_rows

from rhframe import Parser
from rhframe.evaluation.evaluate import evaluate
from rhframe.evaluation.gold import read_gold


def scores(data, packs):
    parser, files = Parser(packs=packs), [data / "wsj/wsj.dev.mrg", *data.glob("genres/*.dev.mrg")]
    news, *genres = (evaluate(parser, read_gold(file)).figures()["labelled_f1"] for file in files)
    return f"{news:.2f} | {sum(genres) / len(genres):.2f}"


def main(data, sizes, scratch):
    sentences = read_rows(data / "wsj/conll2000.train.txt", " ")
    (scratch / "news.txt").write_text("".join(" ".join(row[0] for row in rows) + "\n" for rows in sentences))
    print(f"| Words | wsj.dev | Genre mean | Minutes |\n|---|---|---|---|\n| 0 | {scores(data, [])} | |")
    for words in sizes:
        command = ["adapt", "news.txt", "--input", "tokens", "--words", words, "--output", f"news-{words}"]
        start = time.monotonic()
        subprocess.run(
            [sys.executable, "-m", "rhframe", *command], cwd=scratch, stdout=sys.stderr, check=True
        )
        minutes = (time.monotonic() - start) / 60
        print(f"| {int(words):,} | {scores(data, [scratch / f'news-{words}'])} | {minutes:.1f} |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]), sys.argv[2:] or ["20000", "50000", "200000"], Path(folder))
