from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def shared():
    """The folder of corpora and tools beside the checkout. Tests that need it are skipped without it."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("the corpora folder is not here")
    return folder


@pytest.fixture(scope="session")
def sentence_from():
    """Builds a sentence from Penn brackets, with no parser. A label may be `CAT*|FUNCTION|SCORE|rule`."""
    from rhframe.evaluation.treebank import parse_trees
    from rhframe.results import Node, Sentence, Token

    def node_from(tree, tokens):
        name, function, score, rule = [*tree.label.split("|"), "", "", ""][:4]
        category, start = name.rstrip("*"), len(tokens)
        if tree.word is not None:
            offset = tokens[-1].end + 1 if tokens else 0
            (word,) = tree.words()
            tokens.append(Token(word, offset, offset + len(word), category, word.lower()))
        children = [node_from(child, tokens) for child in tree.children]
        node = Node(category, function, name.endswith("*"), start, len(tokens), children)
        node.penn, node.score, node.rule = (category,) if children else (), int(score or 0), rule
        return node

    def build(brackets):
        tokens = []
        tree = node_from(next(parse_trees(f"(ROOT* {brackets})")), tokens)
        text = " ".join(token.text for token in tokens)
        return Sentence(text, 0, len(text), tokens, tree)

    return build


@pytest.fixture(scope="session")
def parser():
    """The default parser, built once."""
    from rhframe import Parser

    return Parser()
