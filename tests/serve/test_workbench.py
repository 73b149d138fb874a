"""What the page can ask of the server."""

import gzip
import json
import os
import random
import time

import pytest

from rhframe import Parser
from rhframe.serve import editing, opinions, workbench
from rhframe.serve.editing import Conflict, Editable

OTHER = "The vet treated two goats with orf."
BY_HAND = "# rh corrections 1\n# Mine.\n\n= It sank.\ntag VBD: [sank]\n"
RULE = """[[rule]]
id = "no-orf"
block = "FN1"
on = "PMOD"
when = { dep = "lemma:orf" }
verdict = -1
reason = "Orf is unwelcome."
example = "It came [with orf]."
"""


@pytest.fixture
def file(tmp_path):
    return tmp_path / "mine.corrections"


def full(_):
    raise OSError(28, "No space left on device")


def soon(condition):
    end = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.1)


def test_a_correction_is_written_obeyed_and_undone(client_of, file):
    client = client_of([file])
    before, fix = client.is_phrase(), client.fixes()[-1]
    assert not file.exists()
    client.ask("accept", fix=fix["id"])
    assert file.read_text() == fix["texts"][0]["text"] and client.is_phrase() != before
    assert client.download("ptb").strip() == Parser(corrections=file).parse(client.text)[0].to_penn()
    assert "changed meanwhile" in client.ask("accept", 409, fix=fix["id"])["error"]
    client.ask("undo")
    assert not list(file.parent.iterdir()) and client.is_phrase() == before
    client.ask("undo", 409)


@pytest.mark.parametrize("text", ["The vet treated six ewes with orf.", "The vet met six men with beards."])
def test_a_rule_shows_what_else_it_changes_and_goes_into_the_pack(client_of, write_pack, text):
    pack = write_pack()
    client = client_of(pack=pack)
    client.text = text
    texts = [OTHER, "It sank.", client.text]
    client.open("a.txt", "\n".join(texts), lines=True)
    places = [1, 1], [1, 2], [1, 3]
    before, fix = client.download("json", *places).splitlines(), client.fixes()[0]
    assert fix["kind"] != "correction" and not fix["obstacle"]
    foreseen = client.ask("changes", fix=fix["id"])
    client.ask("accept", fix=fix["id"])
    after = client.download("json", *places).splitlines()
    changed = [number for number in (1, 2, 3) if before[number - 1] != after[number - 1]]
    assert [change["number"] for change in foreseen["changes"]] == changed and 3 in changed
    assert client.download("ptb").strip() == Parser(packs=[pack]).parse(client.text)[0].to_penn()
    client.ask("undo")
    assert client.download("json", *places).splitlines() == before and not list(pack.glob("*/fixes.*"))


def test_a_rule_needs_a_pack(client):
    fix = client.fixes()[0]
    assert "--pack" in fix["obstacle"] and "--pack" in client.ask("accept", 422, fix=fix["id"])["error"]


def test_an_edit_made_elsewhere_is_never_overwritten(client_of, file):
    client = client_of([file])
    fix = client.fixes()[-1]
    file.write_text(BY_HAND)
    client.ask("accept", 409, fix=fix["id"])
    client.ask("accept", fix=client.fixes()[-1]["id"])
    edited = file.read_text() + "# Later.\n"
    assert edited.startswith(BY_HAND) and "orf" in edited
    file.write_text(edited)
    assert "edited elsewhere" in client.ask("undo", 409)["error"]
    assert file.read_text() == edited


def test_edits_made_elsewhere_take_effect_and_a_bad_one_is_reported(client_of, write_pack):
    rules = write_pack() / "rules/mine.toml"
    client = client_of(pack=rules.parents[1])
    rules.write_text("[[rule")
    soon(lambda: "mine.toml" in client.ask("state")["fault"])
    assert "put right" in client.edit("approve", 409, approved=True)["error"]
    assert client.ask("typed")["count"] == 1
    rules.write_text(RULE.replace("-1", "1"))
    soon(lambda: not client.ask("state")["fault"])
    rule = client.ask("why", start=6, end=7)["rows"][0]["rules"][0]
    assert (rule["id"], rule["reason"]) == ("no-orf", "Orf is unwelcome.") and "mine.toml:1" in rule["source"]


