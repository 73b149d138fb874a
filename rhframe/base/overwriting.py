"""No command may write over a file that it reads, under any name or link."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterable
from pathlib import Path

from rhframe.base.errors import InputError
from rhframe.base.files import files_under

STDIN, STDOUT, STDERR = 0, 1, 2


def identity(file: Path | int) -> tuple[int, int] | None:
    """What all names of one regular file share. A pipe, a device or a missing file has none."""
    try:
        status = os.stat(file)
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) and status.st_ino else None


def refuse_overwriting(written: Iterable[Path | int], read: Iterable[Path | int]) -> None:
    """Both hold paths or file descriptors. A folder that is read stands for all the files below it."""
    targets = {key: file for file in written if (key := identity(file))}
    for entry in read if targets else ():
        for file in files_under(entry) if isinstance(entry, Path) and os.path.isdir(entry) else [entry]:
            if (key := identity(file)) in targets:
                target = targets[key]
                if isinstance(target, Path):
                    raise InputError(
                        f"{target}: this is also an input, and would be overwritten. Choose another --output."
                    )
                name = file if isinstance(file, Path) else "standard input"
                raise InputError(f"{name}: the output goes into this input. Redirect it to another file.")
