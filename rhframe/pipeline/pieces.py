"""A sentence beyond the limits is cut into pieces, and their trees are joined into one."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from rhframe.base import limits
from rhframe.pipeline.marks import with_marks
from rhframe.plugins.specs import Grammar
from rhframe.text.segment import Segment
from rhframe.trees.escapes import ESCAPES
from rhframe.trees.results import Link, Node, Sentence, Token

_PIECE = 150
# Beyond this many tokens a sentence is a list or a table, and small pieces keep its cost down.
_HUGE = 2000
_SMALL_PIECE = 30
# What each bracket adds to the depth, as it is typed and as a treebank escapes it.
_BRACKETS = {form: 1 if mark in "([{" else -1 for mark, name in ESCAPES.items() for form in (mark, name)}
# How good a place for a cut the gap after each mark is.
_MARKS = {".": 4, "!": 4, "?": 4, ";": 3, ":": 2, "--": 2, "—": 2, ",": 1}


def run_within_limits(
    run: Callable[[Sequence[Segment]], list[Sentence]], segments: Sequence[Segment], grammar: Grammar
) -> list[Sentence]:
    """One sentence for each segment. `run` sees none that is too long, too deeply nested or has marks."""
    groups = [_pieces(segment.plain or segment, grammar) for segment in segments]
    parsed = iter(run([piece for group in groups for piece in group if isinstance(piece, Segment)]))
    sentences = []
    for given, group in zip(segments, groups, strict=True):
        segment = given.plain or given
        pieces = [next(parsed) if isinstance(piece, Segment) else piece for piece in group]
        sentence = pieces[0] if group[0] is segment else _joined(segment, pieces, grammar)
        if given is not segment:
            with_marks(sentence, given, grammar.mark_tag)
        warnings = [*given.warnings, *segment.warnings, *sentence.warnings]
        if len(segment.text) > limits.TOKEN_CHARACTERS and any(
            len(token.text) > limits.TOKEN_CHARACTERS for token in segment.tokens
        ):
            warnings.append(
                f"a token of more than {limits.TOKEN_CHARACTERS:,} characters was judged by its ends"
            )
        if warnings:
            sentence.warnings = list(dict.fromkeys(warnings))
        sentences.append(sentence)
    return sentences


def _pieces(segment: Segment, grammar: Grammar) -> list[Segment | Sentence]:
    """The segments to parse. Where brackets nest too deep, each run of them stands apart, with its tree."""
    tokens = segment.tokens
    deep = len(tokens) > limits.SENTENCE_NESTING and _depth(tokens) > limits.SENTENCE_NESTING
    if not deep and len(tokens) <= limits.SENTENCE_TOKENS:
        return [segment]
    size = _PIECE if len(tokens) <= _HUGE else _SMALL_PIECE
    pieces: list[Segment | Sentence] = []
    start = 0
    while start < len(tokens):
        bare = deep and tokens[start].text in _BRACKETS
        end = limit = min(len(tokens), start + size)
        if deep:
            end = start + 1
            while end < limit and (tokens[end].text in _BRACKETS) == bare:
                end += 1
        if end == limit < len(tokens):
            end = _best_cut(tokens, start, end)
        piece = _piece(segment, start, end)
        pieces.append(_bare_brackets(piece, *grammar.scheme().bracket_tags) if bare else piece)
        start = end
    return pieces


def _depth(tokens: list[Token]) -> int:
    depth = deepest = 0
    for token in tokens:
        if token.text in _BRACKETS:
            depth = max(0, depth + _BRACKETS[token.text])
            deepest = max(deepest, depth)
    return deepest


def _best_cut(tokens: list[Token], start: int, stop: int) -> int:
    """After the last of the strongest marks outside brackets."""
    depth, best, strength = 0, stop, 1
    for index in range(start, stop):
        text = tokens[index].text
        depth = max(0, depth + _BRACKETS.get(text, 0))
        if not depth and index - start >= (stop - start) // 4 and _MARKS.get(text, 0) >= strength:
            best, strength = index + 1, _MARKS[text]
    return best


def _bare_brackets(piece: Segment, opening: str, closing: str) -> Sentence:
    tokens = [
        Token(t.text, t.start, t.end, t.tag or (opening if _BRACKETS[t.text] > 0 else closing), t.text)
        for t in piece.tokens
    ]
    leaves = [Node(token.tag, "", index == 0, index, index + 1, []) for index, token in enumerate(tokens)]
    return Sentence(
        piece.text, piece.start, piece.end, tokens, Node("ROOT", "", True, 0, len(leaves), leaves)
    )


def _piece(segment: Segment, first: int, stop: int) -> Segment:
    def inside(spans: list[tuple[str, int, int]]) -> list[tuple[str, int, int]]:
        return [(label, a - first, b - first) for label, a, b in spans if first <= a and b <= stop]

    tokens = segment.tokens[first:stop]
    start, end = tokens[0].start, tokens[-1].end
    piece = Segment(segment.text[start - segment.start : end - segment.start], start, end, tokens)
    piece.entities, piece.chunks = inside(segment.entities), inside(segment.chunks)
    return piece


def _joined(segment: Segment, pieces: list[Sentence], grammar: Grammar) -> Sentence:
    """The pieces' phrases side by side under the root. The first piece's head is the head of all."""
    tokens: list[Token] = []
    children: list[Node] = []
    links: list[Link] = []
    for piece in pieces:
        phrases = _phrases(piece.tree)
        pending = list(phrases)
        while pending:
            node = pending.pop()
            node.start += len(tokens)
            node.end += len(tokens)
            pending += node.children
        for child in phrases:
            if child.head and tokens:
                child.head, child.fun = False, "PIECE"
        shift = len(tokens)
        links += [
            Link(old.kind, old.fun, old.head + shift, old.word + shift, old.start + shift, old.end + shift)
            for old in piece.links
        ]
        children += phrases
        tokens += piece.tokens
    root = Node("ROOT", "", True, 0, len(tokens), children)
    root.penn = ("ROOT", "FRAG")
    sentence = Sentence(segment.text, segment.start, segment.end, tokens, root)
    sentence.grammar = grammar.stored_name
    sentence.complete = False
    sentence.links = links
    sentence.score = sum(piece.score for piece in pieces)
    sentence.warnings = [
        f"a sentence of {len(tokens):,} tokens was parsed in pieces; the limits are "
        f"{limits.SENTENCE_TOKENS} tokens and {limits.SENTENCE_NESTING} nested brackets",
        *[warning for piece in pieces for warning in piece.warnings],
    ]
    return sentence


def _phrases(root: Node) -> list[Node]:
    """What stands under a piece's root, inside any Penn bracket that the root supplied."""
    if len(root.penn) < 2:
        return root.children
    phrase = Node(root.penn[1], "HEAD", True, root.start, root.end, root.children)
    phrase.penn = root.penn[1:]
    return [phrase]
