"""Reads a search pattern."""

from __future__ import annotations

import re
from collections.abc import Mapping

from rhframe.base.errors import InputError, suggestion
from rhframe.search.patterns import FIELDS, Condition, Either, Pattern, Related, Test
from rhframe.search.relations import OPERATOR, relation

_MAX_DEPTH = 40
_SPACE = re.compile(r"\s*")
_FIELD = re.compile(r"([a-z]+):(?=[^\s)\]|])")
_EXPRESSION = re.compile(r"(i@)?/((?:[^/\\]|\\.)*)/(i\b)?")
_QUOTED = re.compile(r'"((?:[^"\\]|\\.)*)"')
_NAME = re.compile(r'[^\s()\[\]|&!<>="/][^\s()\[\]|&!<>="]*')
_WITH_FUNCTION = re.compile(r"([A-Z]+)-([A-Z]+2?)")
# A bar joins names, unless what follows it is a relation.
_BAR = re.compile(r"\|(?![<>!\[\s])|\s*\|\s*(?![<>!\[\s$.,=])")


class QueryReader:
    """Holds the `pattern`, and in `tests` every test in it."""

    def __init__(self, text: str, function_tags: Mapping[str, str]) -> None:
        self._text = text
        self._function_tags = function_tags
        self._at = 0
        self._depth = 0
        self.tests: list[Test] = []
        self.pattern = self._pattern()
        if self._peek():
            raise self._fault("a relation such as <, << or $ is expected")

    def _fault(self, cause: str, hint: str = "") -> InputError:
        place = f"before {self._text[self._at :][:20]!r}" if self._peek() else "at its end"
        example = " For example: VP < (NP < PP)"
        return InputError(f"The pattern cannot be read {place}: {cause}.{hint or example}")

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

    def _pattern(self) -> Pattern:
        pattern = self._target()
        if self._starts_condition():
            pattern.conditions.append(Either(self._choices(), negated=False))
        return pattern

    def _target(self) -> Pattern:
        if self._open("("):
            pattern = self._pattern()
            self._close(")")
            return pattern
        negated = self._take("!")
        self._take("@")
        self._peek()
        tests = [self._test("")]
        while self._match(_BAR):
            tests.append(self._test(tests[-1].field))
        if self._text.startswith("=", self._at) and not self._text.startswith("==", self._at):
            raise self._fault("nodes cannot be named", " Put first the node that you want back.")
        self.tests += tests
        return Pattern([] if tests in ([Test("", "__")], [Test("", "*")]) else tests, negated)

    def _test(self, field: str) -> Test:
        start = self._at
        if named := self._match(_FIELD):
            field = "cat" if named[1] == "tag" else named[1]
            if field not in FIELDS:
                self._at = start
                hint = suggestion(field, FIELDS) or f" The fields are {', '.join(FIELDS)}."
                raise self._fault(f"'{field}' is not a field", hint)
        if expression := self._match(_EXPRESSION):
            try:
                return Test(field, re.compile(expression[2], re.I if expression[1] or expression[3] else 0))
            except (re.error, OverflowError, RecursionError) as error:
                self._at = start
                raise self._fault(f"the regular expression is faulty ({error})") from None
        if quoted := self._match(_QUOTED):
            return Test(field, re.sub(r"\\(.)", r"\1", quoted[1]))
        name = self._match(_NAME)
        if name is None:
            raise self._fault('a label, a word, a "quoted word" or a /regular expression/ is expected')
        if not field and (both := _WITH_FUNCTION.fullmatch(name[0])):
            return Test("", both[1], self._function_tags.get(both[2], both[2]))
        return Test(field, name[0])

    def _starts_condition(self) -> bool:
        return self._peek() in ("!", "[", "&") or bool(OPERATOR.match(self._text, self._at))

    def _choices(self) -> list[list[Condition]]:
        choices = [[self._condition()]]
        while True:
            if self._take("|"):
                choices.append([self._condition()])
            elif self._starts_condition():
                choices[-1].append(self._condition())
            else:
                return choices

    def _condition(self) -> Condition:
        self._take("&")
        negated = self._take("!")
        if self._open("["):
            either = Either(self._choices(), negated)
            self._close("]")
            return either
        operator = self._match(OPERATOR)
        if operator is None:
            raise self._fault("a relation such as <, << or $ is expected")
        through = None
        if self._text.startswith("+(", self._at):
            self._at += 1
            through = self._target()
        return Related(relation(operator[0]), through, self._target(), negated)
