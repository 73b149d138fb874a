"""Sentence boundaries and tokens against the treebanks. `pytest -s` prints the figures of docs/input.md."""

import json
import re
from difflib import SequenceMatcher
from itertools import accumulate, pairwise

import pytest
from rhframe_english.text.normal import normal_form

from rhframe import Parser
from rhframe.trees.treebank import read_treebank


def spelling(words):
    return [re.sub(r"\s", "", normal_form(word)) for word in words]


def spans(lengths, start=0):
    return set(pairwise(accumulate(lengths, initial=start)))


def f1(matched, gold, found):
    return 200 * matched / (gold + found)


def treebank_figures(gold, found):
    """F1 of sentence ends and of token spans. Whatever cannot be aligned counts as wrong on both sides.

    The raw text interleaves the two treebank files and differs from them here and there, so each gold
    sentence is aligned with the stretch of text around a part of it that occurs just once.
    """
    text = "".join(map("".join, found))
    found_ends = set(accumulate(len("".join(words)) for words in found))
    found_tokens = spans(len(word) for words in found for word in words)
    gold_ends, gold_tokens = set(), set()
    for words in gold:
        places = align("".join(words), text, gold_ends)
        if places:
            gold_ends.add(max(places.values()) + 1)
        for start, end in spans(map(len, words)):
            if start in places and end - 1 in places:
                gold_tokens.add((places[start], places[end - 1] + 1))
    return (
        f1(len(gold_ends & found_ends), len(gold), len(found)),
        f1(len(gold_tokens & found_tokens), sum(map(len, gold)), len(found_tokens)),
    )


def align(sentence, text, ends_taken):
    """For each character of the sentence that the text has too, its place in the text."""
    start = text.find(sentence)
    while start >= 0 and start + len(sentence) in ends_taken:
        start = text.find(sentence, start + 1)
    if start >= 0:
        return dict(enumerate(range(start, start + len(sentence))))
    for offset in range(0, len(sentence) - 19, 10):
        if text.count(sentence[offset : offset + 20]) == 1:
            start = max(0, text.find(sentence[offset : offset + 20]) - offset - 10)
            matcher = SequenceMatcher(
                None, sentence, text[start : start + len(sentence) + 20], autojunk=False
            )
            return {a + i: start + b + i for a, b, size in matcher.get_matching_blocks() for i in range(size)}
    return {}


@pytest.mark.parametrize("line_breaks", ["kept", "removed"])
def test_newspaper_sentences_and_tokens(shared, line_breaks):
    folder = shared / "data" / "wsj"
    text = (folder / "wsj.raw.txt").read_text(encoding="utf-8")
    if line_breaks == "removed":
        text = "\n\n".join(" ".join(paragraph.split()) for paragraph in re.split(r"\n\s*\n", text))
    trees = [*read_treebank(folder / "wsj.train.mrg"), *read_treebank(folder / "wsj.dev.mrg")]
    found = [[token.text for token in segment.tokens] for segment in Parser().segments(text)]
    boundaries, tokens = treebank_figures([spelling(t.words()) for t in trees], list(map(spelling, found)))
    print(f"\nwsj, line breaks {line_breaks}: boundaries {boundaries:.2f}, tokens {tokens:.2f}")
    assert boundaries >= 98.74
    assert tokens >= 99.5


def test_sentences_of_court_decisions(shared):
    parser = Parser()
    matched = gold_count = found_count = 0
    with (shared / "data/genres/decisions.dev.jsonl").open(encoding="utf-8") as file:
        for decision in map(json.loads, file):
            text = decision["text"]
            gold = {start + len(text[start:end].rstrip()) for start, end in decision["sentences"]}
            found = {segment.end for segment in parser.segments(text)}
            matched += len(gold & found)
            gold_count += len(gold)
            found_count += len(found)
    print(f"\ndecisions.dev: boundaries {f1(matched, gold_count, found_count):.2f}")
    assert f1(matched, gold_count, found_count) >= 94.5


def test_web_tokens(shared):
    """Both sides are cut at hyphens, on which the two treebanks disagree."""

    def unhyphenated(words):
        return spans(len(part) for word in words for part in re.split("(-)", "".join(word.split())) if part)

    parser = Parser()
    matched = gold_count = found_count = 0
    for block in (shared / "data/open/ewt.dev.conllu").read_text(encoding="utf-8").strip().split("\n\n"):
        text = re.search(r"^# text = (.*)", block, re.MULTILINE)[1]
        gold = unhyphenated(re.findall(r"^\d+\t([^\t]+)", block, re.MULTILINE))
        found = unhyphenated(token.text for segment in parser.segments(text) for token in segment.tokens)
        matched += len(gold & found)
        gold_count += len(gold)
        found_count += len(found)
    print(f"\newt.dev: tokens {f1(matched, gold_count, found_count):.2f}")
    assert f1(matched, gold_count, found_count) >= 97
