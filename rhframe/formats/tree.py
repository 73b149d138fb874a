"""The indented tree, for people."""

from __future__ import annotations

from rhframe.formats.captions import category, function, printable, readings, signed
from rhframe.trees.results import Node, Sentence, Token


def write(sentence: Sentence) -> str:
    """The sentence, then each reading with a line for each phrase, then an empty line."""
    lines = ["# " + printable(sentence.text)]
    if sentence.row is not None:
        kept = [f", {name} = {value}" for name, value in sentence.fields.items()]
        lines.append(printable(f"# row {sentence.row}{''.join(kept)}"))
    senses = [f"{token.text} = {token.sense}" for token in sentence.tokens if token.sense]
    if senses:
        lines.append(printable("# senses: " + ", ".join(senses)))
    for tree, notes in readings(sentence):
        if notes:
            lines.append("# " + notes)
        _add_tree(tree, sentence.tokens, lines)
    return "\n".join(lines) + "\n\n"


def _add_tree(tree: Node, tokens: list[Token], lines: list[str]) -> None:
    pending = [(tree, "")]
    while pending:
        node, indent = pending.pop()
        if not node.children and node is not tree:
            lines.append(indent + _word(node, tokens) + _role(node))
        elif any(child.children or _role(child) for child in node.children):
            lines.append(indent + category(node) + _role(node))
            deeper = indent + "  "
            for child in reversed(node.children):
                pending.append((child, deeper))
        else:
            words = " ".join([_word(child, tokens) for child in node.children])
            lines.append(f"{indent}{category(node)}{_role(node)}  {words}".rstrip())


def _word(leaf: Node, tokens: list[Token]) -> str:
    return f"{printable(tokens[leaf.start].text)}/{category(leaf)}"


def _role(node: Node) -> str:
    name = function(node)
    role = " " + name if name else ""
    if node.score:
        role += f" ({signed(node.score)} {node.rule})" if node.rule else f" ({signed(node.score)})"
    return role
