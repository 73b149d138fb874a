"""Reading CoNLL-U files."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from re import fullmatch

from rhframe.base.errors import InputError
from rhframe.base.files import read_text
from rhframe.trees.treebank import numbered_lines, treebank_files

SUFFIXES = (".conllu", ".conll")

_COLUMNS = 10
_NUMBER = r"[0-9]{1,6}"


@dataclass
class Dependencies:
    """A sentence as a dependency tree. `heads` count tokens from 0, and the root's head is -1."""

    words: list[str] = field(default_factory=list)
    # The treebank's own tags (XPOS) and the universal ones (UPOS), or "" where there is none.
    tags: list[str] = field(default_factory=list)
    universal_tags: list[str] = field(default_factory=list)
    heads: list[int] = field(default_factory=list)
    relations: list[str] = field(default_factory=list)


def is_conllu(text: str) -> bool:
    """Whether the first line that is neither blank nor a comment starts with a number, as a token's does."""
    lines = (line.strip() for _, line in numbered_lines(text))
    return next((line for line in lines if line and line[0] != "#"), "")[:1].isdigit()


def parse_conllu(text: str, source: str = "<text>") -> Iterator[Dependencies]:
    """The sentences of a text, without multiword ranges and empty nodes. `source` names it in errors."""
    sentence, first = Dependencies(), 0
    for number, line in numbered_lines(text + "\n\n"):
        if not line.strip():
            if sentence.words:
                _check_tree(sentence.heads, f"{source}:{first}")
                yield sentence
                sentence = Dependencies()
        elif not line.startswith("#"):
            first = first if sentence.words else number
            _add_token(sentence, line.split("\t"), f"{source}:{number}")


def _add_token(sentence: Dependencies, fields: list[str], place: str) -> None:
    if len(fields) != _COLUMNS:
        raise InputError(
            f"{place}: this line has {len(fields)} columns. Give each token {_COLUMNS}, with tabs between."
        )
    number, word, _, universal, tag, _, head, relation = (text.strip(" ") for text in fields[:8])
    due = str(len(sentence.words) + 1)
    if number != due:
        if fullmatch(f"{_NUMBER}[-.]{_NUMBER}", number):
            return
        raise InputError(
            f"{place}: the ID is {number[:20]!r} where {due} is due. "
            "Count each sentence's tokens from 1, and put a blank line between sentences."
        )
    if not word.strip():
        raise InputError(f"{place}: the FORM is empty. Write the word in the second column.")
    if not fullmatch(_NUMBER, head):
        raise InputError(f"{place}: the HEAD is {head[:20]!r}. Write the head's ID, or 0 for the root.")
    sentence.words.append(word)
    sentence.tags.append("" if tag == "_" else tag)
    sentence.universal_tags.append("" if universal == "_" else universal)
    sentence.heads.append(int(head) - 1)
    sentence.relations.append(relation)


def _check_tree(heads: list[int], place: str) -> None:
    def fail(fault: str) -> InputError:
        return InputError(f"{place}: the sentence that starts here {fault}. Correct its HEAD column.")

    if max(heads) >= len(heads):
        raise fail(f"has {len(heads)} tokens, but a head numbered {max(heads) + 1}")
    if heads.count(-1) != 1:
        raise fail(f"has {heads.count(-1)} roots, not one")
    rooted = {-1}
    for word in range(len(heads)):
        path = set()
        while word not in rooted:
            if word in path:
                raise fail(f"has a cycle through token {word + 1}")
            path.add(word)
            word = heads[word]
        rooted |= path


def read_conllu(path: Path, encoding: str | None = None) -> list[Dependencies]:
    """The sentences in a file, or in a folder of files."""
    files = treebank_files(path, SUFFIXES)
    return [sentence for file in files for sentence in parse_conllu(read_text(file, encoding), str(file))]
