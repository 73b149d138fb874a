import json

import pytest

from rhframe.errors import InputError
from rhframe.formats import jsonl
from rhframe.formats.stored import parse_run, read_run


def test_a_run_reads_back_whole(ambiguous, tmp_path):
    ambiguous.source, ambiguous.warnings, ambiguous.complete, ambiguous.ties = "a.txt", ["cut"], False, 4
    path = tmp_path / "run.jsonl"
    # As a Windows shell redirects it.
    path.write_text(jsonl.write(ambiguous) * 2 + "\n", encoding="utf-16", newline="\r\n")
    first, second = read_run(path)
    assert jsonl.write(first) == jsonl.write(second) == jsonl.write(ambiguous)
    assert (first.source, first.warnings, first.complete, first.ties) == ("a.txt", ["cut"], False, 4)
    assert first.alternatives[0].tags[:2] == ["PRP", "VBD"]


def test_a_deep_tree_reads_back(chain_of):
    line = jsonl.write(chain_of(["w"] * 500))
    assert jsonl.write(parse_run(line)[0]) == line


def test_unknown_keys_are_ignored(park):
    assert parse_run(json.dumps(json.loads(jsonl.write(park)) | {"later": 1}))[0].text == park.text


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 2', "version 2.*Upgrade"),
        ('"version": 1, ', "", '"version" is missing'),
        ('"ties": 1', '"ties": "1"', '"ties" must be a whole number'),
        ('"start": 6, "end": 7, "children"', '"start": 6, "end": 9, "children"', "do not cover"),
        ("]}]}]}", "", "not one JSON object"),
        ('"tokens": [', '"tokens": ' + "[" * 100_000, "nested too deeply"),
    ],
    ids=range(6),
)
def test_a_fault_is_reported_with_its_line(park, old, new, message):
    line = jsonl.write(park)
    with pytest.raises(InputError, match=f"^run.jsonl:2: .*{message}"):
        parse_run(line + line.replace(old, new, 1), "run.jsonl")
