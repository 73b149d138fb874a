"""Python started in the clone's folder, where the source hides the install."""

import os
import subprocess
import sys


def test_the_library_works_in_the_clones_folder(checkout):
    script = "import rhframe; print(rhframe.Parser().parse('It works.')[0].to_penn())"
    environment = os.environ | {"PYTHONSAFEPATH": ""}
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=checkout, env=environment, capture_output=True, text=True
    )
    assert "(VP (VBZ works))" in done.stdout, done.stderr
