"""`rh parse` as a user runs it: a real process, with real files, pipes and signals."""

import gzip
import json
import os
import re
import select
import signal
import subprocess
import sys

import pytest

RH = [sys.executable, "-m", "rhframe"]
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals, terminals or limits")


def records(output):
    return [json.loads(line) for line in output.split("\n") if line]


def next_line(process):
    assert select.select([process.stdout], [], [], 120)[0], "the tree was held back"
    return process.stdout.readline()


def test_version_names_the_build(run_rh):
    assert re.fullmatch(r"rh \S+ \((compiled|pure)\)\n", run_rh("--version").stdout)


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["--jobs", "0"], 2, "--jobs"),
        (["--encoding", "klingon"], 2, "Unknown encoding"),
        (["a.txt", "--text", "Hi"], 2, "not both"),
        (["--pack", "absent"], 1, "absent"),
        (["--text", "Hi", "--output", f"{__file__}/x"], 1, "cannot be written"),
    ],
)
def test_a_wrong_call_or_set_up_gets_one_message(run_rh, arguments, status, message):
    done = run_rh("parse", *arguments, status=status)
    assert done.stdout == ""
    assert message in done.stderr


def test_bad_files_are_named_and_the_others_parsed_in_any_locale(run_rh, tmp_path):
    (tmp_path / "a.txt").write_bytes("The café shut.".encode("cp1252"))
    (tmp_path / "b.bin").write_bytes(bytes(range(256)))
    (tmp_path / "c.gz").write_bytes(gzip.compress("\r\nZoë left.".encode("utf-16")))
    locale = {"LC_ALL": "C", "PYTHONIOENCODING": "ascii"}
    done = run_rh("parse", "-f", "json", "absent", ".", "-", input="Go.", env=locale, status=1)
    assert [(r.get("source", ""), r["start"], r["text"]) for r in records(done.stdout)] == [
        ("a.txt", 0, "The café shut."),
        ("c.gz", 2, "Zoë left."),
        ("", 0, "Go."),
    ]
    assert re.fullmatch(r"rh: absent: no such file.*\nrh: b.bin: this is binary.*\n", done.stderr)


def test_a_bad_line_does_not_end_the_run(run_rh):
    lines = "Go/VB\nno tags\n" + "(/-LRB- " * 30 + "\nStop/VB\n"
    done = run_rh("parse", "-f", "json", "--input", "tagged", input=lines, status=1)
    assert len(records(done.stdout)) == 3
    assert "line 2: 'no' is not word/TAG" in done.stderr
    assert "warning: line 3: a sentence of 30 tokens was parsed in pieces" in done.stderr


def test_an_output_file_is_replaced_only_by_a_result(run_rh, tmp_path):
    target = tmp_path / "out.json"
    assert run_rh("parse", "-f", "json", "--text", "Go.", "-o", target).stdout == ""
    run_rh("parse", "absent", "-o", target, status=1)
    assert "also an input" in run_rh("parse", target, "-o", target, status=1).stderr
    assert records(target.read_text())[0]["text"] == "Go."
    assert list(tmp_path.iterdir()) == [target]


def test_a_rerun_into_a_folder_does_only_what_is_missing(run_rh, tmp_path):
    for name, data in {"a/x.txt": b"It rose.", "b/x.txt": b"It fell.", "b/y.txt": bytes(50)}.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(data)

    def run(status):
        done = run_rh("parse", "a", "b", "-f", "json", "-o", "out/", status=status)
        return done.stderr, sorted(path for path in (tmp_path / "out").rglob("*.jsonl") if path.is_file())

    _, (first, second) = run(status=1)
    assert records(second.read_text())[0]["text"] == "It fell."
    first.write_text("left alone")
    (tmp_path / "b/y.txt").write_text("")
    errors, results = run(status=0)
    assert (len(results), first.read_text()) == (3, "left alone")
    assert "skipped 2 of 3 files" in errors


@posix
@pytest.mark.parametrize("options", [[], ["--input", "lines", "--jobs", "2"]])
def test_a_pipe_gets_each_tree_at_once_and_ctrl_c_is_quiet(options):
    def as_in_a_terminal():
        # A shell makes its background jobs ignore Ctrl-C, and the tests may be one.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        os.setsid()

    command = [*RH, "parse", "-f", "json", *options]
    with subprocess.Popen(command, preexec_fn=as_in_a_terminal, **PIPES) as process:
        for text in ("The dog barked.", "Did it bite?"):
            os.write(process.stdin.fileno(), f"{text}\n".encode())
            assert json.loads(next_line(process))["text"] == text
        os.killpg(process.pid, signal.SIGINT)
        assert (process.wait(60), process.stderr.read()) == (130, b"")


@posix
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_closed_pipe_is_quiet(jobs):
    with subprocess.Popen([*RH, "parse", "--jobs", jobs], **PIPES) as process:
        process.stdout.close()
        assert process.communicate(b"The dog barked.\n", timeout=120)[1] == b""
        assert process.returncode == 141


@posix
def test_long_work_shows_a_bar_on_a_terminal():
    screen, terminal = os.openpty()
    environment = {**os.environ, "TERM": "xterm"}
    with subprocess.Popen(
        [*RH, "parse", "-f", "ptb"], env=environment, **PIPES | {"stderr": terminal}
    ) as process:
        shown = b""
        for _ in range(100):
            os.write(process.stdin.fileno(), b"It rained.\n")
            next_line(process)
            if select.select([screen], [], [], 0.2)[0] and b"sentences" in (
                shown := shown + os.read(screen, 999)
            ):
                break
    os.close(screen)
    os.close(terminal)
    assert b"sentences" in shown


@posix
@pytest.mark.slow
@pytest.mark.parametrize(
    ("data", "status"),
    [
        (b"many words " * 460_000, 1),
        (b"x" * 5_000_000, 1),
        (b"(" * 10_000 + b"word" + b")" * 10_000, 0),
        (b"We saw " + b"cats and " * 5_000 + b"dogs.", 0),
    ],
    ids=["no stop", "no space", "brackets", "conjuncts"],
)
def test_extreme_input_ends_in_trees_or_a_message_within_a_gigabyte(data, status):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))

    done = subprocess.run([*RH, "parse", "-f", "ptb"], input=data, capture_output=True, preexec_fn=cap)
    assert (done.returncode, done.stdout.count(b"\n")) == (status, 1 - status)
    assert b"limit" in done.stderr
