"""From a treebank's tree to the answers that the network should give."""

from __future__ import annotations

from dataclasses import dataclass, field

from rhframe.shallow.pointers import distance_label
from rhframe.trees.treebank import Tree
from rhframe_english.shallow.chunking import Group, is_possessor, parts, whole_chunk
from rhframe_english.shallow.labels import HEADS, INNER, SKIPPED, standard_tag
from rhframe_english.shallow.phrases import TreebankPhrase, simplify

Span = tuple[str, int, int]


@dataclass
class Analysis:
    """A sentence's gold tags, chunks, inner phrases and joins. A tag that has no equivalent is ""."""

    words: list[str]
    tags: list[str]
    chunks: list[Span] = field(default_factory=list)
    # The outermost phrases inside chunks, and the phrases right inside those. Possessors are in neither.
    inner: list[Span] = field(default_factory=list)
    nested: list[Span] = field(default_factory=list)
    # By a chunk's first token: the parent, the left side and the right side, as in `JoinLabels`,
    # whether or not they are listed there.
    joins: dict[int, tuple[str, str, str]] = field(default_factory=dict)
    # By the same token, but for the sentence's first: the parent's first token, and the right side's last.
    extents: dict[int, tuple[int, int]] = field(default_factory=dict)


def analyse(tree: Tree) -> Analysis:
    """What the shallow parser should find in a tree's words."""
    analysis = Analysis(tree.words(), [standard_tag(leaf.label) for leaf in tree.leaves()])
    top = simplify(tree)
    if top is not None:
        part = parts(TreebankPhrase("?", top.start, top.end, [top]))[0]
        chain = _visit(part, analysis)
        analysis.joins[top.start] = ("" if chain.endswith(".") else chain.split()[-1], "", chain)
    return analysis


def gold_chunks(tree: Tree) -> list[Span]:
    """A tree's chunks, as (category, first token, token after the last)."""
    return analyse(tree).chunks


def _visit(part: TreebankPhrase | Group, analysis: Analysis) -> str:
    """Records what lies in a part, and returns its chain of labels."""
    if isinstance(part, Group):
        _add_chunk(part.cat, part.members, analysis)
        return f"{part.cat}." if part.cat in ("NP", "WHNP") else "."
    cat = whole_chunk(part)
    if cat:
        _add_chunk(cat, [part] if part.label == "QP" else part.children, analysis)
        return f"{part.label}."
    children = parts(part)
    chains = [_visit(child, analysis) for child in children]
    if len(children) == 1:
        return part.label + ("" if chains[0] == "." else " ") + chains[0]
    for child, left, right in zip(children[1:], chains, chains[1:], strict=False):
        members = child.members if isinstance(child, Group) else [child]
        analysis.joins[members[0].start] = (part.label, left, right)
        analysis.extents[members[0].start] = (part.start, members[-1].end - 1)
    return part.label


def _add_chunk(cat: str, members: list[TreebankPhrase], analysis: Analysis) -> None:
    analysis.chunks.append((cat, members[0].start, members[-1].end))
    for outer in _phrases(members):
        analysis.inner.append((outer.label, outer.start, outer.end))
        analysis.nested += [(p.label, p.start, p.end) for p in _phrases(outer.children)]


def _phrases(members: list[TreebankPhrase]) -> list[TreebankPhrase]:
    """The outermost phrases that have a label to learn. A possessor's bracket follows by rule."""
    found = []
    for member in members:
        if member.is_word:
            continue
        found += [member] if member.label in INNER and not is_possessor(member) else _phrases(member.children)
    return found


def chunk_labels(chunks: list[Span], tags: list[str]) -> list[str | None]:
    """Each token's label in the "chunk" head; None for skipped tokens and for those in no chunk."""
    labels: list[str | None] = [None] * len(tags)
    for cat, start, end in chunks:
        labels[start:end] = [f"I-{cat}"] * (end - start)
        labels[start] = f"B-{cat}"
        labels[end - 1] = f"E-{cat}" if end - start > 1 else f"S-{cat}"
    return [None if tag in SKIPPED else label for label, tag in zip(labels, tags, strict=True)]


def head_labels(analysis: Analysis) -> dict[str, list[str | None]]:
    """Each token's label in each head. None is no label: nothing is learned from it."""
    tags = analysis.tags
    labels = {"tag": [tag or None for tag in tags], "chunk": chunk_labels(analysis.chunks, tags)}
    blank = [None if tag in SKIPPED else "" for tag in tags]
    for head, spans in (("inner", analysis.inner), ("nested", analysis.nested)):
        row = labels[head] = list(blank)
        for label, start, end in spans:
            for at in range(start, end):
                if row[at] is not None:
                    row[at] = f"{'B' if at == start else 'I'}-{label}"
    for column, head in enumerate(("parent", "left", "right")):
        row = labels[head] = list(blank)
        for at, join in analysis.joins.items():
            row[at] = join[column] if join[column] in HEADS[head] else "?"
    for column, head in enumerate(("start", "end")):
        row = labels[head] = [None] * len(tags)
        for at, extent in analysis.extents.items():
            row[at] = distance_label(abs(extent[column] - at))
    return labels
