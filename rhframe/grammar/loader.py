"""Checks a grammar's declarations and turns them into tables."""

from __future__ import annotations

from collections.abc import Sequence

from rhframe.base.bits import Clause, stable_hash
from rhframe.base.errors import GrammarError, suggestion
from rhframe.grammar.networks import Arc, ArcTest, Network, NetworkNode, SymbolTable, Tables
from rhframe.grammar.reader import ArcLine, Heading, Item, TestLine, read_grammar
from rhframe.grammar.syntax import Syntax

END = "-"


def load_grammar(
    syntax: Syntax, promotions: Sequence[tuple[str, str, str]] = (), strict: bool = False
) -> Tables:
    """The tables of a grammar. `promotions` are the packs' own, each a name, a function and a feature.

    Only with `strict` do the arcs get their strict conditions.
    """
    return _Loader(syntax, promotions, strict).load()


class _Choice:
    """One kind of constituent that a label stands for, with all the conditions met on the way to it."""

    def __init__(self, child: Network, test: TestLine, inner: _Choice | None) -> None:
        self.child = child
        self.conditions: list[tuple[str, Item]] = test.conditions
        self.strict: list[tuple[str, Item]] = test.strict
        self.under: tuple[str, ...] = test.under
        if inner is not None:
            self.conditions = test.conditions + inner.conditions
            self.strict = test.strict + inner.strict
            self.under = test.under + inner.under


