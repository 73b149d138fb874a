import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import urllib.request
import zipfile

import pytest

from rhframe.trees import results

PACKAGES = ("rhframe", "grammars/english/rhframe_english", "packs/general/rhframe_general")
# `rh`, in a process that ends at its first attempt to connect to anything.
OFFLINE_RH = """
import os, sys
sys.addaudithook(lambda event, _: event == "socket.connect" and os._exit(9))
from rhframe.cli.main import main
main()
"""

pytestmark = pytest.mark.slow
needs_compiler = pytest.mark.skipif(
    not shutil.which((os.environ.get("CC") or sysconfig.get_config_var("CC") or "cl").split()[0])
    or os.environ.get("RH_PURE") == "1",
    reason="there is no C compiler",
)


@pytest.fixture(scope="module")
def release(wheel, tmp_path_factory):
    """The wheel as it would be published: on Linux, after auditwheel."""
    if sys.platform != "linux" or wheel.name.endswith("-any.whl"):
        return wheel
    folder = tmp_path_factory.mktemp("release")
    # patchelf is installed beside this Python.
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    command = [sys.executable, "-m", "auditwheel", "repair", "--wheel-dir", folder, wheel]
    subprocess.run(command, env=os.environ | {"PATH": path}, check=True)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def from_wheel(new_environment, release):
    environment = new_environment()
    environment.pip("install", "--no-compile", "--only-binary", ":all:", release, **environment.no_compiler)
    return environment


def files_of(package):
    """The names that a package's files should have in a wheel."""
    files = (path for path in package.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    names = {path.relative_to(package.parent).as_posix() for path in files}
    return {name for name in names if "/csrc/" not in name}


@needs_compiler
@pytest.mark.skipif("RH_WHEEL" not in os.environ, reason="only `make test` installs the wheel")
def test_the_tests_run_on_the_compiled_install(checkout):
    assert not results.__file__.endswith(".py")
    version = subprocess.check_output([sys.executable, "-m", "rhframe", "--version"], cwd=checkout, text=True)
    assert "compiled" in version


def test_the_wheel_has_every_file(wheel, repository):
    names = set(zipfile.ZipFile(wheel).namelist())
    assert set().union(*(files_of(repository / package) for package in PACKAGES)) <= names
    assert any(name.endswith("licenses/NOTICE") for name in names)


def test_the_sdist_has_all_that_a_build_reads(repository, tmp_path):
    subprocess.run([sys.executable, "-m", "build", "--sdist", "--outdir", tmp_path, repository], check=True)
    with tarfile.open(next(tmp_path.glob("*.tar.gz"))) as sdist:
        names = {name.partition("/")[2] for name in sdist.getnames()}
    needed = subprocess.check_output(["git", "ls-files", "setup.py", *PACKAGES], cwd=repository, text=True)
    assert "rhframe/shallow/csrc/kernel.h" in names
    assert set(needed.splitlines()) <= names


def test_each_plugin_installs_with_every_file(from_wheel, repository, tmp_path):
    projects = sorted(path.parent for path in repository.glob("p*/*/pyproject.toml"))
    assert len(projects) >= 5
    packages = [project / f"rhframe_{project.name}" for project in projects]
    from_wheel.pip("install", "--no-deps", "--no-compile", "--target", tmp_path, *projects)
    for package in packages:
        assert files_of(package) == files_of(tmp_path / package.name)


@needs_compiler
@pytest.mark.skipif(sys.platform != "linux", reason="auditwheel is for Linux")
def test_the_wheel_passes_auditwheel_with_no_library_added(release):
    assert "manylinux" in release.name or "musllinux" in release.name
    assert not any(".libs/" in name for name in zipfile.ZipFile(release).namelist())


@needs_compiler
def test_the_wheel_runs_compiled_with_no_compiler_build_tool_or_pytorch(from_wheel, checkout):
    assert "rhframe" in from_wheel.packages()
    assert not {"mypy", "librt", "setuptools", "torch", "onnxruntime"} & from_wheel.packages()
    bare = from_wheel.no_compiler | {"PATH": str(from_wheel.scripts)}
    assert "compiled" in from_wheel.run(from_wheel.scripts / "rh", "--version", **bare)
    from_wheel.run(from_wheel.scripts / "python", checkout / "tests/install/check_wheel.py", **bare)


@needs_compiler
def test_freeing_a_deep_parse_leaves_the_heap_whole(from_wheel):
    text = "We know " + "that he said " * 60 + "that she saw a man with a dog in the park."
    command = (from_wheel.scripts / "rh", "parse", "--format", "ptb", "--text", text)
    assert "(NN park)" in from_wheel.run(*command, PYTHONMALLOC="debug")


@pytest.fixture(scope="module")
def from_git(new_environment, repository):
    environment = new_environment()
    # In this form, an older pip refuses a URL with no host.
    url = "rhframe[serve] @ git+" + repository.as_uri().replace("file://", "file://localhost", 1)
    # Out of pip's cache, which may hold a compiled wheel of this commit.
    environment.pip("install", "--no-compile", "--no-cache-dir", url, **environment.no_compiler)
    return environment


@pytest.mark.parametrize("source", ["from_wheel", "from_git"])
def test_the_server_works_offline(source, request, release, start_server):
    environment = request.getfixturevalue(source)
    if "fastapi" not in environment.packages():
        refused = subprocess.run([environment.scripts / "rh", "serve"], capture_output=True, text=True)
        assert refused.returncode == 1 and "[serve]" in refused.stderr
        environment.pip("install", "--no-compile", f"{release}[serve]")
    url = start_server(program=(environment.scripts / "python", "-I", "-c", OFFLINE_RH)).url
    fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
    for page in ("", "docs"):
        parts = re.findall(r'(?:src|href)="([^"]+)"', fetch(url + page).read().decode())
        assert len(parts) >= 3 and not any("//" in part for part in parts)
        assert all(fetch(url + part.lstrip("/")).read() for part in parts)
    (sentence,) = json.load(fetch(url + "parse", b'{"text": "It sank."}'))["sentences"]
    assert sentence["complete"]


def test_a_git_url_with_no_compiler_gives_the_same_trees(from_git, from_wheel, shared):
    environment = from_git
    assert "pure" in environment.rh("--version")
    news = environment.folder / "news.txt"
    text = (shared / "data/wsj/wsj.raw.txt").read_text(encoding="utf-8")
    news.write_text(text[:40_000], encoding="utf-8")
    trees = environment.rh("parse", "--format", "json", news).splitlines()
    assert len(trees) > 250
    assert trees == from_wheel.rh("parse", "--format", "json", news).splitlines()
