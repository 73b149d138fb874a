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


def rh(*arguments, data=b"", **options):
    result = subprocess.run(
        [*RH, *map(str, arguments)], input=data, capture_output=True, timeout=300, **options
    )
    assert b"Traceback" not in result.stderr
    return result.returncode, result.stdout.decode(), result.stderr.decode()


def records(output):
    return [json.loads(line) for line in output.split("\n") if line]


def next_line(process):
    assert select.select([process.stdout], [], [], 120)[0], "the tree was held back"
    return process.stdout.readline()


def test_version_names_the_build():
    assert re.fullmatch(r"rh \S+ \((compiled|pure)\)\n", rh("--version")[1])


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
def test_a_wrong_call_or_set_up_gets_one_message(arguments, status, message):
    code, output, errors = rh("parse", *arguments)
    assert (code, output) == (status, "")
    assert message in errors


def test_bad_files_are_named_and_the_others_parsed_in_any_locale(tmp_path):
    (tmp_path / "a.txt").write_bytes("The café shut.".encode("cp1252"))
    (tmp_path / "b.bin").write_bytes(bytes(range(256)))
    (tmp_path / "c.gz").write_bytes(gzip.compress("\r\nZoë left.".encode("utf-16")))
    environment = {**os.environ, "LC_ALL": "C", "PYTHONIOENCODING": "ascii"}
    code, output, errors = rh(
        "parse", "-f", "json", "absent", ".", "-", data=b"Go.", cwd=tmp_path, env=environment
    )
    assert code == 1
    assert [(r.get("source", ""), r["start"], r["text"]) for r in records(output)] == [
        ("a.txt", 0, "The café shut."),
        ("c.gz", 2, "Zoë left."),
        ("", 0, "Go."),
    ]
    assert re.fullmatch(r"rh: absent: no such file.*\nrh: b.bin: this is binary.*\n", errors)


def test_a_bad_line_does_not_end_the_run():
    data = b"Go/VB\nno tags\n" + b"(/-LRB- " * 30 + b"\nStop/VB\n"
    code, output, errors = rh("parse", "-f", "json", "--input", "tagged", data=data)
    assert (code, len(records(output))) == (1, 3)
    assert "line 2: 'no' is not word/TAG" in errors
    assert "warning: line 3: a sentence of 30 tokens was parsed in pieces" in errors


def test_an_output_file_is_replaced_only_by_a_result(tmp_path):
    target = tmp_path / "out.json"
    assert rh("parse", "-f", "json", "--text", "Go.", "-o", target) == (0, "", "")
    assert rh("parse", tmp_path / "absent", "-o", target)[0] == 1
    assert "also an input" in rh("parse", target, "-o", target)[2]
    assert records(target.read_text())[0]["text"] == "Go."
    assert list(tmp_path.iterdir()) == [target]


def test_a_rerun_into_a_folder_does_only_what_is_missing(tmp_path):
    for name, data in {"a/x.txt": b"It rose.", "b/x.txt": b"It fell.", "b/y.txt": bytes(50)}.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(data)

    def run():
        code, _, errors = rh("parse", "a", "b", "-f", "json", "-o", "out/", cwd=tmp_path)
        return code, errors, sorted(path for path in (tmp_path / "out").rglob("*") if path.is_file())

    code, _, (first, second) = run()
    assert (code, records(second.read_text())[0]["text"]) == (1, "It fell.")
    first.write_text("left alone")
    (tmp_path / "b/y.txt").write_text("")
    code, errors, results = run()
    assert (code, len(results), first.read_text()) == (0, 3, "left alone")
    assert "skipped 2 of 3 files" in errors


@posix
@pytest.mark.parametrize("options", [[], ["--input", "lines", "--jobs", "2"]])
def test_a_pipe_gets_each_tree_at_once_and_ctrl_c_is_quiet(options):
    with subprocess.Popen([*RH, "parse", "-f", "json", *options], start_new_session=True, **PIPES) as process:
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

    code, output, errors = rh("parse", "-f", "ptb", data=data, preexec_fn=cap)
    assert (code, output.count("\n")) == (status, 1 - status)
    assert "limit" in errors
