"""Reads a search pattern."""

from __future__ import annotations

import re
from collections import Counter

from rhframe.base.errors import suggestion
from rhframe.search.expressions import Expression, PatternError
from rhframe.search.patterns import FIELDS, Condition, Either, Pattern, Related, Test
from rhframe.search.relations import OPERATOR, anywhere, relation

_MAX_DEPTH = 40
_SPACE = re.compile(r"\s*")
_FIELD = re.compile(r"([a-z]+):(?=[^\s)\]|])")
_EXPRESSION = re.compile(r"(i@)?/((?:[^/\\]|\\.)*)/(i\b)?")
_VARIABLE = re.compile(r"#(\d{1,3})(%\w+)")
_QUOTED = re.compile(r'"((?:[^"\\]|\\.)*)"')
# A name may hold the signs of operators, as in PRP$ and U.S., except between two labels, as in NP$VP.
_NAME = re.compile(
    r"(?!(?:PRP|WP)\$)(?:[A-Z]{2,}|S|__)(?=[$.,:][$.,+-]*(?:[A-Z]{2}|S\b(?!\.)|__|[@/(]))"
    r'|[^\s()\[\]|&!<>="/][^\s()\[\]|&!<>="?;{}~]*'
)
_HANDLE = re.compile(r"\s*=(\w+)")
_LINK = re.compile(r"~(\w+)")
_CONDITION = re.compile(rf"\s*(?:[!?\[&]|{OPERATOR.pattern})")
# A bar joins names, unless what follows it is a relation or a whole pattern.
_BAR = re.compile(r"\|(?![<>!?\[(|\s]|[$.,%][$.,+-]*\s+[\w@/(])|\s*\|\s*(?![<>!?\[(|\s$.,=%])")
_OR_CONDITION = re.compile(rf"\s*\|(?={_CONDITION.pattern})")
_OR_PATTERN = re.compile(r"\s*\|\|?")
_SIGNS = re.compile(r"[<>$.,=%][<>$.,=%#:`'+-]*")


