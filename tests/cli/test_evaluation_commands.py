"""`rh eval`, `rh review` and `rh diff`, as a user runs them."""

import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from rhframe.formats import jsonl

LOW = "(S (NP (PRP We)) (VP (VBD ate) (NP (NP (NN cake)) (PP (IN with) (NP (NNS nuts))))) (. .))"
HIGH = "(S (NP (PRP We)) (VP (VBD ate) (NP (NN cake)) (PP (IN with) (NP (NNS nuts)))) (. .))"
EASY = "(S (NP (DT The) (NN dog)) (VP (VBD barked)) (. .))"


@pytest.fixture
def rh(tmp_path, sentence_from):
    (tmp_path / "gold.mrg").write_text(f"{LOW}\n{EASY}\n")
    (tmp_path / "easy.mrg").write_text(EASY)
    (tmp_path / "high.mrg").write_text(f"{HIGH}\n{EASY}\n")
    for name, tree in (("low", LOW), ("high", HIGH)):
        (tmp_path / f"{name}.jsonl").write_text("".join(jsonl.write(sentence_from(t)) for t in (tree, EASY)))

    def run(*arguments, status=0):
        command = [sys.executable, "-m", "rhframe", *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
        assert done.returncode == status, done.stderr
        return done.stderr if status else done.stdout

    return run


def test_eval_scores_a_parsed_file(rh):
    report = [line.split() for line in rh("eval", "gold.mrg", "--parsed", "high.mrg").splitlines()]
    assert ["Labelled", "100.00", "90.00", "94.74", "50.00", "0.00"] in report
    assert ["pp-attachment", "1", "1", "0", "5.26"] in report
    examples = rh("eval", "gold.mrg", "--parsed", "high.jsonl", "--examples", "pp-attachment")
    assert examples.startswith("gold.mrg:1: We ate cake with nuts .\n  missing [NP cake with nuts]")


def test_eval_parses_the_gold_tokens(rh):
    figures = json.loads(rh("eval", "easy.mrg", "easy.mrg", "--json", "--reachable"))
    assert (figures["version"], figures["sentences"], figures["ties_median"]) == (1, 2, 1)
    for name in ("labelled_f1", "texttree_f1", "reachable_f1", "tagging", "coverage"):
        assert figures[name] == 100


def test_unedited_texttrees_are_gold_that_the_parser_matches(rh):
    text = "The ferry (a slow one) left, and we ate cake with nuts. Nobody said that it rained."
    rh("parse", "--text", text, "--format", "texttree", "--output", "own.texttree")
    assert json.loads(rh("eval", "own.texttree", "--json"))["texttree_f1"] == 100


def test_svg_of_two_sentences_is_one_document(rh):
    picture = ElementTree.fromstring(rh("parse", "--text", "Rain fell. Gulls cried.", "--format", "svg"))
    assert {"Rain", "Gulls"} <= set(picture.itertext())


def test_review_takes_a_run_or_prose(rh, tmp_path):
    assert "missing [NP cake with nuts]" in rh("review", "high.jsonl", "--gold", "gold.mrg")
    (tmp_path / "prose.txt").write_text("The dog barked. The dogs barks.")
    assert rh("review", "prose.txt").startswith("2 (prose.txt): The dogs barks.\n  -1 ")


def test_review_goes_on_after_a_bad_file_or_line(run_rh, tmp_path, sentence_from):
    (tmp_path / "run.jsonl").write_text('{"version": 1}\n' + jsonl.write(sentence_from(EASY)))
    done = run_rh("review", "absent.txt", "run.jsonl", status=1)
    assert "of 1 sentences" in done.stdout
    assert "absent.txt: no such file" in done.stderr and "run.jsonl:1: " in done.stderr


def test_diff_with_gold(rh):
    summary = rh("diff", "high.jsonl", "low.jsonl", "--gold", "gold.mrg").splitlines()[-1]
    assert summary == "1 the same, 1 better. F1 94.74 -> 100.00 on 2 gold sentences"


def test_unusable_input_gets_one_message(rh):
    assert rh("eval", "absent.mrg", status=1) == "rh: absent.mrg: no such file. Check the path.\n"
    assert "--format json" in rh("diff", "gold.mrg", "low.jsonl", status=1)
    assert "name a stored run" in rh("review", status=2)
