"""One correction, and the ways to state one."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from rhframe.base.errors import InputError
from rhframe.corrections.labels import AS_FUNCTION
from rhframe.corrections.spelling import edges, occurrences
from rhframe.trees.texttrees import TextTree
from rhframe.trees.treebank import TRACE, Bracket, Tree, parse_trees

Kind = Literal["tag", "phrase", "no-phrase", "function", "tree", "texttree"]

_OUTER = frozenset({"", "ROOT", "TOP", "S1"})


@dataclass(frozen=True)
class Correction:
    """Something that must hold of a sentence's parse. Make one with a class method, such as `phrase`.

    `words` are quoted from the sentence. If they occur twice, add context: "ate [a soup]".
    """

    kind: Kind
    sentence: str
    # As (label, start, end), outermost first, counting in the sentence's spelling. "" is any label.
    spans: tuple[Bracket, ...] = ()
    tags: tuple[Bracket, ...] = ()
    # Its file and line, or how it was made, and what to tell whoever parses its sentence.
    place: str = ""
    warning: str = ""

    @classmethod
    def tag(cls, sentence: str, words: str, tag: str, *, place: str = "") -> Correction:
        """A word has this tag."""
        place = place or f"Correction.tag({words!r})"
        if not tag.strip():
            raise InputError(f"{place}: the tag is missing. Write it as in: tag NN: [soup]")
        return cls("tag", sentence, tags=(_span(sentence, words, tag, place),), place=place)

    @classmethod
    def phrase(cls, sentence: str, words: str, label: str = "", *, place: str = "") -> Correction:
        """These words are a phrase. `label` is a Penn label or one of the grammar's categories."""
        place = place or f"Correction.phrase({words!r})"
        return cls("phrase", sentence, (_span(sentence, words, label, place),), place=place)

    @classmethod
    def no_phrase(cls, sentence: str, words: str, label: str = "", *, place: str = "") -> Correction:
        """These words are no phrase, or none with this label."""
        place = place or f"Correction.no_phrase({words!r})"
        return cls("no-phrase", sentence, (_span(sentence, words, label, place),), place=place)

    @classmethod
    def function(cls, sentence: str, words: str, function: str, *, place: str = "") -> Correction:
        """These words are a phrase with this function, such as OBJ."""
        place = place or f"Correction.function({words!r})"
        if not function.strip():
            raise InputError(f"{place}: the function is missing. Write it as in: function OBJ: [a soup]")
        return cls(
            "function", sentence, (_span(sentence, words, AS_FUNCTION + function, place),), place=place
        )

    @classmethod
    def tree(cls, tree: str | Tree, *, place: str = "Correction.tree") -> Correction:
        """A sentence has exactly this Penn tree, less its traces and function tags."""
        trees = list(parse_trees(tree, place)) if isinstance(tree, str) else [tree]
        if len(trees) != 1 or not trees[0].leaves():
            raise InputError(
                f"{place}: give one Penn tree with words, as in (S (NP (PRP It)) (VP (VBD sank)))."
            )
        (top,) = trees
        words = top.words()
        at = edges(words)
        tags = tuple((leaf.label, at[index], at[index + 1]) for index, leaf in enumerate(top.leaves()))
        found: list[Bracket] = []
        _collect(top, 0, found)
        spans = tuple((label, at[start], at[end]) for label, start, end in found)
        return cls("tree", " ".join(words), spans, tags, place)

    @classmethod
    def texttree(cls, tree: TextTree, *, place: str) -> Correction:
        """A sentence has a phrase for each line of this TextTree, and none that would add a line."""
        at = edges(tree.tokens)
        spans = tuple(("", at[start], at[end]) for _, start, end in tree.brackets)
        return cls("texttree", " ".join(tree.tokens), spans, place=place)


def _span(sentence: str, words: str, label: str, place: str) -> Bracket:
    try:
        found = occurrences(sentence, words)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    if not found:
        raise InputError(f"{place}: {words[:80]!r} is not in the sentence. Copy the words from it.")
    if len(found) > 1:
        raise InputError(
            f"{place}: {words[:80]!r} occurs {len(found)} times in the sentence. "
            "Add a neighbouring word outside the brackets, as in: ate [a soup]"
        )
    return (label, *found[0])


def _collect(tree: Tree, start: int, found: list[Bracket]) -> int:
    """Adds the brackets of a tree that starts at token `start`, and returns where it ends."""
    if tree.word is not None:
        return start + (tree.label != TRACE)
    first, end = len(found), start
    for child in tree.children:
        end = _collect(child, end, found)
    if end > start and tree.category not in _OUTER:
        found.insert(first, (tree.category, start, end))
    return end
