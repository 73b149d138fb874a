"""A pipeline with other rules, to find out what they do. It shares the first one's network."""

from __future__ import annotations

import os
from copy import copy
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from rhframe.base.errors import GrammarError, SetupError
from rhframe.packs.pack import Pack
from rhframe.pipeline.pipeline import Pipeline
from rhframe.plugins.registry import Setup
from rhframe.preference.loader import pack_rules
from rhframe.preference.rule import Rule
from rhframe.shallow.layers import Layers
from rhframe.shallow.listing import ShallowRule, list_rules, with_text, without
from rhframe.shallow.vocabulary import RuleBased


def rule_based(pipeline: Pipeline) -> RuleBased | None:
    """The shallow parser, unless the grammar's own takes no shallow rules."""
    return pipeline.shallow if isinstance(pipeline.shallow, RuleBased) else None


def shallow_rules(pipeline: Pipeline) -> list[ShallowRule]:
    """The shallow rules in force."""
    shallow, setup = rule_based(pipeline), pipeline.setup
    return list_rules(shallow.layers, setup.packs, setup.grammar.name) if shallow else []


def without_shallow_rule(pipeline: Pipeline, rule: ShallowRule) -> Pipeline:
    """With one of its `shallow_rules` taken out."""
    return _with_layers(pipeline, without(_shallow(pipeline).layers, rule))


def with_shallow_rules(pipeline: Pipeline, text: str, name: str) -> Pipeline:
    """With a file's shallow rules, as the last of the last pack, or in a pack after the base pack."""
    layers, last = _shallow(pipeline).layers, pipeline.setup.packs[-1:]
    folder = Path(layers.rules.files[-1][1]).parent.parent
    own = any(pack.folder == folder and pack.name != pipeline.setup.grammar.base_pack for pack in last)
    # An earlier file that was added here has a relative name.
    return _with_layers(pipeline, with_text(layers, text, name, stronger=folder.is_absolute() and not own))


def with_rules(pipeline: Pipeline, text: str, name: str) -> Pipeline:
    """With a file's preference rules, as the last of the last pack."""
    setup = pipeline.setup
    if not setup.packs:
        raise SetupError("A rule belongs to a pack, and this parser has none. Name one.")
    rules = (*setup.rules, *_read(text, name, setup.packs[-1].name))
    return Pipeline(replace(sharing_setup(pipeline), rules=rules), pipeline.options)


def sharing_setup(pipeline: Pipeline) -> Setup:
    """The set-up for another pipeline that uses this one's shallow parser."""
    setup, shallow = pipeline.setup, pipeline.shallow
    return replace(
        setup, grammar=replace(setup.grammar, shallow=lambda _: shallow, encoded=lambda *_: shallow)
    )


def _read(text: str, name: str, pack: str) -> list[Rule]:
    """By way of a file, so that the text is read just as a user's would be."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "rules", "added.toml")
        path.parent.mkdir()
        path.write_text(text, encoding="utf-8", errors="replace", newline="")
        try:
            return [replace(rule, file=name) for rule in pack_rules(Pack(pack, Path(folder)))]
        except GrammarError as error:
            raise GrammarError(str(error).replace(str(path), name).replace(folder + os.sep, "")) from None


def _shallow(pipeline: Pipeline) -> RuleBased:
    shallow = rule_based(pipeline)
    if shallow is None:
        raise SetupError(f"The {pipeline.setup.grammar.name} grammar takes no shallow rules. Leave them out.")
    return shallow


def _with_layers(pipeline: Pipeline, layers: Layers) -> Pipeline:
    amended = copy(pipeline)
    amended.shallow = _shallow(pipeline).with_layers(layers)
    return amended
