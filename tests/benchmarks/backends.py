"""Prints each chunker's F1 on a treebank and its speed on raw text, as a Markdown table.

    python tests/benchmarks/backends.py GOLD TEXT --pack wsj builtin spacy=en_core_web_sm nltk stanza=FOLDER

F1 is from gold tokens and the chunker's own tags. Speed is in tokens a second of processor time, from text to
trees, without loading.
"""

import argparse
import os
import time
from pathlib import Path


def main():
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("gold", type=Path)
    options.add_argument("text", type=Path)
    options.add_argument("chunkers", nargs="+", metavar="NAME[=MODEL]")
    options.add_argument("--pack", action="append", default=[])
    arguments = options.parse_intermixed_args()
    # One core, which must be settled before numpy loads.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    from rhframe import Parser, RhError
    from rhframe.base.files import read_text
    from rhframe.evaluation.evaluate import evaluate
    from rhframe.evaluation.gold import read_gold

    golds, text = read_gold(arguments.gold), read_text(arguments.text)
    print("| Chunker | Model | Labelled F1 | Against the first | Words a second | Against the first |")
    print("|---" * 6 + "|")
    first = None
    for choice in arguments.chunkers:
        name, _, model = choice.partition("=")
        try:
            parser = Parser(name, arguments.pack, model=model or None)
        except RhError as error:
            print(f"| {name} | {error} | | | | |")
            continue
        started = time.process_time()
        words = sum(len(sentence.tokens) for sentence in parser.parse(text))
        speed = words / (time.process_time() - started)
        f1 = evaluate(parser, golds).figures()["labelled_f1"]
        first = first or (f1, speed)
        figures = f"{f1:.1f} | {f1 - first[0]:+.1f} | {speed:,.0f} | {speed / first[1]:.2f}"
        print(f"| {name} | {Path(model).name or 'default'} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
