"""Loads the Python functions that a pack's files name."""

from __future__ import annotations

import os
import sys
import zlib
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from types import ModuleType
from typing import Any

from rhframe.base.errors import SetupError, suggestion
from rhframe.packs.pack import Pack

_PACKAGE = "_rh_pack_"


def load_function(pack: Pack, reference: str) -> Callable[..., Any]:
    """The function that "file.py:function" names in a pack's folder."""
    file, _, name = reference.rpartition(":")
    failed = f"Pack '{pack.name}' cannot load '{reference}'"
    if not file.endswith(".py") or not name.isidentifier():
        raise SetupError(f'{failed}: write it as "file.py:function".')
    if not os.path.isfile(pack.folder / file):
        raise SetupError(f"{failed}: there is no file {pack.folder / file}.")
    try:
        module = _run_module(pack.folder.resolve(), file, (pack.folder / file).read_bytes())
    except (Exception, SystemExit) as error:
        raise SetupError(f"{failed}: {pack.folder / file} raised {type(error).__name__}: {error}") from error
    function: Callable[..., Any] | None = getattr(module, name, None)
    if not callable(function):
        raise SetupError(f"{failed}: {file} has no function '{name}'.{suggestion(name, vars(module))}")
    return function


def forget_modules() -> None:
    """Have all packs' files run again when they are next needed, even those that only other files import."""
    _run_module.cache_clear()
    for name in [name for name in sys.modules if name.startswith(_PACKAGE)]:
        del sys.modules[name]


@lru_cache(maxsize=256)
def _run_module(folder: Path, file: str, source: bytes) -> ModuleType:
    """Runs once for each text of the file, so that its functions share state and an edit still shows."""
    # Each folder is a package of its own: packs may use the same file names, and relative imports work.
    package = f"{_PACKAGE}{zlib.crc32(os.fsencode(folder)):08x}"
    sys.modules.setdefault(package, ModuleType(package)).__path__ = [str(folder)]
    module = ModuleType(".".join([package, *Path(file).with_suffix("").parts]))
    module.__file__ = str(folder / file)
    module.__package__ = module.__name__.rpartition(".")[0]
    sys.modules[module.__name__] = module
    exec(compile(source, module.__file__, "exec", dont_inherit=True), vars(module))
    return module
