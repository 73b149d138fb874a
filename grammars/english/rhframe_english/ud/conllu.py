"""CoNLL-U, a block for each distinct reading of a sentence."""

from __future__ import annotations

import json
import re
from typing import Final
from unicodedata import is_normalized, normalize
from urllib.parse import quote

from rhframe.formats.captions import printable
from rhframe.prules.result import DependencyRoot
from rhframe.trees.results import Link, Node, Reading, Sentence, Token
from rhframe_english.postparse.links import find_links
from rhframe_english.ud.arcs import Arcs
from rhframe_english.ud.enhanced import enhance
from rhframe_english.ud.morphology import features, lemma, universal_tag
from rhframe_english.ud.phrases import convert
from rhframe_english.ud.validity import make_valid

# A kept field may not pass for a comment that has a meaning already.
_RESERVED: Final = re.compile(r"(?:text|source|row|reading|)$|sent_id|newdoc|newpar|parallel_id|global\.")


def write(sentence: Sentence, sent_id: str | int | None = None) -> str:
    """The best reading, then any others that differ from it in their dependencies.

    The default `sent_id` is the sentence's place, so it is unique among the sentences of one text or one run.
    """
    if not sentence.tokens:
        return ""
    forms = [_field(token.text) for token in sentence.tokens]
    joined = _joined(sentence, forms)
    blocks = [_rows(sentence.tree, sentence.tokens, sentence.links, forms, joined)]
    for reading in sentence.alternatives:
        tokens = _retagged(sentence.tokens, reading)
        blocks.append(_rows(reading.tree, tokens, find_links(reading.tree, tokens), forms, joined))
    name = _place(sentence) if sent_id is None else _name(str(sent_id))
    # The format requires the text to be exactly the forms and their spaces.
    text = "".join([form if joined[word] else form + " " for word, form in enumerate(forms)]).rstrip()
    heading = f"{_origin(sentence)}# text = {text}\n"
    if not sentence.alternatives:
        return f"# sent_id = {name}\n{heading}{blocks[0]}\n"
    return "".join(
        [
            f"# sent_id = {name}{f'.{n}' if n > 1 else ''}\n# reading = {n}\n{heading}{rows}\n"
            for n, rows in enumerate(dict.fromkeys(blocks), 1)
        ]
    )


def dependencies(tree: Node, tokens: list[Token]) -> Arcs:
    """The basic tree. The P-rule engine found its own, and any other is converted from the phrases."""
    if isinstance(tree, DependencyRoot):
        arcs = Arcs(tokens)
        arcs.heads, arcs.relations = list(tree.heads), list(tree.relations)
        arcs.tags = [token.tag for token in tokens]
    else:
        arcs = convert(tree, tokens)
    if tokens:
        make_valid(arcs)
    return arcs


def _field(text: str) -> str:
    return (text if text.isascii() and text.isalnum() else normalize("NFC", printable(text))) or "_"


def _name(text: str) -> str:
    """An id has neither spaces nor slashes."""
    return quote(text, safe="/", errors="backslashreplace").replace("/", ":") or "_"


def _place(sentence: Sentence) -> str:
    kept = sentence.fields.get("sent_id")
    if kept is not None and kept != "":
        return _name(str(kept)) + (
            f"-c{sentence.start}" if sentence.start and sentence.row is not None else ""
        )
    source = f"{_name(sentence.source)}-" if sentence.source else ""
    row = "" if sentence.row is None else f"r{sentence.row}-"
    return f"{source}{row}c{sentence.start}"


def _origin(sentence: Sentence) -> str:
    lines = [f"# source = {_field(sentence.source)}\n"] if sentence.source else []
    if sentence.row is not None:
        lines.append(f"# row = {sentence.row}\n")
    for key, value in sentence.fields.items():
        if key != "sent_id":
            name = _field(key).replace("=", "_")
            shown = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, default=str)
            lines.append(f"# {'field_' if _RESERVED.match(name) else ''}{name} = {_field(shown)}\n")
    return "".join(lines)


def _retagged(tokens: list[Token], reading: Reading) -> list[Token]:
    """A lemma and features belong to a tag, and a reading may have other tags than the best one."""
    return [
        token if token.tag == tag else Token(token.text, token.start, token.end, tag, token.text.lower())
        for token, tag in zip(tokens, reading.tags, strict=True)
    ]


def _rows(tree: Node, tokens: list[Token], links: list[Link], forms: list[str], joined: list[bool]) -> str:
    arcs = dependencies(tree, tokens)
    dependents = arcs.dependents()
    edges = enhance(arcs, links, dependents)
    rows = []
    for word, token in enumerate(tokens):
        # Only the first part of a broken word is described.
        part = arcs.relations[word] == "goeswith"
        columns = [
            str(word + 1),
            forms[word],
            "" if part else _field(lemma(arcs, word)),
            universal_tag(arcs, word),
            _field(token.tag).replace(" ", "_"),
            "" if part else features(arcs, word, dependents),
            str(arcs.heads[word] + 1),
            arcs.relations[word],
            "|".join([f"{head + 1}:{label}" for head, label in edges[word]]),
            "SpaceAfter=No" if joined[word] else "",
        ]
        rows.append("\t".join([column or "_" for column in columns]) + "\n")
    return "".join(rows)


def _joined(sentence: Sentence, forms: list[str]) -> list[bool]:
    """Whether no space follows each token. One must, if an accent would otherwise join the token before."""
    gaps = sentence._gaps(0, len(forms))
    joined = [not gap for gap in gaps[1:]] + [False]
    for word in range(len(forms) - 1):
        if joined[word] and not forms[word + 1].isascii():
            joined[word] = is_normalized("NFC", "".join(forms[max(word - 2, 0) : word + 2]))
    return joined
