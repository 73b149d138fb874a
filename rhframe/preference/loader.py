"""Reads and checks the packs' preference rules. docs/rules.md describes the files."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from rhframe.base.errors import GrammarError, RhError, SetupError, suggestion
from rhframe.base.files import read_text
from rhframe.grammar.networks import Tables
from rhframe.packs.functions import load_function
from rhframe.packs.manifest import read_manifest
from rhframe.packs.pack import Pack
from rhframe.preference.guards import JOIN_LINKS, ONCE_LINKS, SLOTS, SPAN_LINKS, SPAN_SLOTS
from rhframe.preference.rule import BLOCKS, SCORINGS, STRENGTHS, Rule

_KEYS = ("id", "block", "on", "when", "verdict", "reason", "example", "replaces", "strength", "scoring")
_HEADER = re.compile(r"\s*\[\[\s*rule\s*\]\]")
# A file that opens with this line is not even parsed under another way of scoring, which saves start-up time.
_FOR_RULES_SCORING = re.compile(r'(?:[ \t]*(?:#.*)?\r?\n)*scoring = "rules"\r?\n')


def load_rules(packs: Sequence[Pack], from_plugins: Sequence[Rule], scoring: str = "") -> list[Rule]:
    """The rules in force under one way of scoring, or under any, those of later packs first."""
    by_pack: list[dict[str, Rule]] = []
    for pack in packs:
        own: dict[str, Rule] = {}
        for name in read_manifest(pack).disable:
            # A pack may switch off a rule of another pack that is not in use today.
            for earlier in by_pack:
                earlier.pop(name, None)
        by_pack.append(own)
        for rule in [*pack_rules(pack, scoring), *(rule for rule in from_plugins if rule.pack == pack.name)]:
            _check_form(rule)
            if scoring and scoring not in scorings_of(rule):
                continue
            for rules in by_pack:
                if rule.id in rules and (rules is own or not rule.replaces):
                    raise _clash(rules[rule.id], rule)
                rules.pop(rule.id, None)
            own[rule.id] = rule
    return [rule for rules in reversed(by_pack) for rule in rules.values()]


def pack_rules(pack: Pack, scoring: str = "") -> list[Rule]:
    """The rules in one pack's files, less the files that are not for this way of scoring."""
    rules = []
    for path in sorted((pack.folder / "rules").glob("*.toml")):
        text = read_text(path)
        if scoring in ("", "rules") or not _FOR_RULES_SCORING.match(text):
            rules += _read_file(text, path, pack)
    return rules


def scorings_of(rule: Rule) -> list[str]:
    """The ways of scoring under which a rule is in force. `rules` has none that reads a join cost."""
    reads_joins = any(name in JOIN_LINKS for name in _names(rule.when.get("link", "")))
    return [way for way in SCORINGS if way in rule.scoring and not (reads_joins and way == "rules")]


def _clash(first: Rule, second: Rule) -> SetupError:
    return SetupError(
        f"Two rules have the id '{first.id}': one of pack '{first.pack}' ({first.source()}) and one of pack "
        f"'{second.pack}' ({second.source()}). Rename one, or give the later pack's rule `replaces = true`."
    )


def _read_file(text: str, path: Path, pack: Pack) -> list[Rule]:
    try:
        document = tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"))
    except (ValueError, RecursionError) as error:
        raise GrammarError(f"{path}: this is not valid TOML: {error}") from error
    tables = document.pop("rule", [])
    shared = {"scoring": document.pop("scoring")} if "scoring" in document else {}
    if document or not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise GrammarError(f"{path}: a rule file holds only tables that each start with the line [[rule]].")
    lines = [number for number, line in enumerate(text.splitlines(), 1) if _HEADER.match(line)]
    lines += [1] * (len(tables) - len(lines))
    for table, line in zip(tables, lines, strict=False):
        if shared and "scoring" in table:
            raise GrammarError(
                f"{path}:{line}: the file has a `scoring` for all its rules. Remove one of them."
            )
    return [_read_rule(table | shared, pack, path, line) for table, line in zip(tables, lines, strict=False)]


