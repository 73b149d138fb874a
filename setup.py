"""Compiles the hot modules with mypyc. Without a C compiler, or with RH_PURE=1, they install as source."""

import atexit
import gc
import os
import re
import shutil
import sys
import sysconfig
import tempfile
from concurrent.futures import ThreadPoolExecutor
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
        "arcs chunks conllu enhanced expressions morphology phrases punctuation relations table validity"
    ),
}

# What every token passes through. These are one C file, so that they can be inlined into one another, and
# get -O2. The others get -O1, which compiles in half the time.
HOT = re.compile(
    r"rhframe\.(base\.bits|grammar\.networks|locator\..*|preference\..*|trees\.results"
    r"|overlay\.(beam|control|features|judge|positions|states|trees|words)"
    r"|shallow\.(lattice|layers|pattern|segmentation))"
    r"|rhframe_english\.shallow\.builder"
)
# The other modules are joined into C files of this size, since each file must read all the headers.
UNIT_BYTES = 1_000_000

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
# A module's top level is a fifth of its C and runs once, so optimising it is wasted time.
TOP_LEVEL = re.compile(rb"^(?=char CPyDef_\w+___top_level__\(void\) \{)", re.M)
ATTRIBUTES = """\
#if defined(__GNUC__)
#define INLINED inline __attribute__((always_inline))
#else
#define INLINED
#endif
#if defined(__clang__)
#define RUNS_ONCE __attribute__((optnone, noinline))
#elif defined(__GNUC__)
#define RUNS_ONCE __attribute__((optimize("O0")))
#else
#define RUNS_ONCE
#endif
"""
# One-liners that run dozens of times a token. mypyc's error handling makes them look too big to inline.
SMALL = re.compile(
    rb"^(?=\w+ \*?CPyDef_\w*___(?:Position___(?:admits|parent|left|right|_extent)|Features___weight"
    rb"|Condition___holds|Beam___beats|Segmenter____cost|Control____slot|Blocks___for_arc)\(.*\{)",
    re.M,
)
# The same goes for its reading of a list. These follow the runtime's own definitions.
FAST_LISTS = """\
#ifndef Py_GIL_DISABLED
#define IN_LIST(list, i) likely((size_t)(i) < (size_t)PyList_GET_SIZE(list))
#define CPyList_GetItemInt64(list, i) \\
    (IN_LIST(list, i) ? Py_NewRef(PyList_GET_ITEM(list, i)) : CPyList_GetItemInt64(list, i))
#define CPyList_GetItemInt64Borrow(list, i) \\
    (IN_LIST(list, i) ? PyList_GET_ITEM(list, i) : CPyList_GetItemInt64Borrow(list, i))
#endif
"""
# Each module has a tiny library that calls the shared one. mypyc's own spends its time on reading Python.h.
SHIM = """\
void *PyCapsule_Import(const char *, int);
__attribute__((visibility("default"))) void *PyInit_{name}(void) {{
    void *(*init)(void) = (void *(*)(void))PyCapsule_Import("{capsule}", 0);
    return init ? init() : 0;
}}
"""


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

    def build_extensions(self) -> None:
        """setuptools would compile the shared library's files one after another."""
        library = self.extensions[0]
        if not getattr(self.compiler, "initialized", True):  # MSVC, which threads would race to set up
            self.compiler.initialize()

        def compile_unit(source: str) -> list[str]:
            flags = library.extra_compile_args
            if Path(source).stem != "hot":
                flags = ["-O1" if flag == "-O2" else flag for flag in flags]
            objects: list[str] = self.compiler.compile(
                [source], self.build_temp, include_dirs=library.include_dirs, extra_postargs=flags
            )
            return objects

        *units, tables = library.sources
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            library.extra_objects = [
                file for files in pool.map(compile_unit, map(str, units)) for file in files
            ]
        library.sources = [tables]
        super().build_extensions()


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


