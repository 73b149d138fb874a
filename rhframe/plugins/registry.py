"""All that the plugins supply, by name, and what of it is in force for a choice of packs."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TypeVar

from rhframe.base.errors import SetupError, suggestion
from rhframe.packs.functions import load_function
from rhframe.packs.manifest import MANIFEST, open_pack, read_manifest
from rhframe.packs.pack import Pack
from rhframe.plugins.discovery import Plugin, discover
from rhframe.plugins.specs import Analyzer, Chunker, Format, Grammar, PostParseStep, ShallowParser
from rhframe.preference.rule import Rule
from rhframe.shallow.encoder import Encoder
from rhframe.trees.scheme import AnnotationScheme

_Named = TypeVar("_Named", Chunker, Format, Grammar, Pack)
_OfGrammar = TypeVar("_OfGrammar", Chunker, Format)
_Pass = TypeVar("_Pass", Analyzer, PostParseStep)

_NOUNS: dict[type, str] = {
    Chunker: "chunker",
    Grammar: "grammar",
    Pack: "pack",
    Rule: "rule",
    Analyzer: "analyzer",
    PostParseStep: "step",
    Format: "format",
}

# The distributions that come with the source, and where they lie in it. None of them is on PyPI.
_IN_THE_SOURCE = {
    (Chunker, "spacy"): "plugins/spacy",
    (Chunker, "stanza"): "plugins/stanza",
    (Chunker, "nltk"): "plugins/nltk",
    (Chunker, "roberta"): "plugins/roberta",
    (Pack, "wsj"): "packs/wsj",
    (Pack, "biomedical"): "packs/biomedical",
    (Pack, "legal"): "packs/legal",
}


@dataclass(frozen=True)
class Setup:
    """What is in force for one choice of packs. `packs` has the base pack first, the strongest last."""

    grammar: Grammar
    packs: tuple[Pack, ...]
    rules: tuple[Rule, ...] = ()
    analyzers: tuple[Analyzer, ...] = ()
    steps: tuple[PostParseStep, ...] = ()
    # The backend's, if it has one.
    encoder: Encoder | None = None

    def shallow(self) -> ShallowParser:
        """A new shallow parser."""
        if self.encoder is None:
            return self.grammar.shallow(self.packs)
        if self.grammar.encoded is None:
            raise SetupError(f"The {self.grammar.name} grammar takes no encoder. Choose another chunker.")
        return self.grammar.encoded(self.packs, self.encoder)


class Registry:
    """A name that two plugins claim is refused when it is asked for, so that all else still works."""

    def __init__(self, plugins: Sequence[Plugin]) -> None:
        self.plugins = list(plugins)

    def chunker(self, name: str, grammar: str = "") -> Chunker:
        """The backend that `--chunker` names, for a grammar or the default one."""
        return self._serving(Chunker, name, grammar)

    def format(self, name: str, grammar: str = "") -> Format:
        """The format that `--format` names, for a grammar or the default one."""
        return self._serving(Format, name, grammar)

    def grammar(self, name: str = "") -> Grammar:
        """A grammar by name, or the default one."""
        if name:
            return self._named(Grammar, name)
        known = self.names(Grammar)
        defaults = [name for name in known if any(one.default for _, one in self._claims(Grammar, name))]
        if len(defaults or known) > 1:
            raise SetupError(f"Choose a grammar with `grammar = ...` in a {MANIFEST}: {', '.join(known)}.")
        return self._named(Grammar, "".join(defaults or known))

    def grammar_for(self, packs: Sequence[str | Path]) -> Grammar:
        """The grammar that these packs name, or the default one."""
        named = {name: pack.name for pack in map(self.pack, packs) if (name := read_manifest(pack).grammar)}
        if len(named) > 1:
            both = " and ".join(f"'{pack}' is for {name}" for name, pack in named.items())
            raise SetupError(f"A parser has one grammar, but of its packs {both}. Leave one out.")
        return self.grammar("".join(named))

    def pack(self, name: str | Path) -> Pack:
        """A pack by name or folder. An installed name wins, so that no stray folder can stand in for it."""
        installed = isinstance(name, str) and self._claims(Pack, name)
        if not installed and (isinstance(name, Path) or os.path.isdir(name) or Path(name).name != name):
            return open_pack(Path(name))
        return self._named(Pack, str(name))

    def names(self, kind: type[_Named]) -> list[str]:
        """The installed names of one kind, sorted."""
        return sorted({item.name for p in self.plugins for item in p.supplies if isinstance(item, kind)})

    def setup(self, packs: Sequence[str | Path]) -> Setup:
        """What is in force with these packs. A folder takes the place of an earlier pack of its name."""
        grammar = self.grammar_for(packs)
        chosen: dict[str, Pack] = {}
        for pack in map(self.pack, [grammar.base_pack, *packs] if grammar.base_pack else packs):
            if pack.name != grammar.base_pack:
                chosen.pop(pack.name, None)
            chosen[pack.name] = pack
        analyzers = self._in_force(Analyzer, grammar, grammar.analyzers(), chosen)
        steps = self._in_force(PostParseStep, grammar, grammar.steps(), chosen)
        for pack in chosen.values():
            manifest = read_manifest(pack)
            analyzers += [Analyzer(name, load_function(pack, name), pack.name) for name in manifest.analyzers]
            steps += [PostParseStep(name, load_function(pack, name), pack.name) for name in manifest.steps]
        steps.sort(key=lambda step: step.order)
        rules = [i for p in self.plugins for i in p.supplies if isinstance(i, Rule) and i.pack in chosen]
        return Setup(grammar, tuple(chosen.values()), tuple(rules), tuple(analyzers), tuple(steps))

    def versions(self) -> dict[str, str]:
        """The version of each distribution that has a working plugin."""
        return {plugin.distribution: plugin.version for plugin in self.plugins if not plugin.failure}

    def clashes(self) -> list[str]:
        """A message for each name that is claimed twice."""
        owners: dict[tuple[str, str, str | None], list[Plugin]] = {}
        grammars = self.names(Grammar)
        for plugin in self.plugins:
            for item in plugin.supplies:
                scopes = [getattr(item, "pack", None)]
                if isinstance(item, Chunker | Format):
                    scopes = [item.grammar] if item.grammar else [*grammars]
                for scope in scopes:
                    owners.setdefault((noun_of(item), name_of(item), scope), []).append(plugin)
        found = [_clash(noun, name, both) for (noun, name, _), both in owners.items() if len(both) > 1]
        return list(dict.fromkeys(found))

    def _claims(self, kind: type[_Named], name: str) -> list[tuple[Plugin, _Named]]:
        return [(p, i) for p in self.plugins for i in p.supplies if isinstance(i, kind) and i.name == name]

    def _named(self, kind: type[_Named], name: str) -> _Named:
        return self._only(kind, name, self._claims(kind, name))

    def _only(self, kind: type[_Named], name: str, claims: list[tuple[Plugin, _Named]]) -> _Named:
        if not claims:
            raise SetupError(self._unknown(kind, name))
        if len(claims) > 1:
            raise SetupError(_clash(_NOUNS[kind], name, [plugin for plugin, _ in claims]))
        return claims[0][1]

    def _unknown(self, kind: type[_Named], name: str) -> str:
        known = self.names(kind)
        message = f"There is no {_NOUNS[kind]} named '{name}'.{suggestion(name, known)}"
        message += f" Installed: {', '.join(known) or 'none'}."
        absent = {n: folder for (k, n), folder in _IN_THE_SOURCE.items() if k is kind and n not in known}
        commands = [f"`pip install ./{absent[n]}`" for n in ([name] if name in absent else absent)]
        if commands:
            gives = "install it" if name in absent else "get more"
            message += f" To {gives}, run {' or '.join(commands)} in rhframe's source folder."
        if kind is Pack and name not in absent:
            message += f" A folder with a {MANIFEST} will also do."
        if any(plugin.failure for plugin in self.plugins):
            message += " A plugin failed to load: see `rh plugins`."
        return message

    def _serving(self, kind: type[_OfGrammar], name: str, grammar: str) -> _OfGrammar:
        claims = self._claims(kind, name)
        if not any(item.grammar for _, item in claims):
            return self._named(kind, name)
        wanted = self.grammar(grammar).name
        fitting = [(plugin, item) for plugin, item in claims if item.grammar in ("", wanted)]
        if not fitting:
            others = " and ".join(item.grammar for _, item in claims)
            raise SetupError(
                f"The {_NOUNS[kind]} '{name}' is for {others}, and the grammar is {wanted}. Choose another."
            )
        return self._only(kind, name, fitting)

    def _in_force(
        self, kind: type[_Pass], grammar: Grammar, own: Sequence[_Pass], packs: Iterable[str]
    ) -> list[_Pass]:
        """The grammar's own, those of no pack, then pack by pack: each can read what earlier ones found."""
        supplier, _ = self._claims(Grammar, grammar.name)[0]
        owners: dict[tuple[str | None, str], Plugin] = {(None, item.name): supplier for item in own}
        found = list(own)
        for pack in (None, *packs):
            for plugin in self.plugins:
                for item in plugin.supplies:
                    if isinstance(item, kind) and item.pack == pack:
                        if (pack, item.name) in owners:
                            raise SetupError(
                                _clash(_NOUNS[kind], item.name, [owners[pack, item.name], plugin])
                            )
                        owners[pack, item.name] = plugin
                        found.append(item)
        return found


def name_of(item: Chunker | Format | Grammar | Pack | Rule | Analyzer | PostParseStep) -> str:
    """What a thing that a plugin supplies is called."""
    return item.id if isinstance(item, Rule) else item.name


def noun_of(item: object) -> str:
    """What kind of thing it is."""
    return next(noun for kind, noun in _NOUNS.items() if isinstance(item, kind))


def _clash(noun: str, name: str, owners: Sequence[Plugin]) -> str:
    return f"The {noun} '{name}' is supplied by {' and by '.join(map(str, owners))}. Uninstall or rename one."


@cache
def registry() -> Registry:
    """The registry of this process. A plugin that fails to load is logged as a warning, and left out."""
    plugins = discover()
    for plugin in plugins:
        if plugin.failure:
            import logging

            logging.getLogger("rhframe").warning("rh: warning: %s is not loaded: %s", plugin, plugin.failure)
    return Registry(plugins)


@cache
def scheme_of(grammar: str) -> AnnotationScheme:
    """The annotation scheme of a grammar by name, or with "" of the default one."""
    return registry().grammar(grammar).scheme()
