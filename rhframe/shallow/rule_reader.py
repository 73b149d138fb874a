"""Reads and checks `.rules` files. docs/shallow-rules.md describes them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Final

from rhframe.base.files import read_text
from rhframe.shallow.pattern import ONE, Choice, PatternItem
from rhframe.shallow.pattern_reader import checked_tag, read_choices, read_pattern, read_shape
from rhframe.shallow.rules import (
    CHUNK,
    MULTIWORD,
    OFFER,
    TAG,
    EntryChange,
    HeadRule,
    PatternRule,
    RuleSet,
    WordRule,
)
from rhframe.shallow.statements import Statement, statements

_LAYERS: Final = {"tag": TAG, "multiword": MULTIWORD, "chunk": CHUNK, "offer": OFFER}
_KEYWORDS: Final = (
    "word",
    "lemma",
    "every",
    "tag",
    "multiword",
    "chunk",
    "offer",
    "heads",
    "define",
    "tagset",
)
_FEATURE: Final = re.compile(r"[+-][a-z][\w.:'-]*")


def read_rules(folders: Sequence[Path]) -> RuleSet:
    """The rules in the `*.rules` files of some folders, of which the last is the strongest."""
    rules = RuleSet()
    for strength, folder in enumerate(folders):
        for path in sorted(folder.glob("*.rules"), key=str):
            # Editors and archivers leave hidden files with the same ending.
            if not path.name.startswith("."):
                add_rules(rules, read_text(path), str(path), strength)
    return rules


def add_rules(rules: RuleSet, text: str, name: str, strength: int) -> None:
    """Add the rules in a file's text. Raises `GrammarError` at the first mistake."""
    # A file's `heads` lines for a category replace those of earlier files.
    heads: set[str] = set()
    rules.files.append((text, name, strength))
    for statement in statements(text, name):
        keyword = statement.items[0]
        if keyword not in _KEYWORDS:
            statement.fail(0, f"`{keyword}` begins no rule. Use {', '.join(_KEYWORDS)}, or indent the line.")
        arrow = statement.find("=>")
        if arrow >= len(statement.items) - 1:
            statement.fail(arrow + 1, "a rule needs ` => ` and, after it, a result.")
        if statement.find("=>", arrow + 1) < len(statement.items):
            statement.fail(statement.find("=>", arrow + 1), "a second `=>`. A new rule must not be indented.")
        if (arrow == 1) != (keyword == "tagset"):
            statement.fail(1, f"`{keyword}` needs {'something' if arrow == 1 else 'nothing'} before `=>`.")
        rules.count += 1
        if keyword in _LAYERS:
            _pattern_rule(statement, arrow, rules, strength)
        elif keyword in ("word", "lemma"):
            _word_rule(statement, arrow, rules)
        elif keyword == "every":
            _every(statement, arrow, rules)
        elif keyword == "heads":
            _heads(statement, arrow, rules, heads)
        elif keyword == "define":
            _define(statement, arrow, rules)
        else:
            rules.tagset.update([item.removeprefix("<").removesuffix(">") for item in statement.items[2:]])


def _change(statement: Statement, arrow: int, rules: RuleSet, allowed: tuple[str, ...]) -> EntryChange:
    """The results after the arrow. `allowed` names the kinds that this rule may have."""
    change = EntryChange()
    for index in range(arrow + 1, len(statement.items)):
        item = statement.items[index]
        if _FEATURE.fullmatch(item):
            kind = item[0] + "feature"
            if item[0] == "+":
                if item.startswith("+class:") and any(name.startswith("class:") for name in change.added):
                    statement.fail(index, "a word has only one `class:` feature. Remove one.")
                change.added |= {item[1:]}
            else:
                change.removed |= {item[1:]}
        elif item.startswith("=") and len(item) > 1:
            kind = "=lemma"
            change.lemma = item[1:]
        elif item == "_":
            kind = item
        elif "TAG" in allowed and not item.islower():
            kind = "TAG"
            change.labels += (checked_tag(statement, index, rules, item),)
        else:
            kind = "LABEL" if item.isalpha() and item.isupper() else ""
            change.labels += (item,)
        if kind not in allowed:
            statement.fail(index, f"`{item}` cannot be a result here. Expected {' or '.join(allowed)}.")
    return change