def _read_rule(table: dict[str, Any], pack: Pack, path: Path, line: int) -> Rule:
    def fail(message: str) -> GrammarError:
        return GrammarError(f"{path}:{line}: {message}")

    for key in table:
        if key not in _KEYS:
            raise fail(f"a rule has no key '{key}'; its keys are {', '.join(_KEYS)}.")
    for key in ("id", "block", "reason", "example"):
        if not isinstance(table.get(key), str):
            raise fail(f'this rule needs {key} = "...".')
    on, when, verdict = table.get("on", []), table.get("when", {}), table.get("verdict")
    on = on.replace("|", " ").split() if isinstance(on, str) else on
    if not isinstance(on, list) or not all(isinstance(name, str) for name in on):
        raise fail('`on` must be names in a string, such as on = "NMOD".')
    if not isinstance(when, dict) or not all(isinstance(clauses, str) for clauses in when.values()):
        raise fail('`when` must be a table of strings, such as when = { head = "noun" }.')
    if not isinstance(verdict, int | str):
        raise fail('this rule needs a verdict: -1, 0, 1 or "file.py:function".')
    scoring = table.get("scoring", " ".join(SCORINGS))
    if not isinstance(scoring, str):
        raise fail('`scoring` must be names in a string, such as scoring = "rules".')
    judged: int | Callable[[Any], int]
    try:
        judged = load_function(pack, verdict) if isinstance(verdict, str) else verdict
    except RhError as error:
        raise fail(str(error)) from error
    return Rule(
        *(
            table["id"],
            table["block"],
            judged,
            table["reason"],
            table["example"],
            tuple(dict.fromkeys(on)),
            when,
        ),
        pack=pack.name,
        replaces=table.get("replaces") is True,
        file=str(path),
        line=line,
        strength=table.get("strength", "full"),
        scoring=tuple(scoring.replace("|", " ").split()),
    )


def _fault(rule: Rule, message: str) -> GrammarError:
    place = rule.source() if rule.file else f"pack '{rule.pack}'"
    return GrammarError(f"{place}: rule '{rule.id}' {message}")


def _check_form(rule: Rule) -> None:
    if rule.block not in BLOCKS:
        raise _fault(rule, f"is in block '{rule.block}', but the blocks are {', '.join(BLOCKS)}.")
    if not callable(rule.verdict) and (type(rule.verdict) is not int or abs(rule.verdict) > 1):
        raise _fault(rule, f"has the verdict {rule.verdict!r}, but a verdict must be -1, 0 or +1.")
    if rule.strength not in STRENGTHS:
        raise _fault(rule, f'has the strength {rule.strength!r}; write strength = "hint", or leave it out.')
    if not rule.scoring or not set(rule.scoring) <= set(SCORINGS):
        raise _fault(rule, f"needs one or more of {', '.join(SCORINGS)} as its `scoring`.")
    if not scorings_of(rule):
        raise _fault(rule, "has a link that reads the join costs, so it cannot be for `rules` scoring alone.")
    if rule.block == "Subcat" and rule.on:
        raise _fault(
            rule, "is in the Subcat block, which has no index; move `on` to `when.cat` or `when.function`."
        )
    if rule.block != "Subcat" and not rule.on:
        raise _fault(rule, "needs `on`: the functions or categories that it judges.")
    for slot, clauses in rule.when.items():
        if slot not in SLOTS:
            raise _fault(rule, f"has '{slot}' in its guard, which takes {', '.join(SLOTS)}.")
        hidden = (
            [slot]
            if slot in SPAN_SLOTS
            else [n for n in _names(clauses) if slot == "link" and n in SPAN_LINKS]
        )
        if hidden and rule.block not in ("FN2", "TAG2"):
            raise _fault(rule, f"reads '{hidden[0]}', which depends on length; move the rule to FN2 or TAG2.")


def _names(clauses: str) -> list[str]:
    return [name for clause in clauses.split() for name in clause.removeprefix("!").split("|")]


def check_names(rules: Iterable[Rule], tables: Tables) -> None:
    """Refuse a rule that names a function, category or link that does not exist: it could never fire."""
    functions = list(tables.names.functions.known)
    cats = list(dict.fromkeys(kind.cat for kind in [*tables.networks.values(), *tables.chunks.values()]))
    known: dict[str, Sequence[str]] = {"link": ONCE_LINKS + SPAN_LINKS, "parent": cats, "cat": cats}
    known |= dict.fromkeys(("function", "path", "has"), functions)
    for rule in rules:
        named = [("function" if rule.block.startswith("FN") else "cat", name) for name in rule.on]
        named += [
            (slot, name) for slot, clauses in rule.when.items() if slot in known for name in _names(clauses)
        ]
        for slot, name in named:
            if name not in known[slot]:
                kind = {"cat": "category", "parent": "category", "link": "link"}.get(slot, "function")
                hint = suggestion(name, known[slot]) or f" There are: {', '.join(known[slot])}."
                raise _fault(rule, f"names the {kind} '{name}', which the grammar does not have.{hint}")
