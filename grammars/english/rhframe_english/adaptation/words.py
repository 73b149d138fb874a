"""The readable part of an adapted pack: a domain's words, terms, complements and abbreviations."""

from __future__ import annotations

import re
import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from rhframe.shallow.lexicon import Lexicon
from rhframe.text.abbreviations import Abbreviations
from rhframe.trees.treebank import Tree
from rhframe_english.lexicon.build.entries import complement_rules, wrapped
from rhframe_english.shallow.labeller import analyse
from rhframe_english.shallow.labels import NOUNS
from rhframe_english.text.vocabulary import Vocabulary

_HEADER = "# Learned by `rh adapt` from model-labelled text. If you edit it, later runs leave it alone."
# Anything else might be read as a tag, or as part of a rule's syntax.
_PLAIN = re.compile(r"[A-Za-z][a-z]+(-[a-z]+)*")
_OPEN_TAGS = NOUNS | {"JJ", "RB", "FW", "VB", "VBD", "VBG", "VBN", "VBP", "VBZ"}
# An entry overrules the chunker, so it needs this many uses, with no exception among them.
_USES = 6
_LONGEST_TERM, _MOST_TERMS = 3, 300
# The least share of its rarest word's uses that a term must account for.
_COHESION = 0.4
_ABBREVIATION = re.compile(r"[A-Za-z][a-z]{1,6}")


def rule_file(trees: Sequence[Tree], sentences: Sequence[Sequence[str]], lexicon: Lexicon) -> str:
    parts = {
        "Words that the lexicon lacks, with the only tags that they had.": _word_rules(trees, lexicon),
        "Complements and prepositions.": complement_rules(trees, lexicon),
        "Terms that always stayed in one noun phrase.": _term_rules(trees, sentences),
    }
    sections = ("\n".join([f"# {title}", *rules]) for title, rules in parts.items() if rules)
    return "\n\n".join([f"{_HEADER}\nformat 1", *sections]) + "\n"


def _word_rules(trees: Sequence[Tree], lexicon: Lexicon) -> list[str]:
    uses: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for leaf in (leaf for tree in trees for leaf in tree.leaves()):
        if leaf.word and _PLAIN.fullmatch(leaf.word):
            uses[leaf.word.lower()].append((leaf.word, leaf.label))
    by_tags: dict[str, list[str]] = defaultdict(list)
    vocabulary = Vocabulary()
    for lower, found in sorted(uses.items()):
        # An entry in lower case would hold for any case.
        word, tags = max(spelling for spelling, _ in found), {tag for _, tag in found}
        is_new = not vocabulary.knows(lower) and not lexicon.fixed_tags(word)
        if len(found) >= _USES and is_new and tags <= _OPEN_TAGS:
            by_tags[" ".join(sorted(tags))].append(word)
    return [wrapped(f"word {' '.join(words)} => {tags}") for tags, words in sorted(by_tags.items())]


def _runs(words: Sequence[str]) -> Iterator[tuple[int, tuple[str, ...]]]:
    for size in range(1, _LONGEST_TERM + 1):
        for start in range(len(words) - size + 1):
            yield start, tuple(words[start : start + size])


def _term_rules(trees: Sequence[Tree], sentences: Sequence[Sequence[str]]) -> list[str]:
    anywhere: Counter[tuple[str, ...]] = Counter()
    as_term: Counter[tuple[str, ...]] = Counter()
    for analysis in map(analyse, trees):
        words = [word.lower() for word in analysis.words]
        anywhere.update(run for _, run in _runs(words))
        for _, start, end in (chunk for chunk in analysis.chunks if chunk[0] == "NP"):
            for at, run in _runs(words[start:end]):
                *first, last = analysis.tags[start + at : start + at + len(run)]
                as_term[run] += bool(first) and last in NOUNS and NOUNS.union(["JJ"]).issuperset(first)
    # A pack must hold no whole sentence, however short.
    whole = {tuple(word.lower() for word in words if word[0].isalnum()) for words in sentences}
    terms = [
        run
        for run, count in as_term.most_common()
        if _USES <= count == anywhere[run]
        and count >= _COHESION * min(anywhere[word,] for word in run)
        and all(map(_PLAIN.fullmatch, run))
        and run not in whole
    ]
    # A part of a longer term that never stands without it is no term.
    parts = {part for run in terms for part in (run[1:], run[:-1]) if as_term[part] == as_term[run]}
    kept = [run for run in terms if run not in parts][:_MOST_TERMS]
    return [f"multiword {' '.join(run)} => _" for run in sorted(kept)]


def abbreviation_file(sentences: Sequence[Sequence[str]], known: Abbreviations) -> str:
    """Short words that nearly always have a full stop, where the end of a sentence does not explain it."""
    inside: Counter[str] = Counter()
    final: Counter[str] = Counter()
    bare: Counter[str] = Counter()
    for words in sentences:
        for word, following in zip(words, [*words[1:], ""], strict=True):
            (inside if word.endswith(".") else final if following == "." else bare)[
                word.removesuffix(".")
            ] += 1
    vocabulary = Vocabulary()
    found = [
        f"{word}."
        for word in sorted(inside | final)
        if _ABBREVIATION.fullmatch(word)
        and not known.kind(f"{word}.")
        and 10 * bare[word] < inside[word] + final[word]
        and (inside[word] > 1 + final[word] or (final[word] >= _USES and not vocabulary.knows(word)))
    ]
    return "\n".join([_HEADER, *textwrap.wrap(" ".join(found), len(_HEADER))]) + "\n"
