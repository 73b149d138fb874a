"""The contract on the engine's layers, which `make lint` runs."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

UPWARD = {
    "at the top": "import rhframe.parser\n",
    "in a function": "def late():\n    import rhframe.parser\n",
    "for types": "from typing import TYPE_CHECKING\nif TYPE_CHECKING:\n    import rhframe.parser\n",
}


@pytest.mark.parametrize("source", UPWARD.values(), ids=UPWARD)
def test_an_upward_import_is_refused(checkout, tmp_path, source):
    pytest.importorskip("importlinter")
    shutil.copytree(checkout / "rhframe", tmp_path / "rhframe", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(checkout / "pyproject.toml", tmp_path)
    (tmp_path / "rhframe/preference/upward.py").write_text(source)
    linter = Path(sys.executable).with_name("lint-imports")
    done = subprocess.run([linter, "--no-cache"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1 and "rhframe.preference.upward -> rhframe.parser" in done.stdout
