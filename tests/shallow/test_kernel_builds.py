"""The kernel built in other ways: with sanitizers, and for processors that this machine has to emulate."""

import os
import platform
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

HERE = Path(__file__).parent
WITH_KERNEL = """
import sys, pytest, rhframe.shallow
rhframe.shallow.__path__.insert(0, sys.argv[1])
from rhframe.shallow import _kernel
assert _kernel.__file__.startswith(sys.argv[1]) and _kernel.paths() == ["vnni", "avx2", "plain"]
sys.exit(pytest.main(["-q", "-p", "no:cacheprovider", "-k", "not environment", sys.argv[2]]))
"""


def run(*command, **options):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def source(checkout):
    if (sys.platform, platform.machine()) != ("linux", "x86_64"):
        pytest.skip("these builds are for Linux on x86-64")
    return checkout / "rhframe/shallow/csrc"


def test_the_kernels_tests_pass_under_the_sanitizers_with_vnni_emulated(source, tmp_path):
    flags = ["-O1", "-shared", "-fPIC", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
    flags += ["-include", HERE / "emulated_vnni.h", "-D_GNU_SOURCE", f"-I{sysconfig.get_path('include')}"]
    run("gcc", *flags, *source.glob("*.c"), "-o", tmp_path / "_kernel.so")
    library = run("gcc", "-print-file-name=libasan.so").strip()
    # Python itself frees little at exit.
    sanitized = os.environ | {"LD_PRELOAD": library, "ASAN_OPTIONS": "detect_leaks=0"}
    report = run(sys.executable, "-c", WITH_KERNEL, tmp_path, HERE / "test_kernel.py", env=sanitized)
    assert " passed" in report and "skipped" not in report


@pytest.mark.parametrize("architecture", ["armv8-a", "armv8.2-a+dotprod"])
def test_neon_under_emulation(source, tmp_path, architecture):
    flags = ["-O1", "-Wall", "-Werror", "-static", f"-march={architecture}", f"-I{source}"]
    run("aarch64-linux-gnu-gcc", *flags, HERE / "products.c", source / "paths.c", "-o", tmp_path / "products")
    assert run("qemu-aarch64", "-cpu", "max", tmp_path / "products").split() == ["neon", "plain"]
