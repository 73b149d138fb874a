import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile

import pytest

from rhframe.trees import results

pytestmark = pytest.mark.slow
needs_compiler = pytest.mark.skipif(
    not shutil.which((os.environ.get("CC") or sysconfig.get_config_var("CC") or "cl").split()[0])
    or os.environ.get("RH_PURE") == "1",
    reason="there is no C compiler",
)


@pytest.fixture(scope="module")
def parse_news(shared):
    return ("parse", "--format", "json", shared / "data/wsj/wsj.raw.txt")


@pytest.fixture(scope="module")
def from_wheel(new_environment, wheel):
    environment = new_environment()
    environment.pip("install", "--no-compile", wheel)
    return environment


@pytest.fixture(scope="module")
def news_trees(from_wheel, parse_news):
    return from_wheel.rh(*parse_news).splitlines()


def files_of(package):
    """The names that a package's files should have in a wheel."""
    files = (path for path in package.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    return {path.relative_to(package.parent).as_posix() for path in files}


@needs_compiler
@pytest.mark.skipif("RH_WHEEL" not in os.environ, reason="only `make test` installs the wheel")
def test_the_tests_run_on_the_compiled_install(checkout):
    assert not results.__file__.endswith(".py")
    version = subprocess.check_output([sys.executable, "-m", "rhframe", "--version"], cwd=checkout, text=True)
    assert "compiled" in version


def test_the_wheel_has_every_file(wheel, repository):
    packages = ("rhframe", "grammars/english/rhframe_english", "packs/general/rhframe_general")
    names = set(zipfile.ZipFile(wheel).namelist())
    assert set().union(*(files_of(repository / package) for package in packages)) <= names
    assert any(name.endswith("licenses/NOTICE") for name in names)


def test_each_plugin_installs_with_every_file(from_wheel, repository, tmp_path):
    projects = sorted(path.parent for path in repository.glob("p*/*/pyproject.toml"))
    assert len(projects) >= 5
    packages = [project / f"rhframe_{project.name}" for project in projects]
    from_wheel.pip("install", "--no-deps", "--no-compile", "--target", tmp_path, *projects)
    for package in packages:
        assert files_of(package) == files_of(tmp_path / package.name)


@needs_compiler
def test_a_wheel_is_compiled_and_needs_no_build_tool(from_wheel):
    assert "compiled" in from_wheel.rh("--version")
    assert not {"mypy", "librt"} & set(from_wheel.pip("list").split())
    assert "(VBD barked)" in from_wheel.rh("parse", "--format", "ptb", "--text", "The dog barked.")


@needs_compiler
def test_freeing_a_deep_parse_leaves_the_heap_whole(from_wheel):
    text = "We know " + "that he said " * 60 + "that she saw a man with a dog in the park."
    command = (from_wheel.scripts / "rh", "parse", "--format", "ptb", "--text", text)
    assert "(NN park)" in from_wheel.run(*command, PYTHONMALLOC="debug")


@needs_compiler
def test_a_git_url_is_compiled_too(new_environment, repository, news_trees, parse_news):
    environment = new_environment()
    environment.pip("install", "--no-compile", f"git+{repository.as_uri()}", RH_OPT_LEVEL="0")
    assert "compiled" in environment.rh("--version")
    trees = environment.rh(*parse_news).splitlines()
    assert 1850 < len(trees) < 2000
    assert trees == news_trees


def test_with_no_compiler_the_trees_are_the_same(new_environment, repository, news_trees, parse_news):
    environment = new_environment()
    absent = str(environment.folder / "no-compiler")
    environment.pip("install", "--no-compile", "--no-cache-dir", f"git+{repository.as_uri()}", CC=absent)
    assert "pure" in environment.rh("--version")
    assert environment.rh(*parse_news).splitlines() == news_trees
