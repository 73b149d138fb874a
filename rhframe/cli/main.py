"""The `rh` command. Only the subcommand that is called gets imported, so start-up stays quick."""

from __future__ import annotations

import gc
import io
import os
import signal
import sys
from collections.abc import Iterable
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Annotated

import typer

from rhframe.base.errors import RhError
from rhframe.base.overwriting import STDOUT, refuse_overwriting
from rhframe.base.terminal import InertStream

# Each is a function, or a typer.Typer for a group of commands.
COMMANDS = {
    "parse": "rhframe.cli.parse:parse",
    "serve": "rhframe.cli.serve:serve",
    "find": "rhframe.cli.find:find",
    "eval": "rhframe.cli.eval:eval_",
    "train": "rhframe.cli.train:train",
    "adapt": "rhframe.cli.adapt:adapt",
    "explain": "rhframe.cli.explain:explain",
    "review": "rhframe.cli.review:review",
    "diff": "rhframe.cli.diff:diff",
    "rules": "rhframe.cli.rules:rules",
    "pack": "rhframe.cli.pack:app",
    "plugins": "rhframe.cli.plugins:plugins",
}

_SIGNALLED = 128
_INTERRUPTED = 130
_PIPE_CLOSED = 141


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        from rhframe.trees import results

        print(f"rh {version('rhframe')} ({'pure' if results.__file__.endswith('.py') else 'compiled'})")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and build."),
    ] = False,
) -> None:
    """Turn English text into phrase trees with heads, grammatical functions and scores."""


def build_app(names: Iterable[str] = COMMANDS) -> typer.Typer:
    """The application with the named subcommands."""
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    for name in names:
        module, _, attribute = COMMANDS[name].partition(":")
        command = getattr(import_module(module), attribute)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
    return app


def _prepare_process() -> None:
    # The matrices are small: more threads only reserve memory and fight with --jobs.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    # Parsing makes many short-lived objects, and searching them for cycles that often is wasted time.
    gc.set_threshold(100_000, 20, 20)
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
            if name == "stderr" or stream.isatty():
                # It has a buffer of its own, since closing a text stream closes its buffer.
                buffer = open(stream.fileno(), "wb", closefd=False)  # noqa: SIM115
                setattr(sys, name, InertStream(buffer, "utf-8", "backslashreplace", line_buffering=True))
    for number in (signal.SIGTERM, getattr(signal, "SIGHUP", signal.SIGTERM)):
        if signal.getsignal(number) == signal.SIG_DFL:  # nohup's choice stands
            signal.signal(number, partial(_terminate, os.getpid()))


def _terminate(owner: int, number: int, _: object) -> None:
    """Ends the run by an exception, so that unfinished files are removed on the way out."""
    if os.getpid() != owner:  # a forked worker has nothing to remove
        os._exit(_SIGNALLED + number)
    signal.signal(number, signal.SIG_IGN)
    sys.exit(_SIGNALLED + number)


def _run(arguments: list[str]) -> None:
    first = arguments[0] if arguments else ""
    names = [first] if first in COMMANDS else [] if first == "--version" else list(COMMANDS)
    named = (Path(word.partition("=")[2] if word.startswith("--") else word) for word in arguments[1:])
    refuse_overwriting([STDOUT], filter(os.path.isfile, named))
    command = typer.main.get_command(build_app(names))
    try:
        command(arguments, prog_name="rh")
    except SystemExit as ending:
        # Typer answers a closed pipe with status 1, which here means unusable input.
        if isinstance(ending.__context__, BrokenPipeError):
            raise BrokenPipeError from None
        if sys.stdout:
            sys.stdout.flush()
        raise


def _discard_output() -> None:
    """Python flushes standard output once more on its way out, and would complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


def main() -> None:
    """Run the command line. Whatever a user can put right ends in one message and status 1."""
    _prepare_process()
    try:
        _run(sys.argv[1:])
    except RhError as error:
        sys.exit(f"rh: {error}")
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except BrokenPipeError:
        _discard_output()
        sys.exit(_PIPE_CLOSED)
    except OSError as error:
        _discard_output()
        sys.exit(f"rh: {error.filename or 'input or output failed'}: {error.strerror or error}.")
    except MemoryError:
        sys.exit("rh: out of memory. Use fewer --jobs and a lower --best, leave out --no-prune and --all.")
    finally:
        gc.freeze()  # Python would search all objects for cycles on its way out
