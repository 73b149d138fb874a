"""`rh find`."""

import json

import pytest

from rhframe.formats import jsonl

TEXT = "The dog barked. The cat ran away."


@pytest.fixture
def stored(parser, tmp_path):
    lines = [jsonl.write(sentence) for sentence in parser.parse(TEXT)]
    (tmp_path / "run.jsonl").write_text("".join(lines))
    return lines


def test_text_and_stored_runs_give_the_same(run_rh, stored, tmp_path):
    (tmp_path / "a.txt").write_text(TEXT, encoding="utf-16")
    assert run_rh("find", "NP-SBJ", "a.txt", "run.jsonl").stdout.splitlines() == [
        f"{file}:{number}\tNP\tSUBJ\tThe {word}"
        for file in ("a.txt", "run.jsonl")
        for number, word in ((1, "dog"), (2, "cat"))
    ]


def test_formats_shapes_and_counts(run_rh, stored):
    def find(*arguments):
        return run_rh("find", *arguments, input="".join(stored)).stdout

    assert find("NP << cat", "-f", "ptb") == "(ROOT (NP (DT The) (NN cat)))\n"
    match = json.loads(find("NP << cat", "-f", "json"))
    assert (match["sentence"], match["head"], TEXT[match["start"] : match["end"]]) == (2, "cat", "The cat")
    assert find("/^VPF/", "--count") == "0\n" and find("/^VPF/", "--count", "--shape", "rh") == "2\n"


def test_a_damaged_line_or_missing_file_does_not_end_the_run(run_rh, stored, tmp_path):
    (tmp_path / "run.jsonl").write_text(stored[0][:50] + "\n" + stored[1])
    done = run_rh("find", "NP-SBJ", "absent.txt", "run.jsonl", status=1)
    assert "absent.txt" in done.stderr and "run.jsonl:1:" in done.stderr
    assert done.stdout.endswith("The cat\n")


def test_a_run_made_into_an_array_is_not_taken_for_text(run_rh, stored):
    assert "one JSON array" in run_rh("find", "NP", input=f"[{','.join(stored)}]", status=1).stderr


def test_no_match_says_why_if_it_can(run_rh, stored):
    done = run_rh("find", "feature:animal", "run.jsonl")
    assert not done.stdout and "nothing matches" in done.stderr and "stores no features" in done.stderr


def test_a_faulty_pattern_is_a_wrong_call(run_rh):
    assert "cannot be read" in run_rh("find", "NP <", "--text", TEXT, status=2).stderr