def mend(file: Path) -> None:
    """mypyc 2.5 frees `acyclic` objects through CPython's trashcan, which writes to a header that they lack.

    That corrupts the heap once frees nest 50 deep. The limit on a sentence's length bounds the nesting, so
    they can do without it.
    """
    code = UNTRACKED_FREE.sub(rb"\1\2", file.read_bytes())
    file.write_bytes(TOP_LEVEL.sub(b"RUNS_ONCE ", SMALL.sub(b"INLINED ", code)))


def includes(files: list[Path], folder: Path) -> str:
    return "".join(f'#include "{file.relative_to(folder).as_posix()}"\n' for file in files)


def join_sources(library: Extension, folder: Path) -> None:
    """Makes a few C files of mypyc's many: the hot one with its runtime first, and its tables last."""
    sources = [Path(source) for source in library.sources]
    tables = folder / "__native_rhframe.c"
    runtime = [source for source in sources if not source.name.startswith("__native_")]
    hot: list[Path] = []
    others: list[list[Path]] = [[]]
    for source in sources:
        if source in runtime or source == tables:
            continue
        mend(source)
        if HOT.fullmatch(source.stem.removeprefix("__native_").replace("___", ".")):
            hot.append(source)
        elif sum(file.stat().st_size for file in others[-1]) < UNIT_BYTES:
            others[-1].append(source)
        else:
            others.append([source])
    units = {folder / "hot.c": hot} | {folder / f"unit{n}.c": files for n, files in enumerate(others)}
    for unit, files in units.items():
        start = includes(runtime, folder) if files is hot else ""
        headers = '#include "__native_rhframe.h"\n#include "__native_internal_rhframe.h"\n'
        unit.write_text(start + headers + ATTRIBUTES + FAST_LISTS + includes(files, folder))
    library.sources = [*map(str, units), str(tables)]


def generate(folder: Path) -> list[Extension]:
    """The shared library, and then each module's shim."""
    from mypyc.build import mypycify

    paths = [f"{package}/{name}.py" for package, names in COMPILED.items() for name in names.split()]
    gc.disable()  # mypyc keeps nearly all that it makes
    modules: list[Any] = mypycify(
        [*MYPY_FLAGS, *paths],
        opt_level=os.environ.get("RH_OPT_LEVEL", "2"),
        debug_level="0",
        multi_file=True,
        group_name="rhframe",
        target_dir=str(folder),
    )
    return modules


def extensions(scratch: Path) -> list[Extension]:
    if os.environ.get("RH_PURE") == "1":
        return stay_pure("RH_PURE is set")
    if sys.implementation.name != "cpython" or not compiler_works(scratch):
        return stay_pure("there is no working C compiler for this Python")
    try:
        library, *shims = generate(scratch / "c")
    except SystemExit:
        return stay_pure("mypyc refused the source")
    join_sources(library, scratch / "c")
    if "-Werror" in library.extra_compile_args:  # GCC or Clang, whose next release may warn of something new
        # Without fused multiply-adds, floats round as they do uncompiled, on every processor.
        flags = [*(flag for flag in library.extra_compile_args if flag != "-Werror"), "-ffp-contract=off"]
        for module in (library, *shims):
            module.extra_compile_args = flags
            if sys.platform == "linux":
                module.extra_compile_args = [*flags, "-fno-semantic-interposition", "-fno-plt"]
                module.extra_link_args.append("-s")
        for shim in shims if not sysconfig.get_config_var("Py_GIL_DISABLED") else ():
            capsule = f"{library.name}.init_{shim.name.replace('.', '___')}"
            (source,) = shim.sources
            Path(source).write_text(SHIM.format(name=shim.name.rpartition(".")[2], capsule=capsule))
    return [library, kernel(), *shims]


def kernel() -> Extension:
    """The chunker's arithmetic. It asks the processor at run time, so it needs no flag for one.

    Should it fail to compile, numpy does its work.
    """
    sources = [f"rhframe/shallow/csrc/{name}.c" for name in ("module", "paths")]
    flags = ["-O3", "-g0"] * (os.name == "posix")
    return Extension("rhframe.shallow._kernel", sources, extra_compile_args=flags, optional=True)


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
