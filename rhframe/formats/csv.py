"""A table with a row for each predicate, which is safe to open in a spreadsheet."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Sequence

from rhframe.formats.captions import printable
from rhframe.trees.results import Sentence

COLUMNS = (
    *("source", "row", "start", "subject", "verb", "lemma", "objects", "complements"),
    *("prepositional_phrases", "negated", "modal", "voice", "sentence"),
)
# Where a spreadsheet would start a formula. Some locales also end a cell at a semicolon.
_FORMULA = re.compile(r'^(?=[=+\-@＝＋－＠])|(?<=;)(?=[ "]*=|[+\-@][^\s)(])')


def header(fields: Sequence[str] = ()) -> str:
    """The first line. `fields` are the names of those that the sentences keep."""
    return heading(COLUMNS, fields)


def write(sentence: Sentence) -> str:
    """A line for each verb, so none for a sentence without one."""
    origin = sentence.source, sentence.row
    return "".join(
        line([*origin, *predicate.to_dict().values(), *sentence.fields.values()])
        for predicate in sentence.predicates()
    )


def heading(columns: Sequence[str], fields: Sequence[str]) -> str:
    """A kept field is renamed if a column has its name."""
    return line([*columns, *(f"field_{name}" if name in columns else name for name in dict.fromkeys(fields))])


def line(values: Iterable[object]) -> str:
    """One record, on one line."""
    return ",".join(map(_cell, values)) + "\n"


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool | int | float):
        return json.dumps(value)
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, default=str)
    text = _FORMULA.sub("'", printable(text))
    return '"' + text.replace('"', '""') + '"' if re.search('[,;"]', text) else text
