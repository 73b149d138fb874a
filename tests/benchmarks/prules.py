"""Prints the tables of docs/prules.md, in Markdown.

    python tests/benchmarks/prules.py DATA [accuracy] [fallback] [semantics] [answers]

DATA is the corpora folder. With no table named, it prints all. `semantics` and `answers` train models of
their own, and take a few minutes each. Speed is in tokens a second of processor time, without loading.
"""

import argparse
import copy
import gc
import os
import random
import time
from dataclasses import replace
from itertools import product
from pathlib import Path

# One core, which must be settled before numpy loads.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

from rhframe import Parser
from rhframe.evaluation.attachment import AttachmentScores
from rhframe.evaluation.evaluate import evaluate
from rhframe.evaluation.gold import Gold, read_gold
from rhframe.prules.engine import Engine
from rhframe.training.prules.answers import Pupil
from rhframe.training.prules.pack import Course
from rhframe.training.sampling import evenly
from rhframe.trees.conllu import read_conllu

KINDS = ("dropped", "doubled", "swapped")
# The grammar seldom gives up. With so few steps it often must, which gives a larger sample.
FEW_STEPS = 1000


def table(*columns):
    row(*columns)
    print("|---" * len(columns) + "|")


def row(*cells):
    print("|", " | ".join(f"{c:.1f}" if isinstance(c, float) else str(c) for c in cells), "|", flush=True)


def accuracy(data):
    parser = Parser(engine="prules")
    parser.parse("Load the model.")
    table("Text", "Unlabelled attachment", "Labelled attachment", "Words a second")
    for name in ("ewt", "gum"):
        golds = read_conllu(data / f"open/{name}.dev.conllu")
        started = time.process_time()
        roots = [(s.tree.heads, s.tree.relations) for s in parser.pipe_tokens(gold.words for gold in golds)]
        speed = sum(len(gold.words) for gold in golds) / (time.process_time() - started)
        score = AttachmentScores()
        for gold, links in zip(golds, roots, strict=True):
            score.add(gold, *links)
        row(f"`{name}.dev`", score.uas, score.las, f"{round(speed, -2):,.0f}")
    figures = evaluate(Parser(packs=["wsj"], engine="prules"), read_gold(data / "wsj/wsj.dev.mrg")).figures()
    print(f"\nLabelled F1 of the phrase trees on wsj.dev, with the wsj pack: {figures['labelled_f1']:.1f}")


def damaged(gold, kind, rng):
    """The gold tree with a word taken out, written twice, or exchanged with the next. Brackets stay."""
    tree = copy.deepcopy(gold.tree)
    words = [leaf for leaf, skipped in zip(tree.leaves(), gold.skipped(), strict=True) if not skipped]
    if len(words) < 2:
        return gold
    at = rng.randrange(len(words) - (kind == "swapped"))
    word = words[at]
    if kind == "dropped":
        word.label = "-NONE-"
    elif kind == "doubled":
        # A bracket with no label is not scored.
        word.children, word.label, word.word = [replace(word), replace(word)], "", None
    else:
        other = words[at + 1]
        word.label, word.word, other.label, other.word = other.label, other.word, word.label, word.word
    return Gold.of(tree)


def is_connected(sentence):
    """Whether it has every token once, one head in each phrase, and no fragment that hangs loose."""
    nodes = [sentence.tree]
    for node in nodes:
        nodes += node.children
    return (
        sorted(node.start for node in nodes if not node.children) == list(range(len(sentence.tokens)))
        and all(sum(child.head for child in node.children) == 1 for node in nodes if node.children)
        and (sentence.complete or sum(child.fun != "PUNCT" for child in sentence.tree.children) == 1)
    )


def fallback(data):
    joining, bare = Parser(packs=["wsj"]), Parser(packs=["wsj"])
    bare.pipeline.prules = None
    golds = read_gold(data / "wsj/wsj.dev.mrg")
    table("A word is", "Steps", "One connected tree", "No full parse", "F1, fragments", "F1, joined")
    for steps, kind in product((None, FEW_STEPS), KINDS):
        for parser in (joining, bare) if steps else ():
            parser.pipeline.overlay.searcher.budget = steps
        rng = random.Random(0)
        changed = [damaged(gold, kind, rng) for gold in golds]
        sentences = list(joining.pipe_tokens(gold.tokens for gold in changed))
        connected = sum(map(is_connected, sentences))
        failed = [gold for gold, sentence in zip(changed, sentences, strict=True) if not sentence.complete]
        scores = [evaluate(parser, failed).figures().get("labelled_f1", "") for parser in (bare, joining)]
        row(kind, f"{steps:,}" if steps else "all", f"{connected} of {len(golds)}", len(failed), *scores)


def only_prepositional(gold):
    """All but the nouns of prepositional phrases are marked as punctuation, which is not scored."""
    marked = {head for head, relation in zip(gold.heads, gold.relations, strict=True) if relation == "case"}
    counted = [r if at in marked and r in ("obl", "nmod") else "punct" for at, r in enumerate(gold.relations)]
    return replace(gold, relations=counted)


def semantics(data):
    train, dev = (read_conllu(data / f"open/ewt.{part}.conllu") for part in ("train", "dev"))
    phrases = [only_prepositional(gold) for gold in dev if "case" in gold.relations]
    sizes = (100, 1000, len(train))
    table("Trained and run with", *(f"{size:,} trees" for size in sizes))
    for name, written, learned in (
        ("No semantics", False, False),
        ("The written preferences", True, False),
        ("Those, and weights for classes and expectations", True, True),
    ):
        scores = []
        for size in sizes:
            course = Course(fresh=True)
            if not written:
                course.engine = Engine(course.engine.language, course.engine.model, [])
            course.engine.use(replace(course.engine.model, semantic=learned))
            course.learn_trees(evenly(train, size))
            scores.append(f"{course.score(dev).uas:.1f} ({course.score(phrases).uas:.1f})")
        row(name, *scores)


def answers(data):
    train, dev = (read_conllu(data / f"open/ewt.{part}.conllu") for part in ("train", "dev"))
    random.Random(0).shuffle(train)
    marks = (0, 100, 300, 1000, 3000)
    table("Sentences judged", *(f"{mark:,}" for mark in marks))
    for trees, longest in ((0, 15), (20, 15), (20, 40)):
        short = [gold for gold in train[trees:] if 3 <= len(gold.words) <= longest]
        course = Course(fresh=True)
        if trees:
            course.learn_trees(train[:trees])
        pupil, scores = Pupil(course.engine), []
        for start, stop in zip((0, *marks), marks, strict=False):
            pupil.study_gold(course.shallow, short[start:stop])
            scores.append(course.score(evenly(dev, 500)).uas)
        row(f"From {f'{trees} trees' if trees else 'weights of zero'}, 3 to {longest} tokens", *scores)


def main():
    tables = {function.__name__: function for function in (accuracy, fallback, semantics, answers)}
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("data", type=Path)
    options.add_argument("tables", nargs="*")
    arguments = options.parse_args()
    if not set(arguments.tables) <= set(tables):
        options.error(f"the tables are {', '.join(tables)}")
    gc.set_threshold(100_000, 20, 20)  # as `rh` does
    for name in arguments.tables or tables:
        tables[name](arguments.data)
        print()


if __name__ == "__main__":
    main()