def test_a_file_keeps_its_line_ends_its_mode_and_its_link(client_of, file):
    target = file.with_name("target")
    target.write_bytes(original := BY_HAND.replace("\n", "\r\n").encode("utf-8-sig"))
    target.chmod(0o640)
    file.symlink_to(target)
    client = client_of([file])
    client.edit("approve", approved=True)
    written = target.read_bytes()
    assert written.startswith(original) and written.count(b"\n") == written.count(b"\r\n") > 5
    assert file.is_symlink() and target.stat().st_mode & 0o777 == 0o640
    client.edit("approve", approved=False)
    assert target.read_bytes() == original


def test_a_failed_write_changes_nothing(tmp_path, monkeypatch):
    first, second = Editable(tmp_path / "a"), Editable(tmp_path / "b")
    edits = [file.edited(lambda _: "new") for file in (first, second)]
    second.path.write_text("theirs")
    with pytest.raises(Conflict):
        editing.make(edits)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(Exception, match="No space left"):
        editing.make([second.edited(lambda _: "new")])
    assert [path.read_text() for path in tmp_path.iterdir()] == ["theirs"]


def test_an_undo_that_cannot_be_written_can_be_tried_again(client_of, file, monkeypatch):
    file.write_text(BY_HAND)
    client = client_of([file])
    client.edit("approve", approved=True)
    with monkeypatch.context() as disk:
        disk.setattr(os, "fsync", full)
        assert "No space left" in client.ask("undo", 422)["error"]
    client.ask("undo")
    assert file.read_text() == BY_HAND


def test_a_treebank_is_obeyed_and_never_written(client_of, tmp_path):
    bank = tmp_path / "gold.mrg"
    bank.write_text(tree := "(ROOT (S (NP (PRP It)) (VP (VBD sank)) (. .)))\n")
    client = client_of([bank])
    assert "only read" in client.edit("approve", 422, text="It sank.", approved=False)["error"]
    assert client.edit("approve", approved=True)["unsaved"] == 1
    assert bank.read_text() == tree and "= The vet" in client.download("corrections")


@pytest.mark.parametrize(
    "text", ["He paid (in £) for [a] \\ boat, “twice”.", "The dog[2] ate a *big* bone.", "="]
)
def test_an_approved_tree_stays_and_is_exported(client_of, file, text):
    client = client_of([file])
    client.text = text
    tree = client.download("ptb")
    client.edit("approve", approved=True)
    again = client_of([file], engine="prules")
    again.text = text
    assert again.ask("typed")["cards"][0]["approved"]
    assert again.download("approved") == again.download("ptb") == tree


def test_any_edits_can_be_undone_byte_for_byte(client_of, file):
    file.write_text(BY_HAND)
    client, chance, history = client_of([file]), random.Random(19), []
    client.text = "It sank. It rose. We left."
    for _ in range(12):
        place = [0, chance.randint(1, 3)]
        own = client.ask("why", place=place, start=0, end=1)["corrections"]
        history.append(file.read_bytes())
        if own:
            client.edit("remove", place=place, line=chance.choice(own)["line"])
        else:
            client.edit("approve", place=place, approved=True)
        assert len(client.ask("why", place=place, start=0, end=1)["corrections"]) == (
            len(own) - 1 if own else 1
        )
    client.edit("remove", 409, line=1)
    for earlier in reversed(history):
        client.ask("undo")
        assert file.read_bytes() == earlier


def test_a_rival_can_be_made_to_win(client):
    rival = next(rival for rival in client.ask("why", start=2, end=7)["rivals"] if rival["wishes"])
    before = client.download("json")
    client.ask("accept", fix=client.ask("fixes", wishes=rival["wishes"])["fixes"][-1]["id"])
    assert client.download("json") != before and client.ask("fixes", wishes=rival["wishes"])["fixes"] == []


def test_a_fix_counts_past_footnote_marks(client):
    client.text = "The vet[2] treated six ewes with orf."
    words = client.ask("typed")["cards"][0]["words"]
    span = words.index("six"), words.index("orf") + 1
    before, fix = client.is_phrase(*span), client.fixes(*span)[-1]
    assert "[six ewes with orf]" in fix["texts"][0]["text"]
    client.ask("accept", fix=fix["id"])
    assert client.is_phrase(*span) != before


def test_downloads_are_what_the_command_writes(client, run_rh, tmp_path):
    (tmp_path / "a.md").write_text(text := "# Boats\n\nThe *old* boat sank. We left.")
    client.open("a.md", gzip.compress(text.encode()))
    for format in ("svg", "conllu", "json"):
        assert client.download(format, [1, 1], [1, 2], [1, 3]) == run_rh("parse", "a.md", "-f", format).stdout


