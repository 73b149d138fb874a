"""Runs the commands with the oldest release of each dependency that pyproject.toml allows."""

import os
import re
import subprocess
import sys
import tomllib

import pytest


@pytest.mark.slow
@pytest.mark.skipif(sys.version_info >= (3, 13), reason="the oldest numpy has no wheel for this Python")
def test_the_oldest_dependencies_work(checkout, run_rh, tmp_path):
    declared = tomllib.loads((checkout / "pyproject.toml").read_text(encoding="utf-8"))["project"][
        "dependencies"
    ]
    oldest = [re.sub(r">=([\w.]+)(,<[\w.]+)?", r"==\1", requirement) for requirement in declared]
    assert all("==" in requirement for requirement in oldest)
    install = [
        sys.executable,
        "-m",
        "pip",
        "install",
        "--quiet",
        "--no-compile",
        "--target",
        tmp_path / "oldest",
    ]
    subprocess.run([*install, *oldest], check=True)
    # With more than one thread, the library that limits them is used too.
    path = os.pathsep.join(filter(None, [str(tmp_path / "oldest"), os.environ.get("PYTHONPATH")]))
    old = {"PYTHONPATH": path, "OMP_NUM_THREADS": "2"}
    (tmp_path / "a.md").write_text("The *café* sold the boat to Zoë, who was glad.", encoding="cp1252")
    for arguments in (["parse", "a.md", "--format", "json"], ["find", "/^NP/", "a.md", "--format", "csv"]):
        assert run_rh(*arguments, env=old).stdout == run_rh(*arguments).stdout != ""
    assert "eval" in run_rh("--help", env=old).stdout
    assert "--chunker" in run_rh("parse", "--help", env=old).stdout
    assert "--input" in run_rh("parse", "--input", "wrong", env=old, status=2).stderr
