"""Dependencies as arcs over the words, each from a head to its dependent."""

from __future__ import annotations

from itertools import accumulate

from rhframe.formats.captions import nodes
from rhframe.formats.layout import BAR_HEIGHT, WORD_HEIGHT, Cell, Label, Layout, shown, word_width
from rhframe.plugins.registry import registry
from rhframe.trees.conllu import Dependencies, parse_conllu
from rhframe.trees.results import Node, Sentence, Token

_LEVEL = 27
# An arc leaves its head this far from the middle, where the arrow of the head's own arc arrives.
_ASIDE = 7
_CORNER = 6
_ARROW = 6


def dependencies(sentence: Sentence, tree: Node) -> Dependencies:
    """Those of one reading, as the grammar's `conllu` format gives them."""
    tags = [node.cat for node in nodes(tree) if not node.children]
    tokens = [
        token if token.tag == tag else Token(token.text, token.start, token.end, tag, token.text.lower())
        for token, tag in zip(sentence.tokens, tags, strict=False)
    ]
    reading = Sentence(sentence.text, sentence.start, sentence.end, tokens, tree)
    return next(parse_conllu(registry().format("conllu", sentence.grammar).write(reading)), Dependencies())


def lay_out(parse: Dependencies, tokens: list[Token]) -> Layout:
    """For each word a cell for its relation, whose node is over that word alone, and a cell for itself."""
    if not tokens:
        return Layout([], 0, 0)
    words = [shown(token) for token in tokens]
    labels = [Label(relation) for relation in parse.relations]
    widths = [max(word_width(word), Label(tag).width) for word, tag in zip(words, parse.tags, strict=True)]
    root = parse.heads.index(-1)
    widths[root] = max(widths[root], labels[root].width)
    steps = [(widths[at] + widths[at + 1] + 1) // 2 for at in range(len(words) - 1)]
    levels, taken = [0] * len(words), [0] * len(steps)
    for word in sorted(
        set(range(len(words))) - {root}, key=lambda word: (abs(parse.heads[word] - word), word)
    ):
        start, end = sorted((word, parse.heads[word]))
        levels[word] = 1 + max(taken[start:end])
        taken[start:end] = [levels[word]] * (end - start)
        steps[start] += max(0, labels[word].width + _ASIDE + 2 * _CORNER - sum(steps[start:end]))
    levels[root] = 1 + max(taken, default=0)
    middles = list(accumulate(steps, initial=widths[0] // 2))
    floor = levels[root] * _LEVEL + BAR_HEIGHT // 2
    cells, lines, arrows = [], [], []
    for word, (head, label, middle) in enumerate(zip(parse.heads, labels, middles, strict=True)):
        y, centre = floor - levels[word] * _LEVEL, middle
        if word == root:
            lines.append(f"M{middle} {y}V{floor - _ARROW}")
        else:
            way = 1 if word > head else -1
            origin, bend = middles[head] + way * _ASIDE, way * _CORNER
            lines.append(
                f"M{origin} {floor}V{y + _CORNER}q0 -{_CORNER} {bend} -{_CORNER}"
                f"H{middle - bend}q{bend} 0 {bend} {_CORNER}V{floor - _ARROW}"
            )
            centre = (origin + middle) // 2
        arrows.append(f"M{middle} {floor}l-3 -{_ARROW + 1}h6z")
        leaf = Node(parse.tags[word], "", False, word, word + 1, [])
        arc = Node(label.category, "", False, word, word + 1, [leaf])
        x = middle - widths[word] // 2
        cells.append(
            Cell(arc, 0, centre - label.width // 2, y - BAR_HEIGHT // 2, label.width, BAR_HEIGHT, label)
        )
        cells.append(Cell(leaf, 1, x, floor, widths[word], WORD_HEIGHT, Label(leaf.cat), words[word]))
    width = max(cell.x + cell.width for cell in cells)
    return Layout(cells, width, floor + WORD_HEIGHT, {"head": "".join(lines), "arrow": "".join(arrows)})
