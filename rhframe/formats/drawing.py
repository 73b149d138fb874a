"""One tree as SVG shapes, in any style and with either kind of labels."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from html import escape
from typing import Literal, get_args

from rhframe.base.errors import SetupError
from rhframe.formats import arcs, bars, branching
from rhframe.formats.captions import function, printable, signed
from rhframe.formats.glossary import glossary_of, meaning
from rhframe.formats.layout import Cell
from rhframe.plugins.registry import scheme_of
from rhframe.trees.results import Node, Sentence

Style = Literal["branching", "bars", "arcs"]
Labels = Literal["rh", "penn"]

# A phrase is tinted by the type of its innermost treebank label.
_TINTS = {"noun": "n", "verb": "v", "preposition": "p", "modifier": "a"}


@dataclass(frozen=True)
class Drawing:
    """The content of a picture, and its size."""

    width: int
    height: int
    body: str

    def element(self) -> str:
        """An `svg` element. It needs a sheet of `palette`."""
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" class="rh-tree" width="{self.width}" '
            f'height="{self.height}" viewBox="0 0 {self.width} {self.height}">{self.body}</svg>'
        )


def draw(
    sentence: Sentence,
    tree: Node,
    style: Style,
    labels: Labels,
    *,
    width: int = bars.WIDTH,
    for_scripts: bool = False,
) -> Drawing:
    """One reading of a sentence. Bars wrap at `width`. `for_scripts` adds each node's tokens and depth."""
    for name, value, choices in (("style", style, get_args(Style)), ("labels", labels, get_args(Labels))):
        if value not in choices:
            raise SetupError(f"Unknown {name} {value!r}. Choose from: {', '.join(choices)}.")
    tokens = sentence.tokens
    if style == "arcs":
        parse = arcs.dependencies(sentence, tree)
        layout, describer = arcs.lay_out(parse, tokens), _Describer(sentence, "relations", parse.heads)
    else:
        shaped = penn_shaped(tree) if labels == "penn" else tree
        layout = bars.lay_out(shaped, tokens, width) if style == "bars" else branching.lay_out(shaped, tokens)
        describer = _Describer(sentence, "penn" if labels == "penn" else "categories", [])
    types = scheme_of(sentence.grammar).phrase_types
    parts = [f'<path class="{name}" d="{data}"/>' for name, data in layout.paths.items() if data]
    parts += [_cell(cell, describer.describe(cell.node), types, for_scripts) for cell in layout.cells]
    return Drawing(layout.width, layout.height, "".join(parts))


def penn_shaped(tree: Node) -> Node:
    """The tree that the `ptb` format writes, with no heads, functions or scores."""
    top = Node("ROOT", "", False, tree.start, tree.end, [])
    pending = [(tree, top)]
    while pending:
        node, parent = pending.pop()
        for label in node.penn:
            if label != "ROOT":
                parent.children.append(Node(label, "", False, node.start, node.end, []))
                parent = parent.children[-1]
                parent.penn = (label,)
        if node.children or node is tree:
            pending += [(child, parent) for child in reversed(node.children)]
        else:
            parent.children.append(Node(node.cat, "", False, node.start, node.end, []))
    return top


def _cell(cell: Cell, description: str, types: Mapping[str, str], for_scripts: bool) -> str:
    node, label = cell.node, cell.label
    classes = [_tint(node, types) if node.children else "w"]
    classes += ["c"] * cell.continued + ["b"] * (node.score < 0)
    text = escape(label.category, quote=False)
    if label.function:
        text += f' <tspan class="f">{escape(label.function)}</tspan>'
    if label.score:
        text += f' <tspan class="{"u" if node.score > 0 else "d"}">{label.score}</tspan>'
    middle, bottom = cell.x + cell.width // 2, cell.y + cell.height
    texts = f'<text x="{middle}" y="{bottom - (6 if node.children else 26)}">{text}</text>' if text else ""
    if not node.children:
        texts += f'<text class="t" x="{middle}" y="{bottom - 8}">{escape(cell.word, quote=False)}</text>'
    place = f' data-at="{node.start} {node.end} {cell.depth}"' if for_scripts else ""
    return (
        f'<g class="{" ".join(classes)}"{place}><title>{description}</title>'
        f'<rect x="{cell.x}" y="{cell.y}" width="{cell.width}" height="{cell.height}" rx="4"/>{texts}</g>'
    )


def _tint(node: Node, types: Mapping[str, str]) -> str:
    while not node.penn and len(node.children) == 1:
        node = node.children[0]
    return _TINTS.get(types.get(node.penn[-1], ""), "s") if node.penn else "s"


class _Describer:
    """Writes the tips. `kind` is that of the phrases' labels. For arcs, `governors` are the words' heads."""

    def __init__(self, sentence: Sentence, kind: str, governors: list[int]) -> None:
        self.tokens = sentence.tokens
        self.glossary = glossary_of(sentence.grammar)
        self.kind = kind
        self.governors = governors
        # Spares a deep tree from walking the same chain of heads again.
        self.heads: dict[int, Node] = {}

    def describe(self, node: Node) -> str:
        penn = f" (Penn {' '.join(node.penn)})" if node.penn and node.penn != (node.cat,) else ""
        lines = [f"{node.cat} {function(node)}".rstrip() + penn]
        for kind, label in (
            (self.kind if node.children else "tags", node.cat),
            ("functions", function(node)),
        ):
            if found := meaning(self.glossary, kind, label):
                lines.append(f"{label}: {found}" if function(node) else found)
        if not node.children or self.kind == "categories":
            lines += self._word(node)
        elif self.governors and self.governors[node.start] >= 0:
            lines.append(f"{self.tokens[self.governors[node.start]].text} → {self.tokens[node.start].text}")
        if node.score or node.rule:
            lines.append(f"score {signed(node.score)}" + (f" by rule {node.rule}" if node.rule else ""))
        return "&#10;".join([escape(printable(line), quote=False) for line in lines])

    def _word(self, node: Node) -> list[str]:
        head = self._head(node)
        token = self.tokens[head.start]
        lines = [f"{'head' if node.children else 'word'}: {token.text}/{head.cat}"]
        # A token's lemma and features are those of the best reading, and another may give it another tag.
        if token.tag == head.cat:
            if token.lemma and token.lemma != token.text:
                lines[0] += f", lemma {token.lemma}"
            if token.features:
                lines.append("features: " + " ".join(sorted(token.features)))
        return lines

    def _head(self, node: Node) -> Node:
        chain = []
        while node.children and id(node) not in self.heads:
            chain.append(id(node))
            node = node.head_child()
        leaf = self.heads.get(id(node), node)
        self.heads.update(dict.fromkeys(chain, leaf))
        return leaf