class QueryReader:
    """Holds the `patterns`, of which a node must match one, and all their `tests` and `operators`."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._at = 0
        self._depth = 0
        # Each pattern that was read, with the names that it and those within it use.
        self._scopes: list[tuple[Pattern, list[str]]] = []
        self._names: list[str] = []
        self.tests: list[Test] = []
        self.operators: list[str] = []
        self.patterns = [self._segments()]
        while self._match(_OR_PATTERN):
            self.patterns.append(self._segments())
        if self._peek():
            raise self._fault("a relation such as <, << or $ is expected")
        uses = Counter(self._names)
        for pattern, names in self._scopes:
            pattern.binds = any(uses[name] > 1 for name in names)

    def _fault(self, cause: str, hint: str = "") -> PatternError:
        place = f"before {self._text[self._at :].lstrip()[:20]!r}" if self._peek() else "at its end"
        example = " For example: VP < (NP < PP)"
        return PatternError(f"The pattern cannot be read {place}: {cause}.{hint or example}")

    def _peek(self) -> str:
        self._match(_SPACE)
        return self._text[self._at : self._at + 1]

    def _take(self, sign: str) -> bool:
        found = self._peek() == sign
        self._at += found
        return found

    def _match(self, expression: re.Pattern[str]) -> re.Match[str] | None:
        match = expression.match(self._text, self._at)
        if match:
            self._at = match.end()
        return match

    def _open(self, sign: str) -> bool:
        if not self._take(sign):
            return False
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            raise self._fault(f"brackets nest more than {_MAX_DEPTH} deep")
        return True

    def _close(self, sign: str) -> None:
        if not self._take(sign):
            raise self._fault(f"a relation or '{sign}' is expected")
        self._depth -= 1

    def _scoped(self, pattern: Pattern, first_name: int) -> Pattern:
        self._scopes.append((pattern, self._names[first_name:]))
        return pattern

    def _segments(self) -> Pattern:
        """In `A : B`, B may match anywhere in the tree."""
        first_name, pattern = len(self._names), self._pattern()
        while self._take(":"):
            pattern.conditions.append(Related(anywhere, self._pattern()))
        return self._scoped(pattern, first_name)

    def _pattern(self) -> Pattern:
        first_name, pattern = len(self._names), self._target()
        if _CONDITION.match(self._text, self._at):
            pattern.conditions.append(Either(self._choices()))
        return self._scoped(pattern, first_name)

    def _target(self) -> Pattern:
        first_name = len(self._names)
        if self._open("("):
            pattern = self._pattern()
            self._close(")")
            return pattern
        pattern = Pattern(negated=self._take("!"))
        self._peek()
        if link := self._match(_LINK):
            pattern.link = self._known(link[1])
        elif not _HANDLE.match(self._text, self._at):
            self._description(pattern)
        if handle := self._match(_HANDLE):
            pattern.name = handle[1] if pattern.tests or pattern.link else self._known(handle[1])
            self._names.append(pattern.name)
        return self._scoped(pattern, first_name)

    def _known(self, name: str) -> str:
        if name not in self._names:
            raise self._fault(f"no node is named '{name}'", f" Name an earlier one, as in NP={name}.")
        self._names.append(name)
        return name

    def _description(self, pattern: Pattern) -> None:
        basic, field = False, ""
        while not pattern.tests or self._match(_BAR):
            basic = self._take("@") or basic
            self._peek()
            if self._text.startswith("_ROOT_", self._at) and not pattern.tests and not pattern.negated:
                self._at += len("_ROOT_")
                pattern.tests.append(Test("any", ""))
                pattern.conditions.append(Either([[Related(relation(">"), Pattern())]], "!"))
                return
            test = self._test(field)
            test.basic, field = basic, test.field if test.field in FIELDS else ""
            pattern.tests.append(test)
        self.tests += pattern.tests

    def _test(self, field: str) -> Test:
        start = self._at
        if named := self._match(_FIELD):
            field = "cat" if named[1] == "tag" else named[1]
            if field not in FIELDS:
                self._at = start
                hint = suggestion(field, FIELDS) or f" The fields are {', '.join(FIELDS)}."
                raise self._fault(f"'{field}' is not a field", hint)
        if found := self._match(_EXPRESSION):
            try:
                expression = Expression(found[2], bool(found[1] or found[3]))
            except ValueError as error:
                self._at = start
                raise self._fault(f"the regular expression is faulty ({error})") from None
            return Test(field, expression, variables=self._variables(expression))
        if quoted := self._match(_QUOTED):
            return Test(field, re.sub(r"\\(.)", r"\1", quoted[1]))
        name = self._match(_NAME)
        if name is None:
            raise self._fault('a label, a word, a "quoted word" or a /regular expression/ is expected')
        return Test("any", "") if name[0] in ("__", "*") and not field else Test(field, name[0])

    def _variables(self, expression: Expression) -> list[tuple[int, str]]:
        variables = []
        while variable := self._match(_VARIABLE):
            if int(variable[1]) > expression.groups:
                raise self._fault(
                    f"the regular expression has no group {variable[1]}", " Put it in brackets."
                )
            variables.append((int(variable[1]), variable[2]))
            self._names.append(variable[2])
        return variables

    def _choices(self) -> list[list[Condition]]:
        choices = [[self._condition()]]
        while True:
            if self._match(_OR_CONDITION):
                choices.append([self._condition()])
            elif _CONDITION.match(self._text, self._at):
                choices[-1].append(self._condition())
            else:
                return choices

    def _condition(self) -> Condition:
        self._take("&")
        sign = "!" if self._take("!") else "?" if self._take("?") else ""
        if self._open("["):
            either = Either(self._choices(), sign)
            self._close("]")
            return either
        conditions = self._related()
        return Either([conditions], sign) if sign or len(conditions) > 1 else conditions[0]

    def _related(self) -> list[Condition]:
        start = self._at
        operator = self._match(OPERATOR)
        if operator is None:
            raise self._fault("a relation such as <, << or $ is expected")
        signs = _SIGNS.match(self._text, start)
        if signs and signs.end() > self._at and self._text[signs.end() : signs.end() + 1].isspace():
            self._at = start
            raise self._fault(f"there is no relation {signs[0]}", " docs/search.md lists them.")
        self.operators.append(operator[0])
        if operator[0] == "<...":
            return self._children()
        through = None
        if self._text.startswith("+(", self._at):
            self._at += 1
            through = self._target()
        return [Related(relation(operator[0]), self._target(), through)]

    def _children(self) -> list[Condition]:
        """`<... { A ; B }` is `<1 A <2 B !<3 __`."""
        if not self._open("{"):
            raise self._fault("'{' is expected", " For example: NP <... { DT ; NN }")
        children = [self._pattern()]
        while self._take(";"):
            children.append(self._pattern())
        self._close("}")
        conditions: list[Condition] = [
            Related(relation(f"<{n}"), child) for n, child in enumerate(children, 1)
        ]
        return [*conditions, Either([[Related(relation(f"<{len(children) + 1}"), Pattern())]], "!")]
