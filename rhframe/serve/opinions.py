"""A second opinion: the same grammar, packs and corrections on another chunker."""

from __future__ import annotations

from dataclasses import replace

from rhframe.base.errors import SetupError
from rhframe.formats.captions import nodes
from rhframe.parser import Parser
from rhframe.plugins.registry import registry, scheme_of
from rhframe.plugins.specs import Chunker
from rhframe.trees.brackets import trimmed
from rhframe.trees.results import Node, Sentence
from rhframe.trees.treebank import Bracket


def other_chunker(parser: Parser) -> str | None:
    """roberta if it is installed, or for roberta itself the built-in one."""
    if parser.recipe.chunker == "roberta":
        return "builtin"
    return "roberta" if "roberta" in registry().names(Chunker) and parser.setup.grammar.default else None


def other_parser(parser: Parser) -> Parser:
    """It takes some seconds to load."""
    chunker = other_chunker(parser)
    if chunker is None:
        raise SetupError(
            "There is no other chunker. Run `pip install ./plugins/roberta` in rhframe's source."
        )
    return replace(parser.recipe, chunker=chunker, model=None, corrections=()).build()


def penn_phrases(sentence: Sentence, tree: Node) -> list[Bracket]:
    """Those of one reading, without the punctuation at their edges."""
    everything = nodes(tree)
    found = [(label, node.start, node.end) for node in everything for label in node.penn if label != "ROOT"]
    return trimmed(found, punctuation(sentence))


def punctuation(sentence: Sentence) -> list[bool]:
    """For each token, whether it is that."""
    marks = scheme_of(sentence.grammar).punctuation
    return [token.tag in marks for token in sentence.tokens]
