"""No work is lost or misreported. These tests use only the command, so they run against any release."""

import gzip
import json
import os
import signal
import subprocess
import sys
import time

import pytest

RH = [sys.executable, "-m", "rhframe"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals, terminals or links")
TEXT = "The dog barked.\n"


@pytest.fixture
def corpus(tmp_path):
    (tmp_path / "corpus").mkdir()
    (tmp_path / "corpus/a.txt").write_text(TEXT)
    return tmp_path / "corpus"


def shell(folder, command):
    line = f'rh() {{ "{sys.executable}" -m rhframe "$@"; }}; ulimit -f 200; {command}'
    return subprocess.run(["sh", "-c", line], cwd=folder, capture_output=True, text=True, timeout=120)


@posix
@pytest.mark.parametrize(
    ("command", "victim"),
    [
        ("rh parse corpus -o corpus/a.txt", "corpus/a.txt"),
        ("rh parse corpus --corrections k.mrg -o k.mrg", "k.mrg"),
        ("rh parse -o corpus/a.txt < corpus/a.txt", "corpus/a.txt"),
        ("mkdir out; ln k.mrg out/a.txt.mrg; rh parse corpus --corrections k.mrg -f ptb -o out", "k.mrg"),
        ("rh parse corpus --pack ./mine -o mine/pack.toml", "mine/pack.toml"),
        ("rh find NP corpus >> corpus/a.txt", "corpus/a.txt"),
        ("rh eval k.mrg >> k.mrg", "k.mrg"),
        ("rh train k.mrg --pack ./mine -o mine", "mine/rules/mine.toml"),
    ],
)
def test_nothing_that_is_read_is_written_over(tmp_path, corpus, write_pack, command, victim):
    write_pack()
    (tmp_path / "k.mrg").write_text("(S (NP (DT The) (NN dog)) (VP (VBD barked)) (. .))\n")
    before = (tmp_path / victim).read_text()
    done = shell(tmp_path, command)
    assert (done.returncode, (tmp_path / victim).read_text()) == (1, before)
    assert "input" in done.stderr


@posix
@pytest.mark.parametrize("redirection", [">", "| tee"])
def test_the_output_is_not_parsed(tmp_path, corpus, redirection):
    (corpus / "a.txt").write_text(TEXT + " " * 100 + "\n\n" + "x" * 16_000)
    done = shell(tmp_path, f": > corpus/out.mrg; rh parse corpus -f ptb {redirection} corpus/out.mrg")
    assert (done.returncode, (corpus / "out.mrg").read_text().count("\n")) == (0, 2)


def test_an_output_folder_inside_the_input_hides_only_its_results(run_rh, corpus):
    (corpus / "sub").mkdir()
    (corpus / "sub/b.txt").write_text(TEXT)
    run_rh("parse", "corpus", "-o", "corpus/sub", "-f", "ptb")
    assert "skipped 2 of 2" in run_rh("parse", "corpus", "-o", "corpus/sub", "-f", "ptb").stderr


def test_a_rerun_skips_only_what_is_the_same(run_rh, tmp_path, corpus, write_pack):
    def skipped(*arguments, status=0):
        return "skipped" in run_rh("parse", "-f", "json", "-o", "out/", *arguments, status=status).stderr

    def text():
        return json.loads((tmp_path / "out/a.txt.jsonl").read_text())["text"]

    assert not skipped("corpus")
    (tmp_path / "a.txt").write_text("The cat sat.")
    os.utime(tmp_path / "a.txt", (0, 0))
    assert not skipped("a.txt") and text() == "The cat sat."
    (tmp_path / "a.txt").write_text("The rat sat.")
    os.utime(tmp_path / "a.txt", (0, 0))
    assert not skipped("a.txt") and text() == "The rat sat."
    assert not skipped("a.txt", "--input", "lines")

    pack, fixes = write_pack(), tmp_path / "k.mrg"
    fixes.write_text("(S (NP (DT The) (NN rat)) (VP (VBD sat)) (. .))")
    arguments = ["a.txt", "--pack", pack, "--corrections", fixes]
    assert not skipped(*arguments)
    assert skipped(*arguments)
    (pack / "abbreviations.txt").write_text("rat.")
    assert not skipped(*arguments)
    fixes.write_text("(S (NP (DT The) (NNP rat)) (VP (VBD sat)) (. .))")
    assert not skipped(*arguments)


def test_a_rerun_reports_refused_lines_again(run_rh, corpus):
    for _ in range(2):
        assert (
            "is not word/TAG" in run_rh("parse", "corpus", "--input", "tagged", "-o", "out/", status=1).stderr
        )


def test_a_rerun_with_another_version_skips_nothing(run_rh, tmp_path, corpus):
    info = tmp_path / "site/extra-1.dist-info"
    info.mkdir(parents=True)
    (info / "entry_points.txt").write_text("[rhframe]\nextra = extra\n")
    (info.parent / "extra.py").write_text("RH_API_VERSION = 1\n")
    environment = {"PYTHONPATH": os.pathsep.join([str(info.parent), os.environ.get("PYTHONPATH", "")])}
    for version in "12":
        (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: extra\nVersion: {version}\n")
        assert "skipped" not in run_rh("parse", "corpus", "-o", "out/", env=environment).stderr


@posix
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_sigterm_leaves_no_partial_file(tmp_path, jobs):
    command = [*RH, "parse", "-o", "out.mrg", "--jobs", jobs]
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, cwd=tmp_path, **pipes) as process:
        os.write(process.stdin.fileno(), TEXT.encode())
        while process.poll() is None and not any(file.stat().st_size for file in tmp_path.iterdir()):
            time.sleep(0.05)
        process.send_signal(signal.SIGTERM)
        assert (process.wait(60), process.stderr.read()) == (143, b"")
    assert not list(tmp_path.iterdir())


def test_the_readings_have_a_limit_that_is_reported(run_rh):
    text = "We saw a man" + " with a hat on a hill" * 4 + " ."
    done = run_rh("parse", "--best", "100000", "--no-prune", "-f", "json", "--text", text)
    assert len(json.loads(done.stdout)["alternatives"]) == 999
    assert "only the best 1,000 readings" in done.stderr


def test_running_out_of_memory_is_a_failure(tmp_path):
    script = (
        "from rhframe.cli.main import main\n"
        "import rhframe_english.shallow.parser as shallow\n"
        "def fail(*_): raise MemoryError\n"
        "for kind in vars(shallow).values():\n"
        "    if isinstance(kind, type) and 'lattices' in vars(kind): kind.lattices = fail\n"
        "main()"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, "parse", "--text", TEXT], capture_output=True, text=True
    )
    assert (done.returncode, done.stdout) == (1, "") and "out of memory" in done.stderr