class _Loader:
    def __init__(self, syntax: Syntax, promotions: Sequence[tuple[str, str, str]], strict: bool) -> None:
        self.syntax = syntax
        self.strict = strict
        self.conjunct = syntax.conjunct
        self.source = read_grammar(syntax.folder)
        self.names = SymbolTable()
        self.tables = Tables(self.names)
        self.promotions = [*self.source.promotions, *promotions]
        self.reached: set[str] = set()
        self.nodes: list[NetworkNode] = []
        self.by_line: dict[tuple[str, str], list[Arc]] = {}
        self.tests: dict[tuple[tuple[str, str], ...], ArcTest] = {}
        self.sides = {side: column for column, side in enumerate(syntax.joins.sides)}

    def load(self) -> Tables:
        self._declare()
        for name, heading in self.source.networks.items():
            network = self.tables.networks[name]
            network.entry = self._node(network, heading, heading.options["entry"], False, {})
        for state, lines in self.source.arcs.items():
            if state not in self.reached:
                raise lines[0].source.error(
                    f"no network reaches state '{state}'; add an arc to it, or remove it."
                )
        for network in self.tables.networks.values():
            self._find_first(network, [])
        for node in self.nodes:
            node.summarise()
        self._index_networks()
        return self.tables

    def _index_networks(self) -> None:
        by_column = self.tables.by_column = [0] * len(self.syntax.joins.parents)
        for network in self.tables.networks.values():
            bit = 1 << int(network.number)
            for chunk in self.tables.chunks.values():
                if network.first & chunk.first:
                    chunk.begins |= bit
                if network.lone & chunk.first:
                    chunk.fills |= bit
            for column in range(len(by_column)):
                if network.columns >> column & 1:
                    by_column[column] |= bit

    def _declare(self) -> None:
        tables, parents = self.tables, self.syntax.joins.parents
        for index, (name, heading) in enumerate(self.source.chunks.items()):
            tables.chunks[name] = self._kind(heading, -1 - index)
            tables.chunks[name].first = tables.chunks[name].lone = self.names.chunks.bit(name)
        for index, (name, heading) in enumerate(self.source.networks.items()):
            network = tables.networks[name] = self._kind(heading, index)
            network.column = parents.index(network.penn if network.penn and network.penn in parents else "?")
        for name in (self.syntax.top, self.syntax.fragment):
            if name not in tables.networks:
                raise GrammarError(f"{self.syntax.folder}: the grammar needs a network named {name}.")
        functions = sorted({line.function for lines in self.source.arcs.values() for line in lines})
        self.names.functions.mask(functions)
        for name, function, feature in self.promotions:
            if function not in functions:
                hint = suggestion(function, functions)
                raise GrammarError(
                    f"'{name}' is promoted from '{function}', which no arc has as its function.{hint}"
                )
            self.names.promotions.append((self.names.functions.bit(name), function, Clause(feature)))

    def _kind(self, heading: Heading, index: int) -> Network:
        name = heading.name.text
        return Network(
            name, heading.option("cat", name), heading.option("penn"), heading.option("alone") == END, index
        )

    def _node(
        self,
        network: Network,
        heading: Heading,
        state: Item,
        final: bool,
        made: dict[tuple[str, bool], NetworkNode],
    ) -> NetworkNode:
        """Networks may share states, so each gets its own copy of those that it reaches."""
        if (state.text, final) in made:
            return made[state.text, final]
        if state.text == END and not final:
            raise state.error("an arc to '-' ends its path, so it must be final.")
        if state.text != END and state.text not in self.source.arcs:
            hint = suggestion(state.text, list(self.source.arcs))
            raise state.error(f"no arc leaves state '{state.text}'; write '-' to end a path.{hint}")
        node = made[state.text, final] = NetworkNode(final)
        self.nodes.append(node)
        self.reached.add(state.text)
        for number, line in enumerate(self.source.arcs.get(state.text, [])):
            target = self._node(network, heading, line.target, "final" in line.flags, made)
            arcs = self._arcs(network, heading, target, line)
            node.arcs += arcs
            node.lines += [number] * len(arcs)
        return node

    def _arcs(self, network: Network, heading: Heading, target: NetworkNode, line: ArcLine) -> list[Arc]:
        """A line's arcs. All nodes of a network that have the line share them."""
        at = line.test.labels[0]
        place = f"{at.file}:{at.line}:{at.column}"
        arcs = self.by_line.get((network.name, place))
        if arcs is None:
            choices = self._expand(line.test, heading, [])
            arcs = [self._arc(network, target, line, choice, place) for choice in choices]
            self.by_line[network.name, place] = arcs
        return arcs

    def _expand(self, test: TestLine, heading: Heading, within: list[str]) -> list[_Choice]:
        choices: list[_Choice] = []
        for label in test.labels:
            name = label.text
            child = self.tables.networks.get(name) or self.tables.chunks.get(name)
            if child is not None:
                choices.append(_Choice(child, test, None))
                continue
            if name in within:
                raise label.error(f"the test '{name}' is defined by itself.")
            if name in heading.options:
                bound = heading.options[name]
                lines = [TestLine([bound.part(text) for text in bound.text.split("|")])]
            elif name in self.source.tests:
                lines = self.source.tests[name]
            else:
                hint = suggestion(name, [*self.source.tests, *self.tables.networks, *self.tables.chunks])
                raise label.error(
                    f"unknown label '{name}'; declare it as a chunk, a network or a test.{hint}"
                )
            for line in lines:
                for inner in self._expand(line, heading, [*within, name]):
                    choices.append(_Choice(inner.child, test, inner))
        return choices

    def _arc(self, network: Network, target: NetworkNode, line: ArcLine, choice: _Choice, place: str) -> Arc:
        child, name = choice.child, line.function
        arc = Arc(network, child, target, name, line.flags, place)
        arc.index = len(self.tables.arcs)
        self.tables.arcs.append(arc)
        arc.under = choice.under
        arc.conjunct = name == self.conjunct
        arc.function_bit = self.names.functions.bit(name)
        for bit, function, clause in self.names.promotions:
            if function == name:
                arc.promotions |= bit
                if "cat:" + child.cat in clause.names:
                    arc.function_bit |= bit
        if choice.conditions:
            arc.test = arc.strict_test = self._test(choice.conditions)
        if self.strict and choice.strict:
            arc.strict_test = self._test(choice.conditions + choice.strict)
        chain = " ".join(arc.brackets(False))
        unknown = self.sides["?"]
        arc.side_many = self.sides.get(chain + "." if child.index < 0 else chain, unknown)
        arc.side_only = unknown
        arc.side_lone = self.sides.get(
            (" ".join(arc.brackets(True)) if child.index < 0 else chain) + ".", unknown
        )
        if arc.bare and child.index < 0:
            # The chunker knows a chunk by its category's label, whether or not the tree shows that.
            arc.side_many = arc.side_lone = self.sides.get(child.penn + ".", unknown)
        self.names.labels.mask(arc.brackets(False))
        arc.key = stable_hash(f"{network.name} {name} {child.name} {chain}")
        arc.broad_key = stable_hash(f"{network.penn} {name} {chain or child.name}")
        return arc

    def _test(self, conditions: list[tuple[str, Item]]) -> ArcTest:
        key = tuple([(slot, item.text) for slot, item in conditions])
        if key not in self.tests:
            slots: dict[str, list[Clause]] = {}
            calls = []
            for slot, item in conditions:
                if slot != "call":
                    slots.setdefault(slot, []).append(self._clause(slot, item))
                elif item.text in self.syntax.pretests:
                    calls.append(self.syntax.pretests[item.text])
                else:
                    hint = suggestion(item.text, list(self.syntax.pretests))
                    raise item.error(f"the grammar has no Python pretest named '{item.text}'.{hint}")
            self.tests[key] = ArcTest(slots, calls, self.names)
        return self.tests[key]

    def _clause(self, slot: str, item: Item) -> Clause:
        clause = Clause(item.text)
        known = self.names.functions.known
        for name in sorted(clause.names):
            if slot in ("path", "has") and name not in known:
                raise item.error(
                    f"'{name}' is no function or promoted feature.{suggestion(name, list(known))}"
                )
        return clause

    def _find_first(self, network: Network, within: list[str]) -> None:
        if network.first != 0:
            return
        within = [*within, network.name]
        first = 0
        for arc in network.entry.arcs:
            if arc.child.name in within:
                cycle = " -> ".join([*within[within.index(arc.child.name) :], arc.child.name])
                raise GrammarError(
                    f"{arc.place}: left recursion ({cycle}); "
                    "begin with a lower network and loop over what follows."
                )
            self._find_first(arc.child, within)
            first |= arc.child.first
            if arc.target.arcs:
                network.columns |= 1 << int(network.column)
            if arc.target.final:
                network.lone |= arc.child.lone
                network.columns |= arc.child.columns
        network.first = first
