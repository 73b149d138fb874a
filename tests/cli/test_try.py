"""`rh rules --try`."""

import pytest

from rhframe import Correction, Parser, Remedy
from rhframe.evaluation import trial

TEXT = "The boat sank. We swam. A boat came."
SPOILING = "format 1\ntag [ boat ] => VB\n"


def test_changes_are_counted_and_shown(run_rh, tmp_path):
    (tmp_path / "new.rules").write_text(SPOILING + "lemma geese => +x\n")
    (tmp_path / "notes.txt").write_text(TEXT)
    done = run_rh("rules", "--try", "new.rules", "notes.txt", "--limit", 1, "--no-judge")
    assert done.stdout.endswith("\n2 of 3 sentences change. Shown: 1. --limit shows more.\n")
    assert "  - [NN* boat]\n" in done.stdout and "  + [VB" in done.stdout
    assert "new.rules:3: `geese` can never match" in done.stderr


def test_a_file_of_a_pack_in_use_is_compared_with_that_pack_less_the_file(run_rh, write_pack):
    folder = write_pack()
    (folder / "shallow").mkdir()
    (folder / "shallow" / "new.rules").write_text(SPOILING)
    (folder / "shallow" / "old.rules").write_text("format 1\ntag [ swam ] => NN\n")
    done = run_rh("rules", "--try", "mine/shallow/new.rules", "--pack", "mine", "--no-judge", input=TEXT)
    assert done.stdout.endswith("\n2 of 3 sentences change.\n") and "swam" not in done.stdout


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.toml", "[[rule]]\nid = 1", "rh: a.toml:1: "),
        ("a.txt", "", "ends in .toml"),
        ("a.rules", None, "a.rules"),
    ],
)
def test_a_bad_file_is_named(run_rh, tmp_path, name, text, message):
    if text is not None:
        (tmp_path / name).write_text(text)
    assert message in run_rh("rules", "--try", name, "--text", TEXT, status=1).stderr


def test_the_sample_is_bounded_and_drawn_from_the_whole_text(parser, monkeypatch):
    monkeypatch.setattr(trial, "KEPT", 20)
    after = parser.with_remedies([Remedy("shallow rule", SPOILING)])
    found = trial.try_on(parser, after, parser.segments("A boat sank. We swam. " * 100))
    numbers = {change.number for change in found.sample}
    assert (found.sentences, found.changed, len(numbers)) == (200, 100, 20)
    assert all(number % 2 for number in numbers) and min(numbers) < 60 and max(numbers) > 140


def test_a_change_is_judged_by_the_other_parsers_tree(parser):
    spoilt = parser.with_remedies([Remedy("shallow rule", SPOILING)])
    judge = Parser(corrections=Correction.tree("(S (NP (DT The) (NN boat)) (VP (VBD sank)) (. .))"))
    segments = parser.segments("The boat sank.")
    (away,) = trial.judged(trial.try_on(parser, spoilt, segments).sample, judge)
    (toward,) = trial.judged(trial.try_on(spoilt, parser, segments).sample, judge)
    assert toward.gain == -away.gain > 0
