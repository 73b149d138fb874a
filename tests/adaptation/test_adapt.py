"""`rh adapt` from end to end, with the real encoder."""

import gzip
import re
import signal
import subprocess
import sys
import time

import pytest

from rhframe import Parser

pytest.importorskip("rhframe_roberta")
pytestmark = pytest.mark.slow

SENTENCE = "The clerk sealed the record with the exhibits ."


@pytest.fixture
def text(shared, tmp_path):
    lines = gzip.decompress((shared / "data/text/law.txt.gz").read_bytes()).decode().splitlines()
    (tmp_path / "text").mkdir()
    (tmp_path / "text/law.txt").write_text("\n\n".join(lines[::45] * 2), encoding="utf-8")
    return tmp_path / "text"


def test_a_stopped_adaptation_goes_on_and_writes_a_pack(text, tmp_path, run_rh, nodes_of):
    # Whichever way the default reads it, the correction asks for the other.
    phrase = "the record with the exhibits"
    was_phrase = phrase in [words for words, *_ in nodes_of(Parser().parse(SENTENCE)[0])]
    kind = "no-phrase" if was_phrase else "phrase"
    (tmp_path / "fixes.txt").write_text(f"# rh corrections 1\n= {SENTENCE}\n{kind}: [{phrase}]\n")
    (text / "broken.txt.gz").write_bytes(b"\x1f\x8b\x08 broken")
    command = ["adapt", "text", "-o", "courts", "--words", "5000", "--corrections", "fixes.txt", "-j", "1"]
    work, home = tmp_path / ".courts.adapting", tmp_path / "courts/rhframe_courts"

    with subprocess.Popen([sys.executable, "-m", "rhframe", *command], cwd=tmp_path) as running:
        while len(list(work.glob("*/*.npz"))) < 2 and running.poll() is None:
            time.sleep(0.05)
        running.send_signal(signal.SIGINT)
    assert running.returncode == 130 and not home.exists()

    done = run_rh(*command, status=1)
    assert "broken.txt.gz" in done.stderr and "private" in done.stderr
    assert 30 < int(re.search(r"labelling: (\d+)%", done.stderr)[1]) < 100
    before, after = map(
        float, re.search(r"Agreement .* ([\d.]+) before, ([\d.]+) after", done.stdout).groups()
    )
    assert before > 70 and after > before - 1.5
    assert not work.exists()

    adapted = Parser(packs=[tmp_path / "courts"])
    assert (phrase in [words for words, *_ in nodes_of(adapted.parse(SENTENCE)[0])]) != was_phrase
    assert "lemma " in (home / "shallow/adapted.rules").read_text()
    stored = b" ".join(file.read_bytes() for file in (tmp_path / "courts").rglob("*") if file.is_file())
    assert not any(
        s.text.encode() in stored
        for s in adapted.segments((text / "law.txt").read_text())
        if len(s.text) > 20
    )
    script = "import sys, rhframe; rhframe.Parser(packs=['./courts']).parse('It works.'); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True).split()
    assert not {"torch", "onnxruntime"} & set(modules)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("The court agreed with us. " * 5000, "only 6 words of prose"),
        ("12 34 56 78\n\n" * 5000, "only 0 words of prose"),
        ("", "only 0 words of prose"),
        (
            "Der Ausschuss hat gestern einen neuen Vorschlag ohne weitere Aussprache angenommen.",
            "not look like English",
        ),
    ],
    ids=["duplicates", "numbers", "empty", "german"],
)
def test_unusable_text_is_refused_and_leaves_nothing(content, message, tmp_path, run_rh):
    (tmp_path / "in.txt").write_text(content)
    assert message in run_rh("adapt", "in.txt", "-o", "out", status=1).stderr
    assert [file.name for file in tmp_path.iterdir()] == ["in.txt"]