@posix
@pytest.mark.parametrize("command", ["parse", "parse -f ptb", "parse -f texttree", "explain", "find NP"])
def test_no_control_character_reaches_the_terminal(tmp_path, command):
    (tmp_path / "a.txt").write_text("The \x1b]0;x\x07 \u202edog\u2066 \x9b2J barked.", encoding="utf-8")
    screen, terminal = os.openpty()
    arguments = [*RH, *command.split(), "a.txt", "absent\x1b[2J\u202e"]
    subprocess.run(arguments, cwd=tmp_path, stdout=terminal, stderr=terminal, timeout=120)
    shown = os.read(screen, 1 << 16).decode()
    os.close(screen)
    os.close(terminal)
    assert "dog" in shown and "absent" in shown
    assert not set(shown) & set("\x1b\x07\x9b\u202e\u2066")


@pytest.mark.parametrize(
    ("name", "start"),
    [("x.json", '{"version"'), ("x.mrg.gz", "(ROOT"), ("x.conllu", "# "), ("x.HTML", "<!"), ("x.svg", "<")],
)
def test_the_extension_picks_the_format(run_rh, tmp_path, name, start):
    run_rh("parse", "--text", TEXT, "-o", name)
    data = (tmp_path / name).read_bytes()
    assert (gzip.decompress(data) if name.endswith(".gz") else data).decode().startswith(start)


def test_a_table_through_workers(run_rh):
    table = 'id,text\na,It rose. It fell.\nb,"open\nc,We left.\n'
    done = run_rh("parse", "--field", "text", "--keep", "id", "-f", "json", "-j", "2", input=table, status=1)
    found = [json.loads(line) for line in done.stdout.splitlines()]
    assert [(one["row"], one["fields"]["id"]) for one in found] == [(2, "a"), (2, "a"), (4, "c")]
    assert done.stderr.startswith("rh: row 3: a quote is not closed")
