"""What the network is told about a word."""

from __future__ import annotations

from typing import Final

from rhframe.shallow.lexicon import Lexicon
from rhframe_english.text.normal import normal_form

_DIRECTED_QUOTES: Final = {
    **dict.fromkeys(("``", "“", "„", "«"), "``"),
    **dict.fromkeys(("''", "”", "»"), "''"),
    **dict.fromkeys(("`", "‘"), "`"),
}
_DIGITS: Final = str.maketrans("123456789", "000000000")


def network_form(text: str) -> str:
    """A token's normal form, except that a quote keeps its direction, written as the treebanks do."""
    return _DIRECTED_QUOTES.get(text) or normal_form(text)


def describe(lexicon: Lexicon, word: str) -> list[str]:
    """The features of a word in its network form, always the same number."""
    lower = word.lower()
    # Only the smallest numbers differ in grammar from others of their length.
    cased = word if word != lower else ""
    if len(lower) > 1 and not lower.isalpha():
        lower = lower.translate(_DIGITS)
    last_part = lower[lower.rfind("-") + 1 :]
    shape = _shape(word)
    tags, likeliest, word_class = lexicon.signature(word)
    return [
        f"word={lower}",
        f"word={last_part}" if last_part != lower else f"cased={cased}",
        f"shape={shape}",
        f"prefix={lower[:3]}",
        f"suffix2={lower[-2:]}",
        f"suffix3={lower[-3:]}",
        f"suffix4={lower[-4:] if len(lower) > 5 else ''}",
        f"tags={tags}",
        f"likeliest={likeliest} {shape[:2]}",
        f"class={word_class}",
    ]


def _shape(word: str) -> str:
    """The kinds of a word's characters, with long runs cut to two: "McCoy-3" gives "XxXxx-0"."""
    if len(word) > 1 and word.isascii() and word.isalpha() and word.islower():
        return "xx"
    shape = ""
    last = before = ""
    for c in word[:40]:
        kind = "X" if c.isupper() else "x" if c.isalpha() else "0" if c.isdigit() else c
        if kind != last or kind != before:
            shape += kind
        before, last = last, kind
    return shape if len(shape) < 8 else f"{shape[:3]}~{shape[-3:]}"
