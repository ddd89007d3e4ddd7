"""The `shaftplan` command. Each command is a module that imports what is slow only when it runs."""

import argparse
import errno
import io
import os
import sys
import threading
import time
from collections.abc import Sequence

from scheduler.cli import check, dashboard, export_model, quote, read, replan, solve, sweep
from scheduler.cli.output import tell
from scheduler.domain import InputError

COMMANDS = (dashboard, solve, check, export_model, read, sweep, quote, replan)

BAD_INPUT = 2
INTERRUPTED = 130  # as shells report SIGINT and SIGPIPE
PIPE_CLOSED = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    # The time limit counts from `began`. A first Ctrl-C during a search sets `stop`.
    args = argparse.Namespace(began=time.monotonic(), stop=threading.Event())
    _print_in_utf8()
    try:
        build_parser().parse_args(_with_command(sys.argv[1:] if argv is None else argv), args)
        status: int | None = args.run(args)
        sys.stdout.flush()
    except InputError as error:
        tell(f"shaftplan: {error}")
        return BAD_INPUT
    except KeyboardInterrupt:
        tell("Stopped.")
        return INTERRUPTED
    except OSError as error:
        if _is_closed_pipe(error):
            # Python flushes once more as it exits, and would complain of the same pipe.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return PIPE_CLOSED
        tell(f"shaftplan: {error.filename or 'Reading or writing failed'}: {error.strerror or error}.")
        return BAD_INPUT
    return INTERRUPTED if args.stop.is_set() else status or 0


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="shaftplan",
        description="Plans two-stage grinding on shafts for the least lateness penalty. "
        "Without a command, it starts the dashboard.",
        epilog="shaftplan COMMAND --help explains a command and its flags.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_const", dest="run", const=_print_version, help="show the version")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND")
    for command in COMMANDS:
        command.register(subparsers)
    return parser


def _with_command(argv: Sequence[str]) -> Sequence[str]:
    names_none = not argv or (argv[0].startswith("-") and argv[0] not in ("-h", "--help", "--version"))
    return ["dashboard", *argv] if names_none else argv


def _is_closed_pipe(error: OSError) -> bool:
    as_windows_says_it = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or as_windows_says_it


def _print_version(_: argparse.Namespace) -> None:
    from importlib import metadata

    try:
        print(f"shaftplan {metadata.version('shaftplan')}")
    except metadata.PackageNotFoundError:
        print("shaftplan, run from its source folder")


def _print_in_utf8() -> None:
    """Windows encodes redirected output in a legacy code page, which cannot hold every order's id."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
