"""`rh find`."""

import csv
import json
import subprocess
import sys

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


def test_a_treebank_is_searched_as_it_is(run_rh, tmp_path):
    (tmp_path / "a.mrg").write_text(
        "( (S (NP-SBJ-1 (NNS Dogs))\n  (VP (XX bark) (NP-TMP (-NONE- *T*-1)))))\n"
    )
    assert run_rh("find", "/^NP-/", "a.mrg").stdout.splitlines() == [
        "a.mrg:1\tNP-SBJ-1\tSBJ\tDogs",
        "a.mrg:1\tNP-TMP\tTMP\t*T*-1",
    ]
    assert (
        run_rh("find", "VP < XX", "a.mrg", "-f", "ptb").stdout
        == "(ROOT (VP (XX bark) (NP-TMP (-NONE- *T*-1))))\n"
    )


def test_a_table_gives_its_rows_and_kept_fields(run_rh, tmp_path):
    (tmp_path / "a.csv").write_text("id,note\n=1+1,The dog barked.\n7,The cat ran away.\n")
    arguments = "find", "NP-SBJ", "a.csv", "--field", "note", "--keep", "id", "--format"
    rows = list(csv.DictReader(run_rh(*arguments, "csv").stdout.splitlines()))
    assert [(row["text"], row["head"], row["id"]) for row in rows] == [
        ("The dog", "dog", "'=1+1"),
        ("The cat", "cat", "7"),
    ]
    last = json.loads(run_rh(*arguments, "json").stdout.splitlines()[-1])
    assert (str(last["row"]), last["fields"]) == (rows[-1]["row"], {"id": "7"})


def test_markup_is_left_out_of_a_match(run_rh, tmp_path):
    (tmp_path / "a.html").write_text("<p>The <b>old</b> dog&#39;s owner left.</p>")
    assert run_rh("find", "SUBJ", "a.html").stdout.endswith("\tThe old dog's owner\n")


def test_it_does_not_write_to_a_file_that_it_reads(tmp_path):
    (tmp_path / "a.txt").write_text(TEXT)
    with (tmp_path / "a.txt").open("a") as output:
        done = subprocess.run(
            [sys.executable, "-m", "rhframe", "find", "NP", tmp_path], stdout=output, stderr=subprocess.PIPE
        )
    assert done.returncode == 1 and (tmp_path / "a.txt").read_text() == TEXT


def test_a_slow_regular_expression_ends_the_run_at_once(run_rh, tmp_path):
    (tmp_path / "a.mrg").write_text("".join(f"(NP (NN {'a' * size}!))\n" for size in range(60, 400)))
    assert run_rh("find", "/^(a|aa|a?a)+$/", "a.mrg", status=2).stderr.count("takes too long") == 1


def test_a_damaged_tree_is_named_and_the_others_are_searched(run_rh, tmp_path):
    (tmp_path / "a.mrg").write_text("(ROOT (NP (NN a)))\n(ROOT (NP (NN b)\n(ROOT (NP (NN c)))\n")
    done = run_rh("find", "NP", "a.mrg", status=1)
    assert "a.mrg:2:" in done.stderr and done.stdout == "a.mrg:1\tNP\t\ta\na.mrg:3\tNP\t\tc\n"


def test_the_table_of_predicates_has_the_same_kept_columns(run_rh, tmp_path):
    (tmp_path / "a.csv").write_text("id,note\n7,The dog barked.\n")
    (row,) = csv.DictReader(run_rh("parse", "a.csv", "--keep", "id", "-f", "csv").stdout.splitlines())
    assert (row["subject"], row["lemma"], row["id"]) == ("The dog", "bark", "7")
