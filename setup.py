"""Compiles the hot modules with mypyc. Without a C compiler, or with RH_PURE=1, they install as source."""

import atexit
import os
import re
import shutil
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

# The modules to compile, by folder. None may hold a hook implementation or a command, since pluggy and
# Typer read signatures, and compiled functions have none.
COMPILED = {
    "rhframe/base": "bits",
    "rhframe/formats": "captions jsonl ptb tree",
    "rhframe/grammar": "loader networks",
    "rhframe/locator": "locator",
    "rhframe/overlay": (
        "beam constraint_guide control features gold_guide guide judge overlay "
        "positions readings search states trees untrained words"
    ),
    "rhframe/pipeline": "pieces sentences",
    "rhframe/preference": "blocks guards",
    "rhframe/prules": "costs reading relations result rules search semantics senses states table",
    "rhframe/shallow": (
        "lattice layers lexicon pattern pattern_reader rule_reader rules segmentation statements table"
    ),
    "rhframe/text": "abbreviations given segment",
    "rhframe/training": "derivations",
    "rhframe/training/prules": "derivation examples",
    "rhframe/trees": "escapes results",
    "grammars/english/rhframe_english": "valence",
    "grammars/english/rhframe_english/analyzers": "coordination heads punctuation",
    "grammars/english/rhframe_english/lexicon": "dictionary guess morphology",
    "grammars/english/rhframe_english/postparse": "antecedents control coordination gaps links shapes",
    "grammars/english/rhframe_english/prules": "chunks frames functions phrases units",
    "grammars/english/rhframe_english/shallow": "builder features inner words",
    "grammars/english/rhframe_english/text": "backend layout normal sentences tokeniser words",
    "grammars/english/rhframe_english/ud": (
        "arcs chunks conllu enhanced morphology phrases punctuation relations table"
    ),
}

# The code must come out the same whatever else is installed, and only compiled modules can stop the build.
MYPY_FLAGS = [
    "--config-file=",
    "--no-site-packages",
    "--ignore-missing-imports",
    "--follow-imports=silent",
    f"--cache-dir={os.devnull}",
]

# The freeing of an object that the cycle collector does not track, in mypyc's C. Others start by untracking.
UNTRACKED_FREE = re.compile(
    rb"(_dealloc\(.*\)\s+\{\s+)CPy_TRASHCAN_BEGIN.*\n((?:.*\n)*?) *CPy_TRASHCAN_END.*\n"
)


class OptionalBuild(build_ext):
    """All modules are compiled or none is: they share one library."""

    def run(self) -> None:
        try:
            super().run()
        except Exception as error:
            stay_pure(f"the C compiler failed ({error})")
            for output in self.get_outputs():
                Path(output).unlink(missing_ok=True)
            self.extensions = []


def stay_pure(reason: str) -> list[Extension]:
    print(f"rhframe: installing as pure Python, which is much slower, because {reason}.", file=sys.stderr)
    return []


def compiler_works(scratch: Path) -> bool:
    """Tries it, since a compiler may be there without Python's headers or a linker."""
    from distutils import ccompiler
    from distutils.sysconfig import customize_compiler

    source = scratch / "probe.c"
    source.write_text("#include <Python.h>\nint main(void) { return 0; }\n")
    try:
        compiler = ccompiler.new_compiler()
        customize_compiler(compiler)
        headers = [sysconfig.get_path("include"), sysconfig.get_path("platinclude")]
        objects = compiler.compile([str(source)], str(scratch), include_dirs=headers)
        if os.name == "posix":
            compiler.link_shared_object(objects, str(scratch / "probe.so"))
    except Exception:
        return False
    return True


def mend_acyclic_classes(folder: Path) -> None:
    """mypyc 2.5 frees `acyclic` objects through CPython's trashcan, which writes to a header that they lack.

    That corrupts the heap once frees nest 50 deep. The limit on a sentence's length bounds the nesting, so
    they can do without it.
    """
    for file in folder.rglob("__native*.c"):
        file.write_bytes(UNTRACKED_FREE.sub(rb"\1\2", file.read_bytes()))


def extensions(scratch: Path) -> list[Extension]:
    if os.environ.get("RH_PURE") == "1":
        return stay_pure("RH_PURE is set")
    if sys.implementation.name != "cpython" or not compiler_works(scratch):
        return stay_pure("there is no working C compiler for this Python")
    from mypyc.build import mypycify

    paths = [f"{folder}/{name}.py" for folder, names in COMPILED.items() for name in names.split()]
    try:
        modules: list[Any] = mypycify(
            [*MYPY_FLAGS, *paths],
            opt_level=os.environ.get("RH_OPT_LEVEL", "3"),
            debug_level="0",
            group_name="rhframe",
            target_dir=str(scratch / "c"),
        )
    except SystemExit:
        return stay_pure("mypyc refused the source")
    mend_acyclic_classes(scratch / "c")
    for module in modules:
        flags = module.extra_compile_args
        if "-Werror" in flags:  # GCC or Clang, whose next release may warn of something new
            # Without fused multiply-adds, floats round as they do uncompiled, on every processor.
            module.extra_compile_args = [*(flag for flag in flags if flag != "-Werror"), "-ffp-contract=off"]
            if sys.platform == "linux":
                module.extra_compile_args.append("-fno-semantic-interposition")
                module.extra_link_args.append("-s")
    return [*modules, kernel()]


def kernel() -> Extension:
    """The chunker's arithmetic. It asks the processor at run time, so it needs no flag for one."""
    sources = [f"rhframe/shallow/csrc/{name}.c" for name in ("module", "paths")]
    return Extension("rhframe.shallow._kernel", sources, extra_compile_args=["-O3"] * (os.name == "posix"))


# Only a wheel is compiled. In an editable install, a stale library would hide the edited source.
if "bdist_wheel" in sys.argv:
    # A new folder each time, so that nothing of an earlier build gets into the wheel.
    scratch = Path(tempfile.mkdtemp(prefix="rhframe-build-"))
    atexit.register(shutil.rmtree, scratch, ignore_errors=True)
    setup(
        ext_modules=extensions(scratch),
        cmdclass={"build_ext": OptionalBuild},
        options={"build": {"build_base": str(scratch), "parallel": str(os.cpu_count() or 1)}},
    )
else:
    setup()
