"""Real builds and installs, in new environments outside the checkout. They need a package index."""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest


class Environment:
    """A virtual environment with nothing in it, not even pip."""

    def __init__(self, folder):
        venv.create(folder / "venv", symlinks=os.name == "posix")
        self.folder = folder
        self.scripts = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
        self.no_compiler = {"CC": str(folder / "no-compiler")}

    def run(self, *command, **variables):
        inherited = {
            name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "RH_PURE")
        }
        done = subprocess.run(
            command, cwd=self.folder, env=inherited | variables, capture_output=True, encoding="utf-8"
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def pip(self, *arguments, **variables):
        return self.run(
            sys.executable,
            "-m",
            "pip",
            "--disable-pip-version-check",
            "--python",
            self.scripts / "python",
            *arguments,
            **variables,
        )

    def packages(self):
        """The names of all that is installed."""
        folders = self.folder.glob("venv/[lL]ib/**/site-packages/*.dist-info")
        return {folder.name.partition("-")[0].replace("_", "-").lower() for folder in folders}

    def rh(self, *arguments):
        return self.run(self.scripts / "rh", *arguments)


@pytest.fixture(scope="session")
def new_environment(tmp_path_factory):
    return lambda: Environment(tmp_path_factory.mktemp("environment"))


@pytest.fixture(scope="session")
def repository(checkout, tmp_path_factory):
    """A git repository of the source as it is now, committed or not."""
    if not (checkout / ".git").exists() or not shutil.which("git"):
        pytest.skip("the source is not a git checkout")
    folder = tmp_path_factory.mktemp("repository")
    listing = subprocess.check_output(
        ["git", "ls-files", "-zco", "--exclude-standard"], cwd=checkout, text=True
    )
    for name in listing.split("\0"):
        if (checkout / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(checkout / name, folder / name)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "Copy the source"]):
        subprocess.run([*git, *step], cwd=folder, check=True)
    return folder


@pytest.fixture(scope="session")
def wheel(request, tmp_path_factory):
    """The wheel that `make test` has built and names in RH_WHEEL, or else a new one, by way of the sdist."""
    if os.environ.get("RH_WHEEL"):
        return Path(os.environ["RH_WHEEL"]).resolve()
    folder = tmp_path_factory.mktemp("dist")
    command = [sys.executable, "-m", "build", "--outdir", folder, request.getfixturevalue("repository")]
    subprocess.run(command, cwd=folder, env=os.environ | {"RH_OPT_LEVEL": "0"}, check=True)
    return next(folder.glob("*.whl"))