def _word_rule(statement: Statement, arrow: int, rules: RuleSet) -> None:
    by_lemma = statement.items[0] == "lemma"
    colon = min(statement.find(":"), arrow)
    if colon == 1 or (colon != arrow and colon != arrow - 2):
        statement.fail(colon, "expected some words, then ` : ` and one test such as NN|NNS.")
    condition = read_choices(statement, colon + 1, rules, statement.items[colon + 1]) if colon < arrow else []
    allowed: tuple[str, ...] = ("+feature", "-feature")
    if not by_lemma:
        # The tagger runs before any test can be made, so only a rule without one can limit its choice.
        allowed += ("=lemma",) if colon < arrow else ("=lemma", "TAG")
    rule = WordRule(rules.count, PatternItem(ONE, condition), _change(statement, arrow, rules, allowed))
    table = rules.by_lemma if by_lemma else rules.by_word
    for index in range(1, colon):
        word = statement.items[index]
        if len(word) > 1 and word[0] in '/"':
            if len(word) < 3 or word[-1] != word[0]:
                statement.fail(index, f"expected a closing {word[0]}, with no spaces before it.")
            if word[0] == "/":
                if by_lemma:
                    statement.fail(index, "a regular expression tests a word. Use a `word` rule.")
                rules.by_shape.append((read_shape(statement, index, word), rule))
                continue
            word = word[1:-1]
        table.setdefault(word.lower() if by_lemma else word, []).append(rule)


def _every(statement: Statement, arrow: int, rules: RuleSet) -> None:
    change = _change(statement, arrow, rules, ("+feature", "-feature"))
    for index in range(1, arrow):
        tag = checked_tag(statement, index, rules, statement.items[index])
        rules.by_tag[tag] = change.applied_to(rules.by_tag.get(tag, frozenset()))


def _pattern_rule(statement: Statement, arrow: int, rules: RuleSet, strength: int) -> None:
    layer = _LAYERS[statement.items[0]]
    pattern = read_pattern(statement, arrow, rules)
    allowed = ("TAG",) if layer == TAG else ("LABEL", "+feature", "_") if layer == MULTIWORD else ("LABEL",)
    change = _change(statement, arrow, rules, allowed)
    if len(change.labels) > 1:
        statement.fail(arrow + 1, "a rule gives only one tag or label. Write a rule for each.")
    if layer >= CHUNK and change.labels[0] not in rules.heads:
        known = " ".join(sorted(rules.heads))
        statement.fail(arrow + 1, f"{change.labels[0]} is not a chunk category. Categories: {known}")
    where = f"{statement.name}:{statement.line}"
    rules.patterns.append(PatternRule(layer, pattern, change, strength, rules.count, where))


def _heads(statement: Statement, arrow: int, rules: RuleSet, declared: set[str]) -> None:
    side = statement.items[arrow - 1]
    if arrow < 3 or side not in ("left", "right"):
        statement.fail(
            arrow - 1, "expected categories and then `left` or `right`, as in `heads NP right => NN`."
        )
    rule = HeadRule(side == "right", frozenset(_change(statement, arrow, rules, ("TAG",)).labels))
    for index in range(1, arrow - 1):
        cat = statement.items[index]
        if not (cat.isalpha() and cat.isupper()):
            statement.fail(index, f"`{cat}` is not a category. Write it in capitals.")
        if cat not in declared:
            declared.add(cat)
            rules.heads[cat] = []
        rules.heads[cat].append(rule)


def _define(statement: Statement, arrow: int, rules: RuleSet) -> None:
    if arrow != 2 or not statement.items[1].replace("-", "_").isidentifier():
        statement.fail(1, "expected one name, as in `define scale => million billion`.")
    choice = Choice()
    for index in range(arrow + 1, len(statement.items)):
        choices = read_choices(statement, index, rules, statement.items[index])
        if len(choices) != 1 or choices[0].negated:
            statement.fail(index, "a definition lists alternatives. Use &, ! and _ where the name is used.")
        choice.add(choices[0])
    rules.names[statement.items[1]] = choice
