"""The prose of a Markdown file, through markdown-it.

Its tokens know their lines but not their columns, so its inline rules are watched as they consume markup.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import cache
from html import unescape

from markdown_it import MarkdownIt, rules_inline
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from rhframe.base import limits
from rhframe.base.errors import InputError
from rhframe.readers import html
from rhframe.readers.paragraphs import SUPERSCRIPTS, Paragraphs
from rhframe.text.excerpt import Excerpt

# A stretch of a paragraph's source, and the text that it stands for.
_Edit = tuple[int, int, str]
_Rule = Callable[[StateInline, bool], bool]
_FRONT_MATTER = re.compile(
    r"(---|\+\+\+)[ \t]*\r?\n(?=[\w\"#-]+.*[:=]).*?\n(?:\1|\.\.\.)[ \t]*(?=\r?\n|\Z)", re.S
)
# A task's box, a footnote's label, and the kind of an alert.
_LABEL = re.compile(r"\[[ xX]\]\s|\[\^[^\]\s]+\]:\s|\[![A-Z]+\]")
_TAG = re.compile(r"<(/?)(\w+)")


def read(text: str, name: str) -> Iterator[Excerpt]:
    """The paragraphs, headings, items and cells."""
    if front := _FRONT_MATTER.match(text):
        text = re.sub(r"[^\r\n]", " ", front[0]) + text[front.end() :]
    lines = [0, *(found.end() for found in re.finditer(r"\r\n?|\n", text)), len(text)]
    parser, paragraphs = _parser(), Paragraphs()
    references: dict[str, object] = {}
    blocks: list[Token] = []
    parser.block.parse(re.sub(r"\r\n?", "\n", text), parser, references, blocks)
    at = 0
    for block in blocks:
        if block.map is None:
            continue
        if block.level >= limits.MARKUP_NESTING:
            raise InputError(
                f"{name}:{block.map[0] + 1}: lists and quotes are nested deeper than the limit of "
                f"{limits.MARKUP_NESTING}. Use --input text."
            )
        start, end = lines[block.map[0]], lines[min(block.map[1], len(lines) - 1)]
        if block.type == "html_block":
            html.read(text[start:end], paragraphs, start)
        elif block.type == "inline" and block.content:
            source, at = _located(block.content, text, max(at, start), end)
            _add_inline(source, references, paragraphs)
        yield from paragraphs.take()


def _located(content: str, text: str, at: int, end: int) -> tuple[Excerpt, int]:
    """A block's content is its lines, less their indents and markers, and less the escapes of `|`."""
    source = Excerpt()
    for piece in re.findall(r"\n|\||[^\n|]+", content):
        if piece != "\n":
            piece = piece.lstrip(" \t") if source.last() == "\n" else piece
        found = text.find(piece, at, end)
        start, at = (found, found + len(piece)) if found >= 0 else (at, at)
        source.add(piece, start, at)
    return source, at


def _add_inline(source: Excerpt, references: dict[str, object], paragraphs: Paragraphs) -> None:
    content = source.text()
    done = label.end() if (label := _LABEL.match(content)) else 0
    code, raised = "", False
    for start, end, replacement in [*_edits(content, references), (len(content), len(content), "")]:
        if start < done:
            continue
        for piece in re.finditer(r"\||[^|]+", "" if code else content[done:start]):
            text = piece[0].translate(SUPERSCRIPTS) if raised and "[" not in piece[0] else piece[0]
            paragraphs.add(text, *source.span(done + piece.start(), done + piece.end()))
        if tag := _TAG.match(content, start, end):
            closes, element = bool(tag[1]), tag[2].lower()
            if element in html.INLINE_CODE or element in ("script", "style"):
                code = "" if closes else element
            raised = not closes if element == "sup" else raised
            replacement = "\n" if element == "br" else ""
        if replacement == "\n":
            paragraphs.break_line(source.span(start, end)[0])
        elif replacement and not code:
            first = end - 1 if content[start] == "\\" else start
            paragraphs.add(replacement, *source.span(first, end))
        done = end
    paragraphs.end()


def _edits(content: str, references: dict[str, object]) -> list[_Edit]:
    """All the markup of one block, in order."""
    edits: list[_Edit] = []
    delimiters: list[tuple[Token, int, int]] = []
    parser = _parser()
    parser.inline.parse(content, parser, {**references, "watch": (content, edits, delimiters)}, [])
    # Only now is it known which stars and underscores found a partner.
    edits += [
        (start, end, "") for token, start, end in delimiters if token.type != "text" or not token.content
    ]
    return sorted(edits, key=lambda edit: (edit[0], -edit[1]))


def _watched(name: str, rule: _Rule) -> _Rule:
    def run(state: StateInline, silent: bool) -> bool:
        start, spaces = state.pos, state.pending.endswith("  ")
        count = len(state.tokens) + bool(state.pending)
        if not rule(state, silent):
            return False
        content, edits, delimiters = state.env["watch"]
        if silent or state.src is not content:  # a look ahead, or a picture's description
            return True
        end, markup = state.pos, content[start : state.pos]
        if name in ("emphasis", "strikethrough"):
            for token in state.tokens[count:]:
                delimiters.append((token, start, start + len(token.content)))
                start += len(token.content)
        elif name == "link":
            label = state.md.helpers.parseLinkLabel(state, start, True)
            bare = html.ADDRESS.fullmatch(content, start + 1, label)
            edits += [(start, end, "")] if bare else [(start, start + 1, ""), (label, end, "")]
        elif name == "newline":
            edits.append((start, end, "\n" if spaces else " "))
        elif name == "escape":
            edits += (
                [(start, end, markup[1])]
                if markup[1:2] == "\n" or re.match(r"\\[!-/:-@[-`{-~]", markup)
                else []
            )
        elif name != "backticks" or markup.strip("`"):
            edits.append((start, end, unescape(markup) if name == "entity" else ""))
        return True

    return run


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"maxNesting": limits.MARKUP_NESTING + 2})
    parser.enable(["table", "strikethrough"]).disable("fragments_join")
    # No address is followed, and one that was refused would stay in the prose.
    parser.validateLink = lambda url: True  # type: ignore[method-assign]
    rules: dict[str, _Rule] = {
        "newline": rules_inline.newline,
        "escape": rules_inline.escape,
        "backticks": rules_inline.backtick,
        "strikethrough": rules_inline.strikethrough.tokenize,
        "emphasis": rules_inline.emphasis.tokenize,
        "link": rules_inline.link,
        "image": rules_inline.image,
        "autolink": rules_inline.autolink,
        "html_inline": rules_inline.html_inline,
        "entity": rules_inline.entity,
    }
    for name, rule in rules.items():
        parser.inline.ruler.at(name, _watched(name, rule))
    return parser
