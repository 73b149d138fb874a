"""Cuts a `.rules` file into statements and their items, keeping positions for error messages."""

from __future__ import annotations

import unicodedata
from typing import Final, NoReturn

from rhframe.base.errors import GrammarError

FORMAT: Final = 1
# The keywords of the rules that act on given words, and so may have an example.
ON_WORDS: Final = ("word", "lemma", "tag", "multiword", "chunk", "offer")


class Statement:
    """A line and the indented lines after it, cut at white space. An item `#` begins a comment."""

    def __init__(self, name: str, line: int) -> None:
        self.name = name
        self.line = line
        self.items: list[str] = []
        self.lines: list[str] = []
        # The sentence after the item `example`, which is not among the items.
        self.example = ""

    def fail(self, index: int, message: str, offset: int = 0) -> NoReturn:
        """Raise an error at an offset in an item, or after the last item if there is no such item."""
        line, column = self.line, 1
        seen = 0
        # Positions are worked out only now, which keeps loading fast.
        for number, text in enumerate(self.lines):
            end = 0
            for item in _items(text):
                start = text.index(item, end)
                end = start + len(item)
                if seen <= index:
                    line, column = self.line + number, 1 + (start + offset if seen == index else end)
                seen += 1
        raise GrammarError(f"{self.name}:{line}:{column}: {message}")

    def find(self, item: str, first: int = 1) -> int:
        """The index of an item, or the number of items if it is not there."""
        return self.items.index(item, first) if item in self.items[first:] else len(self.items)

    def take_example(self) -> None:
        """Move what follows the result and the item `example` out of the items."""
        if "example" in self.items and self.items[0] in ON_WORDS:
            at = self.find("example", self.find("=>") + 1)
            if at == len(self.items) - 1:
                self.fail(at + 1, "expected a sentence, as in `example We saw her [duck]_VB.`")
            if self.find("=>", at) < len(self.items):
                self.fail(self.find("=>", at), "a second `=>`. A new rule must not be indented.")
            self.example = " ".join(self.items[at + 1 :])
            self.items = self.items[:at]


def statements(text: str, name: str) -> list[Statement]:
    """The statements of a file, after its format line, which is checked."""
    found: list[Statement] = []
    # Words are compared in composed form, whichever form the editor saved.
    for number, line in enumerate(unicodedata.normalize("NFC", text).split("\n"), 1):
        items = _items(line)
        if items and not (found and line[0].isspace()):
            found.append(Statement(name, number))
        if found:
            found[-1].items += items
            found[-1].lines.append(line)
            if not line.isprintable():
                _check_visible(found[-1], len(found[-1].items) - len(items))
    if found:
        first = found[0]
        if first.items[0] != "format" or len(first.items) != 2:
            first.fail(0, f"a rule file starts with a line that says `format {FORMAT}`. Add it.")
        if first.items[1] != str(FORMAT):
            first.fail(1, f"this rh reads format {FORMAT}, not {first.items[1]}. Upgrade rhframe.")
    for statement in found:
        statement.take_example()
    return found[1:]


def _check_visible(statement: Statement, first: int) -> None:
    """An invisible character would make a word that silently never matches."""
    for index in range(first, len(statement.items)):
        for offset, character in enumerate(statement.items[index]):
            if not character.isprintable():
                statement.fail(index, f"an invisible character, U+{ord(character):04X}. Delete it.", offset)


def _items(line: str) -> list[str]:
    items = line.split()
    for index, item in enumerate(items if "#" in line else []):
        if item.startswith("#"):
            return items[:index]
    return items
