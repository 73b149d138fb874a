"""A sentence beyond the limits is cut into pieces, and their trees are joined into one."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from rhframe import limits
from rhframe.results import Link, Node, Sentence, Token
from rhframe.text.segment import Segment

_PIECE = 200
_OPENERS = frozenset(["(", "[", "{", "-LRB-", "-LSB-", "-LCB-"])
_CLOSERS = frozenset([")", "]", "}", "-RRB-", "-RSB-", "-RCB-"])
# How good a place for a cut the gap after each mark is.
_MARKS = {".": 4, "!": 4, "?": 4, ";": 3, ":": 2, "--": 2, "—": 2, ",": 1}


def run_within_limits(
    run: Callable[[Sequence[Segment]], list[Sentence]], segments: Sequence[Segment]
) -> list[Sentence]:
    """One sentence for each segment. `run` sees no segment that is too long or too deeply nested."""
    groups = [_pieces(segment) for segment in segments]
    parsed = iter(run([piece for group in groups for piece in group]))
    sentences = []
    for segment, group in zip(segments, groups, strict=True):
        sentence = next(parsed) if len(group) == 1 else _joined(segment, [next(parsed) for _ in group])
        warnings = [*segment.warnings, *sentence.warnings]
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


def _pieces(segment: Segment) -> list[Segment]:
    tokens = segment.tokens
    if len(tokens) <= limits.SENTENCE_NESTING:
        return [segment]
    size = len(tokens) if len(tokens) <= limits.SENTENCE_TOKENS else _PIECE
    pieces: list[Segment] = []
    start = 0
    while start < len(tokens):
        end = _piece_end(tokens, start, min(len(tokens), start + size))
        if end - start == len(tokens):
            return [segment]
        pieces.append(_piece(segment, start, end))
        start = end
    return pieces


def _piece_end(tokens: list[Token], start: int, stop: int) -> int:
    """The last of the strongest marks outside brackets, unless brackets nest too deep before it."""
    depth, best, strength = 0, stop, 1
    for index in range(start, stop):
        text = tokens[index].text
        if text in _OPENERS:
            depth += 1
            if depth > limits.SENTENCE_NESTING:
                return index
        elif text in _CLOSERS:
            depth = max(0, depth - 1)
        elif text in _MARKS and not depth and index - start >= _PIECE // 4 and _MARKS[text] >= strength:
            best, strength = index + 1, _MARKS[text]
    return stop if stop == len(tokens) else best


def _piece(segment: Segment, first: int, stop: int) -> Segment:
    def inside(spans: list[tuple[str, int, int]]) -> list[tuple[str, int, int]]:
        return [(label, a - first, b - first) for label, a, b in spans if first <= a and b <= stop]

    tokens = segment.tokens[first:stop]
    start, end = tokens[0].start, tokens[-1].end
    piece = Segment(segment.text[start - segment.start : end - segment.start], start, end, tokens)
    piece.entities, piece.chunks = inside(segment.entities), inside(segment.chunks)
    return piece


def _joined(segment: Segment, pieces: list[Sentence]) -> Sentence:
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
    sentence.complete = False
    sentence.links = links
    sentence.score = sum(piece.score for piece in pieces)
    sentence.warnings = [
        f"a sentence of {len(tokens):,} tokens was parsed in {len(pieces)} pieces; the limits are "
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
