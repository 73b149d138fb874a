"""Prints the tables of docs/accuracy.md.

python tests/benchmarks/accuracy.py DATA [figures] [genres] [domains] [roberta] [ablations] [curve]
"""

import json
import os
import sys
import tempfile
from pathlib import Path

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

from rhframe_english.shallow.variants import join_hyphens

from rhframe import Parser
from rhframe.evaluation.evaluate import evaluate
from rhframe.evaluation.gold import Gold, read_gold
from rhframe.training.pack import TrainingPlan, train_pack

RUNS = (
    ("wsj/wsj", "wsj", "hybrid"),
    ("wsj/wsj", "wsj", "symbolic"),
    ("wsj/wsj", "none", "hybrid"),
    ("wsj/wsj", "none", "symbolic"),
    ("wsj/wsj", "none", "rules"),
    ("open/craft", "biomedical", "hybrid"),
    ("open/craft", "none", "hybrid"),
    ("open/masc", "none", "hybrid"),
    ("open/masc", "none", "symbolic"),
)
GENRES = ("dialogue", "forum", "law", "literature", "review")


def row(*cells):
    print("| " + " | ".join(f"{c:.1f}" if isinstance(c, float) else str(c) for c in cells) + " |", flush=True)


def head(*names):
    print()
    row(*names)
    print("|---" * len(names) + "|")


def figures(data, scratch):
    head(
        "Set",
        "Pack",
        "Scoring",
        "Labelled F1",
        "Unlabelled",
        "Tags",
        "Full parse",
        "TextTree F",
        "Exact",
        "Crossing",
    )
    for corpus, pack, scoring in RUNS:
        parser = Parser(packs=[] if pack == "none" else [pack], scoring=scoring)
        found = evaluate(parser, read_gold(data / f"{corpus}.dev.mrg")).figures()
        names = ("labelled_f1", "unlabelled_f1", "tagging", "coverage", "texttree_f1", "texttree_exact")
        cells = [found[name] for name in names]
        row(f"{Path(corpus).name}.dev", pack, scoring, *cells, f"{found['texttree_crossing']:.2f}")


def labelled_f1(parser, file):
    return evaluate(parser, read_gold(file)).figures()["labelled_f1"]


def genres(data, scratch, chunker="builtin"):
    head("Chunker", *(genre.title() for genre in GENRES), "Mean")
    parser = Parser(chunker)
    found = [labelled_f1(parser, data / f"genres/{genre}.dev.mrg") for genre in GENRES]
    row(chunker, *found, sum(found) / len(found))


def domains(data, scratch):
    joined = [Gold.of(join_hyphens(gold.tree)) for gold in read_gold(data / "open/craft.dev.mrg")]
    head("Set", "Pack", "Without it", "With it")
    for name, golds, pack in (
        ("law.dev", read_gold(data / "genres/law.dev.mrg"), "legal"),
        ("craft.dev, with hyphenated words joined", joined, "biomedical"),
    ):
        found = (evaluate(Parser(packs=named), golds).figures()["labelled_f1"] for named in ([], [pack]))
        row(name, pack, *found)


def roberta(data, scratch):
    genres(data, scratch, "roberta")
    head("Set", "Pack", "Labelled F1")
    for corpus, packs in (("wsj/wsj", []), ("wsj/wsj", ["wsj"]), ("open/craft", ["biomedical"])):
        found = labelled_f1(Parser("roberta", packs), data / f"{corpus}.dev.mrg")
        row(f"{Path(corpus).name}.dev", *packs or ["none"], found)


def ablations(data, scratch):
    golds = read_gold(data / "wsj/wsj.dev.mrg")
    rules = Parser(packs=["wsj"], scoring="rules").pipeline.rules

    def by_rules(without=(), prune=True, strict=True):
        ids = json.dumps([rule.id for rule in without])
        (scratch / "pack.toml").write_text(f'format = 1\nname = "ablation"\ndisable = {ids}\n')
        parser = Parser(packs=["wsj", scratch], scoring="rules", prune=prune)
        for beam in parser.pipeline.overlay.beams:
            beam.strict &= strict
        return parser

    counted = [rule for rule in rules if "likeliest" in rule.when.get("link", "")]
    head("Without", "Labelled F1", "Full parse", "Tied parses: median", "Only one", "Words a second")
    for name, settings in {
        "nothing": {},
        "the rules that read `likeliest`": {"without": counted},
        "any rule": {"without": rules},
        "strict pretests and cuts": {"strict": False},
        "pruning": {"prune": False},
    }.items():
        run = evaluate(by_rules(**settings), golds)
        found = run.figures()
        ties = f"{found['ties_median']:.0f}", f"{run.ties.count(1) / len(golds):.0%}"
        row(name, found["labelled_f1"], found["coverage"], *ties, f"{round(run.words_per_second, -2):,}")


def curve(data, scratch):
    train, dev = (read_gold(data / f"wsj/wsj.{part}.mrg") for part in ("train", "dev"))
    head("Trees", "Labelled F1", "Tags")
    for count in (0, 20, 100, 500):
        packs = [scratch / f"trees-{count}"] if count else []
        if count:
            train_pack([train[at * len(train) // count] for at in range(count)], packs[0], TrainingPlan())
        found = evaluate(Parser(packs=packs), dev).figures()
        row(count, found["labelled_f1"], found["tagging"])


if __name__ == "__main__":
    tables = {table.__name__: table for table in (figures, genres, domains, roberta, ablations, curve)}
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(tables):
        sys.exit(__doc__)
    for name in sys.argv[2:] or tables:
        with tempfile.TemporaryDirectory() as scratch:
            tables[name](Path(sys.argv[1]), Path(scratch))
