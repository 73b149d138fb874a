"""CoNLL-U, a block for each distinct reading of a sentence."""

from __future__ import annotations

from rhframe.formats.captions import printable
from rhframe.prules.result import DependencyRoot
from rhframe.trees.results import Link, Node, Reading, Sentence, Token
from rhframe_english.postparse.links import find_links
from rhframe_english.ud.arcs import Arcs
from rhframe_english.ud.enhanced import enhance
from rhframe_english.ud.morphology import features, lemma, universal_tag
from rhframe_english.ud.phrases import convert


def write(sentence: Sentence) -> str:
    """The best reading, then any others that differ from it in their dependencies."""
    if not sentence.tokens:
        return ""
    blocks = [_rows(sentence, sentence.tree, sentence.tokens, sentence.links)]
    for reading in sentence.alternatives:
        tokens = _retagged(sentence.tokens, reading)
        blocks.append(_rows(sentence, reading.tree, tokens, find_links(reading.tree, tokens)))
    heading = f"# text = {_text(sentence)}\n"
    if sentence.source:
        heading = f"# source = {printable(sentence.source)}\n{heading}"
    if not sentence.alternatives:
        return f"{heading}{blocks[0]}\n"
    return "".join([f"# reading = {n}\n{heading}{rows}\n" for n, rows in enumerate(dict.fromkeys(blocks), 1)])


def dependencies(tree: Node, tokens: list[Token]) -> Arcs:
    """The basic tree. The P-rule engine found its own, and any other is converted from the phrases."""
    if not isinstance(tree, DependencyRoot):
        return convert(tree, tokens)
    arcs = Arcs(tokens)
    arcs.heads, arcs.relations = tree.heads, tree.relations
    return arcs


def _retagged(tokens: list[Token], reading: Reading) -> list[Token]:
    """A lemma and features belong to a tag, and a reading may have other tags than the best one."""
    return [
        token if token.tag == tag else Token(token.text, token.start, token.end, tag, token.text.lower())
        for token, tag in zip(tokens, reading.tags, strict=True)
    ]


def _rows(sentence: Sentence, tree: Node, tokens: list[Token], links: list[Link]) -> str:
    arcs = dependencies(tree, tokens)
    dependents = arcs.dependents()
    edges = enhance(arcs, links, dependents)
    rows = []
    for word, token in enumerate(tokens):
        columns = [
            str(word + 1),
            token.text,
            lemma(arcs, word),
            universal_tag(arcs, word),
            token.tag.replace(" ", "_"),
            features(arcs, word, dependents),
            str(arcs.heads[word] + 1),
            arcs.relations[word],
            "|".join([f"{head + 1}:{label}" for head, label in edges[word]]),
            "SpaceAfter=No" if _is_joined(sentence, word) else "",
        ]
        for place in (1, 2, 4):
            columns[place] = printable(columns[place])
        rows.append("\t".join([column or "_" for column in columns]) + "\n")
    return "".join(rows)


def _is_joined(sentence: Sentence, word: int) -> bool:
    tokens = sentence.tokens
    return word + 1 < len(tokens) and tokens[word].end == tokens[word + 1].start


def _text(sentence: Sentence) -> str:
    """The forms with their spaces, since the format requires the two to agree exactly."""
    forms = [printable(token.text) or "_" for token in sentence.tokens]
    return "".join(
        [form if _is_joined(sentence, word) else form + " " for word, form in enumerate(forms)]
    ).rstrip()
