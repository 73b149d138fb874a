"""Rebuilds the shipped chunker models: `python -m rhframe_english.shallow.rebuild DATA PACKS [NAME...]`."""

from __future__ import annotations

from pathlib import Path

from rhframe.evaluation.treebank import Tree, read_treebank
from rhframe.training.chunker import Corpus
from rhframe_english.shallow.corpora import read_conll2000, read_dependencies, read_tagged, tree_example
from rhframe_english.shallow.training import corpus, tree_corpus


def _without_turn_marks(tree: Tree) -> Tree:
    """MASC's transcripts end each utterance with a slash, tagged SU, that no other text has."""
    return Tree(tree.label, [_without_turn_marks(c) for c in tree.children if c.label != "SU"], tree.word)


def _open_corpora(data: Path) -> dict[str, Corpus]:
    folder = data / "open"
    masc = [_without_turn_marks(tree) for tree in read_treebank(folder / "masc.train.mrg")]
    return {
        "masc": tree_corpus(masc, joined=0.5),
        "gum": tree_corpus(read_treebank(folder / "gum.train.mrg"), joined=0.6),
        "craft": tree_corpus(read_treebank(folder / "craft.train.mrg"), joined=0.3),
        "ewt": corpus(read_dependencies(folder / "ewt.train.conllu")),
        "gum-dependencies": corpus(read_dependencies(folder / "gum.train.conllu")),
        "masc-tags": corpus(read_tagged(folder / "masc.train.tagged")),
    }


def _wsj_corpora(data: Path) -> dict[str, Corpus]:
    folder = data / "wsj"
    silver = read_treebank(folder / "conll2000.silver.mrg")
    parsed = {tuple(tree_example(tree).words) for tree in silver}
    rest = (e for e in read_conll2000(folder / "conll2000.train.txt") if tuple(e.words) not in parsed)
    return {
        "wsj": tree_corpus(read_treebank(folder / "wsj.train.mrg")),
        "silver": tree_corpus(silver),
        "conll": corpus(rest),
    }