def test_opening_files(client, tmp_path, monkeypatch, parser):
    (tmp_path / "secret.txt").write_text("Nobody may read this.")
    assert client.open(str(tmp_path / "secret.txt"), b"")["error"] == "secret.txt: it has no text."
    assert client.open("t.csv", "id,text\n")["error"] == "t.csv: no row has any text."
    table = "a,b\nThe boat sank in the bay.,We all swam to the shore.\n"
    assert "The fields are" in client.open("t.csv", table)["error"]
    id = client.open("t.csv", table, field="b", lines=True)["file"]
    assert client.ask("cards", places=[[id, 1]])["cards"][0]["words"][0] == "We"
    assert "error" in client.open("a.docx", b"PK\x03\x04\x00")
    run = client.open("run.jsonl", parser.parse("It didn't sink.")[0].to_json() + "\n{\n")
    assert json.loads(client.download("json", [run["file"], 1]))["text"] == "It didn't sink."
    assert "run.jsonl:2" in run["state"]["files"][-1]["notes"][0]
    monkeypatch.setattr(workbench, "MOST_SENTENCES", 4)
    cut = client.open("long.txt", "It sank. " * 9)["state"]["files"][-1]
    assert cut["count"] == 2 and "only 2 sentences" in cut["notes"][0]
    client.ask("close", file=id)
    client.ask("cards", 409, places=[[id, 1]])
    client.ask("why", 422, start=7, end=99)


def test_search_and_review(client_of, write_pack):
    step = "def doubt(sentence):\n    sentence.complete = 'boat' not in sentence.text\n"
    client = client_of(pack=write_pack(manifest='steps = ["steps.py:doubt"]', steps=step))
    client.open("a.txt", "We left. The boat sank. The vet left.")
    found = client.ask("list", kind="matches", pattern="NP < (NN < vet)")["items"]
    assert [(item["file"], item["number"]) for item in found] == [(0, 1), (1, 3)]
    assert found[0]["remarks"] == [{"text": "[NP The vet]", "start": 0, "end": 2}]
    assert "error" in client.ask("list", kind="matches", pattern="NP < (")
    doubts = client.ask("list", kind="doubts")["items"]
    assert (doubts[0]["file"], doubts[0]["number"]) == (1, 2) and {"text": "no full parse"} in doubts[0][
        "remarks"
    ]
    client.edit("approve", place=[1, 2], approved=True)
    assert client.ask("list", kind="doubts")["items"] == doubts[1:]


def test_disagreements_with_another_parser(client, monkeypatch):
    """A parser with a fix is sure to disagree, as no two models are."""
    kind = "no-phrase" if client.is_phrase() else "phrase"
    other = Parser()
    (explanation,) = other.explain(client.text, f"{kind}: [six ewes with orf]")
    monkeypatch.setattr(
        opinions, "other_parser", lambda _: other.with_remedies(explanation.diagnosis.fixes[0].remedies)
    )
    client.open("a.txt", "It sank.")
    (item,) = client.ask("disagreements")["items"]
    assert (3, 7) in [(remark["start"], remark["end"]) for remark in item["remarks"]]


@pytest.mark.slow
def test_the_roberta_chunker_gives_the_second_opinion(client, parser):
    pytest.importorskip("rhframe_roberta", reason="`make backends` installs the roberta chunker")
    client.text = "It sank. The horse raced past the barn fell. The old man the boats. Police police police."
    assert client.ask("state")["otherChunker"] == "roberta"
    ours, theirs = (
        [set(opinions.penn_phrases(sentence, sentence.tree)) for sentence in one.parse(client.text)]
        for one in (parser, Parser("roberta"))
    )
    answer = client.ask("disagreements")
    differing = [at + 1 for at in range(4) if ours[at] != theirs[at]]
    assert sorted(item["number"] for item in answer["items"]) == differing
    assert answer["summary"] == f"The roberta chunker disagrees on {len(differing)} of 4 sentences"


def test_the_other_engine_draws_and_says_that_it_cannot_explain(client_of):
    client = client_of(engine="prules")
    assert "nsubj" in client.ask("typed", style="arcs")["cards"][0]["picture"]
    assert "overlay" in client.ask("why", start=0, end=2)["unexplained"]
