"""What the labeller learns from, and the text that it labels."""

from __future__ import annotations

import random
from collections.abc import Iterator
from pathlib import Path

from rhframe_english.shallow.corpora import read_dependencies, read_rows, read_tagged
from rhframe_english.shallow.variants import join_hyphens

from rhframe.trees.treebank import Tree, read_treebank
from rhframe_wsj.labeller.spans import Item, tree_item


def passes(data: Path) -> list[list[Item]]:
    """Each pass has all the Penn trees. The other trees, which are less exact, thin out towards the end."""
    gold = [tree_item(tree) for tree in read_treebank(data / "wsj/wsj.train.mrg")]
    silver = [tree_item(tree, 1) for tree in read_treebank(data / "wsj/conll2000.silver.mrg")]
    masc = [tree_item(join_hyphens(tree), 2) for tree in read_treebank(data / "open/masc.train.mrg")]
    masc = [item for item in masc if len(item.words) > 6 and "/" not in item.words]
    for items in (silver, masc):
        random.Random(0).shuffle(items)
    return [
        gold + silver[:2800] + masc[:600],
        gold + silver[2800:3800] + masc[600:1700],
        gold + silver[3800:4100] + masc[1700:2500],
        gold + masc[2500:] + masc[:300],
        gold + masc[300:600],
    ]


def news(data: Path) -> Iterator[Item]:
    """The training part of CoNLL-2000, with its chunks."""
    for rows in read_rows(data / "wsj/conll2000.train.txt", " "):
        item = tree_item(Tree("", [Tree(tag, word=word) for word, tag, _ in rows]))
        for at, (_, tag, mark) in enumerate(rows):
            # There a possessive starts the next chunk, and in a tree it ends the last.
            if mark[2:] in ("NP", "ADJP", "ADVP", "PRT") and tag != "POS":
                if mark[0] == "I" and item.chunks and item.chunks[-1][2] == at - 1:
                    item.chunks[-1] = (mark[2:], item.chunks[-1][1], at)
                else:
                    item.chunks.append((mark[2:], at, at))
        yield item


def prose(data: Path) -> Iterator[Item]:
    """Half of the open corpora's whole sentences, in Penn tokens and without tags. More adds nothing."""
    sentences = [example.words for example in read_tagged(data / "open/masc.train.tagged")]
    for name in ("ewt", "gum"):
        sentences += [
            [word.word for word in s] for s in read_dependencies(data / f"open/{name}.train.conllu")
        ]
    for text in list(dict.fromkeys(" ".join(words).replace(" - ", "-") for words in sentences))[::2]:
        words = text.split()
        if 10 <= len(words) <= 60 and words[-1] in (".", "?", "''", '"') and not text[0].islower():
            yield Item(_directed(words), [""] * len(words))


def _directed(words: list[str]) -> list[str]:
    """With straight quotes written as opening and closing ones."""
    quotes = [at for at, word in enumerate(words) if word == '"']
    for number, at in enumerate(quotes):
        words[at] = "''" if at == len(words) - 1 or (number % 2 and at > 0) else "``"
    return words
