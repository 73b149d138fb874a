import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest


def pytest_configure():
    """A background job ignores Ctrl-C, and so would the commands that tests interrupt."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_collection_modifyitems(items):
    """The longest files start first, so that no process is left to run one alone at the end."""
    items.sort(key=lambda item: item.path.parent.name not in ("install", "backends"))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return forbid_skip((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return forbid_skip((yield))


def forbid_skip(report):
    """With RH_NO_SKIPS=1, as in CI, a missing library, program or corpus fails its tests."""
    if report.skipped and not hasattr(report, "wasxfail") and os.environ.get("RH_NO_SKIPS") == "1":
        report.outcome, report.longrepr = "failed", f"RH_NO_SKIPS is set. {report.longrepr[-1]}"
    return report


@pytest.fixture(scope="session")
def checkout():
    """The root of the source tree."""
    return Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def shared(checkout):
    """The folder of corpora and tools: $RH_SHARED, or ../shared. Tests are skipped without it."""
    folder = Path(os.environ.get("RH_SHARED") or checkout.parent / "shared").resolve()
    if not folder.is_dir():
        pytest.skip(f"the corpora folder {folder} is not there; set RH_SHARED")
    return folder


@pytest.fixture(scope="session")
def cases_held(shared):
    """Runs a file of the shared cases, and gives how many hold, of how many, and the report."""

    def run(name, *flags):
        command = [sys.executable, shared / "tools/cases.py", shared / f"cases/{name}.jsonl", *flags]
        path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
        # The tool imports its neighbour, which a safe path would hide.
        environment = os.environ | {"PATH": path, "PYTHONSAFEPATH": ""}
        done = subprocess.run(command, capture_output=True, text=True, env=environment)
        assert done.stdout, done.stderr
        held, _, total, *_ = done.stdout.splitlines()[-1].split()
        return int(held), int(total), done.stdout

    return run


@pytest.fixture(scope="session")
def sentence_from():
    """Builds a sentence from Penn brackets, with no parser. A label may be `CAT*|FUNCTION|SCORE|rule`."""
    from rhframe.results import Node, Sentence, Token
    from rhframe.trees.treebank import parse_trees

    def node_from(tree, tokens):
        name, function, score, rule = [*tree.label.split("|"), "", "", ""][:4]
        category, start = name.rstrip("*"), len(tokens)
        if tree.word is not None:
            offset = tokens[-1].end + 1 if tokens else 0
            (word,) = tree.words()
            tokens.append(Token(word, offset, offset + len(word), category, word.lower()))
        children = [node_from(child, tokens) for child in tree.children]
        node = Node(category, function, name.endswith("*"), start, len(tokens), children)
        node.penn, node.score, node.rule = (category,) if children else (), int(score or 0), rule
        return node

    def build(brackets):
        tokens = []
        tree = node_from(next(parse_trees(f"(ROOT* {brackets})")), tokens)
        text = " ".join(token.text for token in tokens)
        return Sentence(text, 0, len(text), tokens, tree)

    return build


@pytest.fixture(scope="session")
def parser():
    """The default parser, built once."""
    from rhframe import Parser

    return Parser()


@pytest.fixture
def run_rh(tmp_path):
    """Runs `rh` in the test's own folder, and checks that it ends with `status` and no traceback."""

    def run(*arguments, status=0, input="", env=None):
        done = subprocess.run(
            [sys.executable, "-m", "rhframe", *map(str, arguments)],
            input=input,
            cwd=tmp_path,
            env=os.environ | (env or {}),
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == status and "Traceback" not in done.stderr, done.stdout + done.stderr
        return done

    return run


@pytest.fixture(scope="session")
def symbolic():
    """A parser that sums the verdicts, built once."""
    from rhframe import Parser

    return Parser(scoring="symbolic")


@pytest.fixture(scope="session")
def nodes_of():
    """Lists a sentence's phrases, each as its words, its node and its parent's node."""

    def nodes(sentence, parent=None):
        parent = parent or sentence.tree
        for node in parent.children:
            if node.children:
                yield " ".join(token.text for token in sentence.tokens[node.start : node.end]), node, parent
                yield from nodes(sentence, node)

    return nodes


@pytest.fixture(scope="module")
def browser():
    """Real Chromium."""
    playwright = pytest.importorskip("playwright.sync_api")
    program = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not program:
        pytest.skip("Chromium is not installed")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, args=["--disable-gpu", "--disable-quic"])


@pytest.fixture
def start_server(tmp_path):
    """Starts `rh serve` in the test's own folder, on a free port. The process has its `url`."""
    started = []

    def start(*arguments, program=(sys.executable, "-m", "rhframe"), **settings):
        command = [*program, "serve", "--no-browser", "--port", "0", *map(str, arguments)]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
        server = subprocess.Popen(command, cwd=tmp_path, **pipes, **settings)
        started.append(server)
        server.said = ""
        for line in server.stderr:
            server.said += line
            if found := re.search(r"serving at (\S+)", line):
                server.url = found[1]
                return server
        pytest.fail(f"the server did not start: {server.said}")

    yield start
    for server in started:
        if server.poll() is None:
            server.terminate()
            assert "Traceback" not in server.communicate()[1]


@pytest.fixture
def write_pack(tmp_path):
    """Writes a pack folder with the given rule file, and other files by name."""

    def write(rules="", name="mine", manifest="", **files):
        folder = tmp_path / name
        (folder / "rules").mkdir(parents=True)
        (folder / "pack.toml").write_text(f'format = 1\nname = "{name}"\n{manifest}', encoding="utf-8")
        (folder / "rules" / "mine.toml").write_text(rules, encoding="utf-8")
        for module, source in files.items():
            (folder / f"{module}.py").write_text(source, encoding="utf-8")
        return folder

    return write
